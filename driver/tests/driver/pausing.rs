//! Pausing, suspending and cutting notes and waves, and leaving a loop in time.

use rig::{Rig, drain};
use septet::*;
use testkit::measure;
use testkit::samples::MIXER_RATE;
use testkit::signal::synthesise;
use testkit::support::*;

const SONG: SequenceId = SequenceId(0);
const WAVE: WaveId = WaveId(WaveArchiveId(0), 0);
const RAMP_SECONDS: f64 = 2.0;

/// An archive whose wave rises steadily, so that any sample of it says where it is. Its song holds
/// that wave as a note.
fn ramp(coding: &str, looped: bool) -> Vec<u8> {
    let frames = (RAMP_SECONDS * MIXER_RATE) as usize;
    let mut audio = synthesise(MIXER_RATE, frames, |time| 0.1 + 0.8 * time / RAMP_SECONDS);
    audio.looped = looped.then_some(8000..frames);
    let bank = format!("@INSTLIST\n0 : {coding}, \"ramp.wav\", cn4, {GATE}");
    song_with(&bank, b"cn4 127, 9600", &[("ramp.wav", &audio.to_wav())]).0
}

/// The seconds into the ramp of each frame that is heard.
fn places(heard: &measure::Sound) -> Vec<f64> {
    let levels = heard.frames.iter().map(|[left, right]| f64::from(left + right));
    levels.filter(|&level| level > 0.05).map(|level| (level - 0.1) / 0.8 * RAMP_SECONDS).collect()
}

/// Runs `interrupt` on each kind of ramp in turn, and checks that it goes on in place.
fn assert_ramps_go_on_after(
    one_shot_wave_ends: bool,
    interrupt: impl Fn(&Rig, &mut Sound<Rig>, Handle) -> measure::Sound,
) {
    let note = Note { key: Key::MIDDLE_C, ..crate::controls::note() };
    for coding in ["PCM16", "ADPCM"] {
        for looped in [false, true] {
            let archive = ramp(coding, looped);
            for source in [Source::from(WAVE), SONG.into(), note.into()] {
                let case = format!("{coding}, looped: {looped}, {source:?}");
                let (rig, mut sound) = Rig::with(&archive);
                let handle = sound.play(source).unwrap();
                let before = places(&rig.listen(&mut sound, 1.7));
                let during = places(&interrupt(&rig, &mut sound, handle));
                assert!(during.len() < 4, "{case}");
                assert!(sound.is_playing(handle), "{case}");
                let after = rig.listen(&mut sound, 0.25);
                if one_shot_wave_ends && !looped && source == WAVE.into() {
                    assert!(after.is_silent() && !sound.is_playing(handle), "{case}");
                    continue;
                }
                assert!(!after.part(0.15, 0.16).is_silent(), "{case}");
                // A channel that has just been started gives a few samples of nothing much.
                let error = places(&after)[16] - before.last().unwrap();
                assert!(error.abs() < 0.007, "{case}: {error} s");
            }
        }
    }
}

#[test]
fn a_wave_or_a_held_note_goes_on_in_place_however_long_the_pause() {
    for seconds in [0.02, 0.72, 30.0] {
        assert_ramps_go_on_after(false, |rig, sound, handle| {
            sound.pause(handle).unwrap();
            let heard = rig.listen(sound, seconds);
            sound.resume(handle).unwrap();
            heard
        });
    }
}

#[test]
fn a_looped_wave_or_a_held_note_goes_on_in_place_after_waking() {
    assert_ramps_go_on_after(true, |rig, sound, _| {
        sound.suspend().unwrap();
        let heard = rig.listen(sound, 0.5);
        sound.wake().unwrap();
        heard
    });
}

#[test]
fn a_wave_whose_pitch_has_changed_goes_on_in_place_and_stays_paused_through_sleep() {
    let (rig, mut sound) = Rig::with(&ramp("ADPCM", false));
    let wave = sound.play_with(WAVE, Options::new().pitch(Pitch::semitones(-12))).unwrap();
    rig.listen(&mut sound, 0.5);
    sound.set_pitch(wave, Pitch(0)).unwrap();
    let before = places(&rig.listen(&mut sound, 0.5));
    sound.pause(wave).unwrap();
    sound.suspend().unwrap();
    sound.wake().unwrap();
    assert!(rig.listen(&mut sound, 5.0).is_silent());
    sound.resume(wave).unwrap();
    assert_near(places(&rig.listen(&mut sound, 0.2))[16], *before.last().unwrap(), 0.007);
}

