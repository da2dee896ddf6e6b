//! Notes, songs, streams and the reverb from the real driver, heard in emulators.

use crate::listening::{POWER_UP, assert_matches_preview, run_script};
use testkit::samples::{sounds, wandering};
use testkit::support::{GATE, TICK, archive, archive_at, assert_has, assert_near, render, sine};
use xtask::emulator::{BOTH, Emulator, FRAMES_A_SECOND};
use xtask::measure::{Sound, cents};

fn one_of_each_instrument() -> Vec<u8> {
    let bank = format!(
        "@INSTLIST
        0 : PCM16, \"sine.wav\", an4, {GATE}
        1 : PCM8, \"sine.wav\", an4, {GATE}, 0
        2 : ADPCM, \"sine.wav\", an4, {GATE}, 96
        3 : PSG, DUTY_4_8, , {GATE}, 127
        4 : PCM16, \"high.wav\", , 32, 127, 127, 100
        5 : DRUM_SET, _D
        6 : PCM16, \"sine.wav\", an4, 127, 127, 127, DISABLE
        @DRUM_SET
        _D =
        60 : NOISE, , {GATE}"
    );
    let high = sine(2000.0, 32000.0, 64, Some(0..64)).to_wav();
    let definition = "@WAVEARC\nW : AUTO\n@BANK\nB : TEXT, \"b.bnk\", W";
    archive(definition, &[("b.bnk", bank.as_bytes()), ("high.wav", &high)])
}

/// Each line after the first takes 60 frames, or 120 for the slow envelope.
const EACH_INSTRUMENT: &str = "embed; wait 9;
    note 0 69; wait 40; off; wait 20;
    note 1 81; wait 40; off; wait 20;
    note 2 57; wait 40; off; wait 20;
    note 3 69; wait 40; off; wait 20;
    note 4 60; wait 40; off; wait 80;
    note 5 59; wait 40; off; wait 20;
    note 5 60; wait 40; off; wait 20;
    note 6 69; wait 40; off; wait 20;
    master 64; wait 60";

#[test]
fn notes_have_their_pitch_pan_and_envelope_in_both_emulators() {
    let archive = one_of_each_instrument();
    for emulator in BOTH {
        let recording = run_script(emulator, &archive, EACH_INSTRUMENT, 11.0);
        assert_has(&recording.log(), "done");
        let heard = recording.sound.from_onset(POWER_UP);
        let from_frame = |frame: u32| heard.part(f64::from(frame) / FRAMES_A_SECOND, f64::MAX);
        let held = |frame: u32| from_frame(frame).part(0.05, 0.6);

        for (frame, pitch) in [(0, 440.0), (60, 880.0), (120, 220.0), (180, 440.0)] {
            assert_near(cents(held(frame).pitch(), pitch), 0.0, 1.0);
            assert!(from_frame(frame).part(0.75, 0.95).is_silent(), "{emulator:?}");
        }
        let right_over_left = |frame| held(frame).side_level(1) - held(frame).side_level(0);
        assert_near(right_over_left(0), 0.0, 0.15);
        assert!(right_over_left(60) < -60.0, "{emulator:?}");
        assert_near(right_over_left(120), 9.54, 0.3);
        assert!(right_over_left(180) > 60.0, "{emulator:?}");

        assert_slow_envelope(&from_frame(240));

        assert!(from_frame(360).part(0.4, 0.9).is_silent(), "a drum set has only its own keys");
        assert!(from_frame(420).part(0.1, 0.6).level() > -10.0);

        let never_released = from_frame(480);
        assert_near(never_released.part(0.8, 0.95).level(), held(0).level(), 0.05);
        let at_half_volume = from_frame(540).part(0.1, 0.6);
        assert_near(at_half_volume.level() - never_released.part(0.1, 0.6).level(), -6.0, 0.1);
    }
}

fn assert_slow_envelope(note: &Sound) {
    const WINDOW: f64 = 0.001;
    let full = note.part(0.5, 0.6).level();
    let time_to = |decibels: f64| {
        let attack = note.part(0.0, 0.5);
        let windows = attack.windows(WINDOW).position(|window| window.level() > full + decibels);
        windows.unwrap() as f64 * WINDOW
    };
    // Attack 32 leaves 223/256 of the distance each tick, so from -20 dB to -2 dB takes 16.7 ticks.
    assert_near(time_to(-2.0) - time_to(-20.0), 16.7 * TICK, TICK);
    // The manual gives release 100 as 0.0444 dB a millisecond.
    let fall_in_500_millis = note.part(0.8, 0.85).level() - note.part(1.3, 1.35).level();
    assert_near(fall_in_500_millis / 500.0, 0.0444, 0.0005);
}

#[test]
fn a_song_in_melonds_matches_its_preview() {
    let archive = archive_at(&xtask::path("examples/hello/hello.sarc"));
    let recording =
        run_script(Emulator::MelonDs, &archive, "open; load 0; wait 9; sequence 0", 21.0);
    assert_matches_preview(&recording.sound.from_onset(POWER_UP), &archive, 20.0, 0.45);
}

#[test]
fn an_adpcm_loop_and_a_stream_are_exact_in_melonds() {
    let wave = wandering(3000, Some(1000..3000));
    let bank = format!("@INSTLIST\n0 : ADPCM, \"in\", , {GATE}");
    let definition = "@WAVEARC\nW : AUTO\n@BANK\nB : TEXT, \"b.bnk\", W\n\
        @STRM_PLAYER\nP : STEREO, 4, 5\n@STRM\nS : ADPCM, \"in\", 127, 64, P";
    let archive = archive(definition, &[("in", &wave), ("b.bnk", bank.as_bytes())]);
    let hear = |play: &str| {
        let script = format!("embed; wait 9; {play}");
        run_script(Emulator::MelonDs, &archive, &script, 1.5).sound.from_onset(POWER_UP).frames
    };

    let note = hear("note 0 60");
    let first_pass = &note[1000..3000];
    assert!(first_pass[..1000] != first_pass[1000..], "the wave must not repeat by itself");
    assert!(first_pass == &note[3000..5000]);
    assert!(first_pass == &note[21_000..23_000]);

    let stream = hear("stream 0");
    let preview = Sound::from(render(&archive, "S", Some(1.0))).frames;
    let heard_samples = stream[..25_000].as_flattened().iter();
    for (heard, wanted) in heard_samples.zip(preview.as_flattened()) {
        // melonDS drops the lowest bit.
        assert!((heard - wanted).abs() <= 1.0 / 32768.0);
    }
}

#[test]
fn reverb_echoes_in_melonds() {
    const DELAY: f64 = 0.5;
    let script = "embed; reverb 64 96; wait 9; sequence 2";
    let heard = run_script(Emulator::MelonDs, &sounds(), script, 2.0).sound.from_onset(POWER_UP);
    let level_from = |start: f64| heard.part(start + 0.02, start + 0.23).level();
    for echo in [1.0, 2.0] {
        assert_near(level_from(echo * DELAY) - level_from(0.0), -6.0 * echo, 0.05);
    }
    assert!(heard.part(0.3, 0.49).is_silent());
}
