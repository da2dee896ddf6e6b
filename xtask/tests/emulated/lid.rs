//! The lid and lost ticks with no SDK, and the judge that the SDKs' tests share.

use crate::listening::POWER_UP;
use septet_tools::Audio;
use septet_tools::rom::Program;
use std::f64::consts::TAU;
use testkit::samples::MIXER_RATE;
use testkit::signal::synthesise;
use testkit::support::archive;
use xtask::console::{self, ARM7, probe};
use xtask::emulator::{Controls, Emulator};
use xtask::measure::Sound;

const MUSIC_KEY: u8 = 57;
const STREAM_KEY: u8 = 67;
pub const CLOSINGS: usize = 20;

/// Whole cycles of a sine, looped, at the mixer's rate.
fn sine(frames_a_cycle: usize) -> Vec<u8> {
    let hertz = MIXER_RATE / frames_a_cycle as f64;
    let frames = 50 * frames_a_cycle;
    let audio = synthesise(MIXER_RATE, frames, |time| 0.5 * (TAU * hertz * time).sin());
    Audio::new(audio.channels, MIXER_RATE, Some(0..frames)).to_wav()
}

/// Sequence 0 and stream 0 are each a smooth tone. The stream's cycle does not divide its ring, so
/// if the channel passes the write point there is a click.
pub fn song_and_stream() -> Vec<u8> {
    let definition = "@WAVEARC\nW : AUTO\n@BANK\nB : TEXT, \"b.bnk\", W\n@SEQ\nQ : TEXT, \"song\", B\n\
        @STRM_PLAYER\nP : MONO, 6\n@STRM\nS : PCM16, \"stream.wav\", 127, 64, P";
    archive(
        definition,
        &[
            ("b.bnk", b"@INSTLIST\n0 : PCM16, \"note.wav\", cn4, 100, 127, 127, 120"),
            ("song", b"A: cn4 127, 12\nwait 6\njump A"),
            ("note.wav", &sine(149)),
            ("stream.wav", &sine(83)),
        ],
    )
}

/// The controls that shut and open the lid, and how long that takes.
pub fn shut_the_lid_again_and_again() -> (Controls, f64) {
    // Not a whole number of ticks or notes, so that each closing falls differently.
    const PERIOD: f64 = 1.27;
    let mut controls = Controls::default();
    for closing in 0..CLOSINGS {
        let start = 0.9 + closing as f64 * PERIOD;
        controls = controls.shut_lid(start..start + 0.55);
    }
    (controls, 1.0 + CLOSINGS as f64 * PERIOD)
}

fn steps_between_samples(sound: &Sound) -> Vec<f32> {
    sound.frames.windows(2).map(|pair| (pair[1][0] - pair[0][0]).abs()).collect()
}

/// Unlike the level, this ignores the bias's ramp, which melonDS plays with the amplifier off.
fn median_step(sound: &Sound) -> f32 {
    let mut steps = steps_between_samples(sound);
    steps.sort_by(f32::total_cmp);
    steps[steps.len() / 2]
}

/// The stretches in which the stream is heard, less the moments in which each starts and stops.
pub fn spells_of_sound(heard: &Sound) -> Vec<Sound> {
    const WINDOW: f64 = 0.02;
    /// More than the music makes alone.
    const STREAMS_STEP: f32 = 0.0095;
    const EDGE: f64 = 0.04;
    let has_stream: Vec<_> =
        heard.windows(WINDOW).map(|window| median_step(&window) > STREAMS_STEP).collect();
    let mut spells = Vec::new();
    let mut start = 0.0;
    for run in has_stream.chunk_by(|before, after| before == after) {
        let end = start + run.len() as f64 * WINDOW;
        if run[0] && end - start > 4.0 * EDGE {
            spells.push(heard.part(start + EDGE, end - EDGE));
        }
        start = end;
    }
    spells
}

/// Steps between samples that are larger than the two tones and the notes' envelopes make.
pub fn count_clicks(sound: &Sound) -> usize {
    const LARGEST_SMOOTH_STEP: f32 = 0.08;
    steps_between_samples(sound).into_iter().filter(|&step| step > LARGEST_SMOOTH_STEP).count()
}

/// Both tones are there at their level, with no click.
#[track_caller]
pub fn assert_clean(spell: &Sound, what: &str) {
    assert_eq!(count_clicks(spell), 0, "clicks {what}");
    let music = spell.key_level(MUSIC_KEY);
    let stream = spell.key_level(STREAM_KEY);
    assert!(music > -16.0 && stream > -13.0, "{what}: music at {music} dB, the stream at {stream}");
}

#[track_caller]
pub fn assert_clean_after_each_closing(heard: &Sound) {
    let spells = spells_of_sound(heard);
    assert_eq!(spells.len(), CLOSINGS + 1);
    for (number, spell) in spells.iter().enumerate() {
        assert_clean(spell, &format!("after closing {number}"));
    }
}

#[test]
fn with_no_sdk_music_and_a_stream_go_on_after_twenty_sleeps() {
    let rom = probe(&song_and_stream(), "lid; embed; sequence 0; stream 0").unwrap();
    let (controls, seconds) = shut_the_lid_again_and_again();
    let recording = Emulator::MelonDs.run_with(&rom.pack().unwrap(), seconds, &controls).unwrap();
    assert_clean_after_each_closing(&recording.sound);
}

#[test]
fn a_game_that_does_not_ask_for_sleep_plays_on_with_the_lid_shut() {
    let rom = probe(&song_and_stream(), "embed; sequence 0; stream 0").unwrap().pack().unwrap();
    let controls = Controls::default().shut_lid(0.5..1.5);
    let heard = Emulator::MelonDs.run_with(&rom, 2.0, &controls).unwrap().sound;
    assert_clean(&heard.part(2.0 * POWER_UP, 2.0), "with the lid shut");
    assert!(heard.seconds() > 1.95);
}

#[test]
fn a_stream_is_back_in_step_after_the_arm7_misses_ticks() {
    let mut rom = probe(&song_and_stream(), "embed; sequence 0; stream 0").unwrap();
    let absent = console::elf(ARM7, "test-roms", "absent", "").unwrap();
    rom.arm7 = Program::from_elf(&absent).unwrap();
    let heard = Emulator::MelonDs.run(&rom.pack().unwrap(), 2.5, &[]).unwrap().sound;
    assert_clean(&heard.part(1.4, 2.5), "after the gap");
}