/// Two samples and a square wave, which all decay slowly.
fn chord() -> Vec<u8> {
    let bank = "@INSTLIST\n0 : PCM16, \"sine.wav\", an4, 127, 30, 0, 20\n1 : PSG, DUTY_4_8, cn4, 127, 30, 0, 20";
    song(bank, "notewait_off / an4 100, 9600 / en5 100, 9600 / prg 1 / cn6 60, 9600 / wait 9600")
}

#[test]
fn a_chord_comes_back_at_the_level_that_it_had_reached() {
    const KEYS: [u8; 3] = [69, 76, 84];
    let unpaused = listen(&chord(), 1.4).part(1.1, 1.3).key_levels(KEYS.into_iter());
    let (rig, mut sound) = Rig::with(&chord());
    let song = sound.play(SONG).unwrap();
    rig.listen(&mut sound, 1.0);
    sound.pause(song).unwrap();
    rig.listen(&mut sound, 20.0);
    sound.resume(song).unwrap();
    let resumed = rig.listen(&mut sound, 0.3).part(0.1, 0.3).key_levels(KEYS.into_iter());
    for (resumed, unpaused) in resumed.into_iter().zip(unpaused) {
        assert!(unpaused > -50.0);
        assert_near(resumed, unpaused, 0.3);
    }
}

#[test]
fn a_paused_song_lends_its_channels_and_a_paused_wave_does_not() {
    let (rig, mut sound) = Rig::with(&chord());
    sound.reserve_channels(Channels(!0x0003)).unwrap();
    let song = sound.play(SONG).unwrap();
    rig.listen(&mut sound, 0.1);
    sound.pause(song).unwrap();
    let humble = Options::new().priority(Priority::MIN);
    let [paused, playing] = [(); 2].map(|()| sound.play_with(WAVE, humble).unwrap());
    sound.pause(paused).unwrap();
    assert!(!rig.settled(&mut sound).is_silent());

    sound.play_with(WAVE, humble).unwrap();
    rig.listen(&mut sound, 0.1);
    assert!(sound.is_playing(paused) && !sound.is_playing(playing));
}

#[test]
fn a_paused_sound_that_is_stopped_or_faded_out_ends_unheard() {
    for source in [Source::from(WAVE), SONG.into()] {
        for fades in [false, true] {
            let (rig, mut sound) = Rig::with(&chord());
            let handle = sound.play(source).unwrap();
            rig.listen(&mut sound, 0.1);
            sound.pause(handle).unwrap();
            if fades {
                sound.fade_out(handle, Ticks::from_millis(5000)).unwrap();
            } else {
                sound.stop(handle).unwrap();
            }
            assert!(rig.listen(&mut sound, 0.05).is_silent());
            assert!(!sound.is_playing(handle));
            assert!(rig.busy_channels().is_empty());
        }
    }
}

#[test]
fn cutting_ends_release_tails_and_streams_without_a_click() {
    let level = synthesise(MIXER_RATE, 1000, |_| 0.2);
    let looped = septet_tools::Audio::new(level.channels, MIXER_RATE, Some(0..1000)).to_wav();
    let definition = "@WAVEARC\nW : AUTO\n@BANK\nB : TEXT, \"b\", W\n@SEQ\nS : TEXT, \"s\", B\n\
        @STRM_PLAYER\nP : MONO, 6\n@STRM\nR : PCM16, \"level.wav\", 127, 64, P";
    let bank = b"@INSTLIST\n0 : PCM16, \"level.wav\", cn4, 127, 127, 127, 5";
    let archive =
        archive(definition, &[("level.wav", &looped), ("b", bank), ("s", b"cn4 127, 960")]);
    for (source, stopped_first) in
        [(SONG.into(), true), (SONG.into(), false), (StreamId(0).into(), false)]
    {
        let source: Source = source;
        let (rig, mut sound) = Rig::with(&archive);
        let handle = sound.play(source).unwrap();
        rig.listen(&mut sound, 0.2);
        if stopped_first {
            sound.stop_all().unwrap();
        }
        let full = rig.listen(&mut sound, 0.1).frames.last().unwrap()[0];
        assert!(full > 0.09);

        sound.cut_all().unwrap();
        assert!(!sound.is_playing(handle));
        let heard = rig.listen(&mut sound, 0.1);
        let levels: Vec<_> =
            std::iter::once(full).chain(heard.frames.iter().map(|frame| frame[0])).collect();
        let largest_step =
            levels.windows(2).map(|pair| (pair[0] - pair[1]).abs()).fold(0.0, f32::max);
        assert!(largest_step < 0.2 * full, "{source:?}: {largest_step} of {full}");
        assert!(heard.part(0.05, 0.1).frames.iter().all(|&frame| frame == [0.0; 2]));
        assert!(rig.busy_channels().is_empty());
    }
}

