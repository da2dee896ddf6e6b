//! What modules ask of the software mixer: IT's filter, and more than 16 voices.

use super::harness::{Built, build, build_in, play};
use super::songs::chord;
use septet::VoiceCount;
use septet_tools::Job;
use septet_tools::preview::{Options, Rendering, Settings, render_with};
use testkit::measure::Sound;
use testkit::modules::{Envelope, Instrument, Kind, Sample, Song, openmpt};
use testkit::support::*;

fn render_on(voices: u8, sdat: &[u8], seconds: f64) -> Rendering {
    let mut options = Options::from(Settings { seconds: Some(seconds), reverb: None });
    options.voices = VoiceCount::new(voices);
    render_with(sdat, &"SONG".into(), &options).unwrap()
}

fn build_for(voices: u8, song: &Song) -> Built {
    let job = Job::new();
    job.set_voices(voices);
    build_in(&job, &song.to_bytes())
}

/// The level of each note of `chord`, while they are held and once they have faded.
fn chord_levels(sound: &Sound, voices: u8) -> Vec<f64> {
    let keys = || (0..voices).map(|voice| 48 + 2 * voice);
    [0.04, 0.84, 1.24]
        .into_iter()
        .flat_map(|start| sound.part(start, start + 0.33).key_levels(keys()))
        .collect()
}

#[test]
fn with_30_voices_a_big_module_plays_whole() {
    let song = Song { mix_volume: 16, ..chord(28) };
    let built = build_for(30, &song);
    assert!(!built.messages.contains("warning"), "{}", built.messages);
    let ours = chord_levels(&render_on(30, &built.sdat, 2.0).into(), 28);
    let theirs = chord_levels(&openmpt(&song.to_bytes(), 2.0).unwrap(), 28);
    for (ours, theirs) in ours.into_iter().zip(theirs) {
        assert_near(ours, theirs, 1.5);
    }
}

#[test]
fn built_for_30_and_given_16_it_keeps_its_loudest_notes() {
    let built = build_for(30, &chord(28));
    let on = |voices| chord_levels(&render_on(voices, &built.sdat, 2.0).into(), 15);
    for (few, all) in on(16).into_iter().zip(on(30)) {
        assert_near(few, all, 1.0);
    }
}

#[test]
fn a_note_beyond_the_tracks_still_slides_and_pans() {
    // Sixteen louder notes, low and on the left, leave it no track.
    let rumble = "| C-4 i1 X00".repeat(16);
    let tune = format!("C-6 i1 v12 X40 {rumble} / A0C / F04 / . / P04 / . / D02 / .");
    let song = Song {
        mix_volume: 10,
        samples: vec![Sample { is_16_bit: true, ..Sample::tone() }],
        ..Song::new(Kind::It, &tune)
    };
    let ours = Sound::from(render_on(30, &build_for(30, &song).sdat, 1.6));
    let theirs = openmpt(&song.to_bytes(), 1.6).unwrap();
    for start in [0.15, 0.63, 1.11] {
        let [ours, theirs] = [&ours, &theirs].map(|sound| sound.part(start, start + 0.18));
        assert_near(ours.side_level(1), theirs.side_level(1), 1.0);
        let key = if start < 0.5 { 84 } else { 87 };
        assert_near(ours.key_level(key), theirs.key_level(key), 1.0);
    }
}

#[test]
fn fewer_voices_leave_channels_for_effects() {
    let built = build_for(12, &chord(20));
    assert_has(&built.messages, "needs 20 voices and has 12");
    let starts = events(&built.sdat, 200, "start");
    assert_eq!(starts.len(), 12);
}

/// A saw of 131 Hz, whose harmonics show the filter.
fn filtered(patterns: &str, instrument: Instrument) -> Song {
    let saw = Sample::new((0..256).map(|index| f64::from(index - 128) / 400.0));
    let samples = vec![Sample { looped: Some(0..256), rate: 33_488, is_16_bit: true, ..saw }];
    Song {
        samples,
        instruments: vec![instrument],
        speed: 12,
        mix_volume: 32,
        ..Song::new(Kind::It, patterns)
    }
}

#[test]
fn the_filter_follows_its_instrument_its_envelope_and_zxx() {
    let fixed = |filter| Instrument { filter: Some(filter), ..Instrument::default() };
    let steps = [(0, 16), (12, 16), (13, -8), (24, -8), (25, 8), (99, 8)];
    let pitch_envelope = Envelope { flags: 128, ..Envelope::through(&steps) };
    let songs = [
        filtered("C-5 i1 / . / .", fixed([60, 0])),
        filtered("C-5 i1 / . / .", fixed([60, 64])),
        filtered("C-5 i1 / . / .", fixed([80, 110])),
        filtered("C-5 i1 / Z50 / Z28", Instrument::default()),
        filtered("C-5 i1 Z88 / Z50 / Z28", Instrument::default()),
        filtered("C-5 i1 / . / .", Instrument { pitch_envelope, ..fixed([120, 40]) }),
    ];
    let mut report = String::new();
    for song in songs {
        let bytes = song.to_bytes();
        let sounds = [play(&bytes, 0.72), openmpt(&bytes, 0.72).unwrap()];
        for start in [0.06, 0.3, 0.54] {
            let levels = |sound: &Sound| {
                sound
                    .part(start, start + 0.16)
                    .key_levels([48, 60, 67, 72, 76, 79, 84, 88, 91].into_iter())
            };
            let [ours, theirs] = sounds.each_ref().map(levels);
            if ours
                .iter()
                .zip(&theirs)
                .any(|(ours, theirs)| *theirs > -60.0 && (ours - theirs).abs() > 2.0)
            {
                report +=
                    &format!("{:?} at {start} s: {ours:.1?}, not {theirs:.1?}\n", song.patterns);
            }
        }
    }
    assert!(report.is_empty(), "{report}");
}

#[test]
fn a_resonance_on_the_notes_own_pitch_is_loud_but_does_not_clip() {
    let instrument = Instrument { filter: Some([24, 127]), ..Instrument::default() };
    let song = Song { mix_volume: 128, ..filtered("C-6 i1 X00 | C-6 i1 X00 / .", instrument) };
    let peak = render(&build(&song.to_bytes()).sdat, "SONG", Some(1.0)).peak;
    assert!((0.5..1.0).contains(&peak), "{peak}");
}

#[test]
fn a_resonance_that_moves_is_reported() {
    let song = filtered("C-5 i1 Z40 / Z88", Instrument::default());
    assert_has(
        &build(&song.to_bytes()).messages,
        "a note keeps one resonance throughout (sample 1)",
    );
}