#[test]
fn a_note_that_the_bank_lacks_gives_an_error_event() {
    let bank = format!(
        "@INSTLIST\n0 : DRUM_SET, _D\n1 : NULL\n2 : INSTRUMENT, _I\n@DRUM_SET\n_D =\ncn4 : PCM16, \"sine.wav\", cn4, {GATE}\n\
        @INSTRUMENT\n_I =\nZONE cn4, cn4 : PCM16, \"sine.wav\", cn4"
    );
    let (rig, mut sound) = Rig::with(&song(&bank, "cn4 127, 1 / prg 2 / cn4 127, 1"));
    for (program, key, is_there) in [
        (0, 60, true),
        (0, 61, false),
        (1, 60, false),
        (2, 60, true),
        (2, 61, false),
        (9, 60, false),
    ] {
        sound.note_on(BankId(0), Program(program), Key::new(key), Velocity::MAX).unwrap();
        rig.listen(&mut sound, 0.05);
        let kinds: Vec<_> = drain(&mut sound).iter().map(|event| event.kind).collect();
        let missing = [EventKind::Error(Fault::MissingInstrument), EventKind::Finished];
        assert_eq!(kinds, if is_there { &[][..] } else { &missing }, "{program} {key}");
    }
}

/// The model of the mixer reads nothing ahead, so this looks at when the registers are written.
#[test]
fn a_note_never_leaves_its_loop_once_the_channel_has_fetched_past_the_end() {
    const LEAD: usize = 100;
    const READ_AHEAD: usize = 16;
    // The second is so short that a channel has always fetched past its end, until it is unrolled.
    for (written_len, built_len) in [(300, 300), (12, 264)] {
        let wave = sine(440.0, MIXER_RATE, 2000, Some(LEAD..LEAD + written_len)).to_wav();
        let bank = "@INSTLIST\n0 : INSTRUMENT, _I\n@INSTRUMENT\n_I =\nAT_NOTE_OFF LEAVE_LOOP\n\
            ZONE cn4, cn4 : PCM16, \"tail.wav\", cn4, 127, 127, 127, 100";
        let (rig, mut sound) = Rig::with(&song_with(bank, b"cn4 127, 1", &[("tail.wav", &wave)]).0);
        for ticks in 2..82 {
            let note = sound.note_on(BankId(0), Program(0), Key::MIDDLE_C, Velocity::MAX).unwrap();
            rig.listen(&mut sound, f64::from(ticks) * TICK);
            sound.note_off(note).unwrap();
            rig.listen(&mut sound, 0.15);
            assert!(!sound.is_playing(note));
            let [played] = rig.on_arm7(|_, board| board.take_loop_exits())[..] else { panic!() };
            let to_end = built_len - (played - LEAD) % built_len;
            assert!(to_end > READ_AHEAD, "after {ticks} ticks, {to_end} samples from the end");
        }
    }
}

#[test]
fn a_filtered_note_in_the_software_mixer_pauses_and_sleeps_in_place() {
    let frames = (RAMP_SECONDS * MIXER_RATE) as usize;
    let audio = synthesise(MIXER_RATE, frames, |time| 0.1 + 0.8 * time / RAMP_SECONDS);
    let bank = "@INSTLIST\n0 : INSTRUMENT, _I\n@INSTRUMENT\n_I =\nFILTER LOW_PASS, 4000Hz, 0dB\n\
        ZONE cn4, cn4 : PCM16, \"ramp.wav\", cn4";
    let (rig, mut sound) =
        Rig::with(&song_with(bank, b"cn4 127, 9600", &[("ramp.wav", &audio.to_wav())]).0);
    let song = sound.play(SONG).unwrap();
    let before = *places(&rig.listen(&mut sound, 1.0)).last().unwrap();
    // The mixer has two channels, where a plain note would have one.
    assert_eq!(rig.busy_channels().len(), 2);
    sound.pause(song).unwrap();
    rig.listen(&mut sound, 0.05);
    sound.suspend().unwrap();
    sound.wake().unwrap();
    assert!(rig.listen(&mut sound, 3.0).is_silent());
    sound.resume(song).unwrap();
    let after = places(&rig.listen(&mut sound, 0.2));
    // Its level ramps up, so its place is taken from further on.
    assert_near(after[3272] - 0.1, before, 0.012);
}
