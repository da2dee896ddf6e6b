//! The engine against the retail algorithm's traces and the manual's tables, and its own guards.

use septet::Fault;
use septet::engine::{Envelope, Phase};
use septet::format::bank::Adsr;
use testkit::measure::Sound;
use testkit::support::{TICK, assert_near, data, events, render, song, trace};

/// Program 1 is program 0 with a release of `DISABLE`.
const SINE: &str = "@INSTLIST
0 : PCM16, \"sine.wav\", an4, 127, 127, 127, 127
1 : PCM16, \"sine.wav\", an4, 127, 127, 127, DISABLE";
/// The level at which a released voice is cut off, in tenths of a decibel.
const CUT_OFF: i32 = -723;

#[test]
fn all_31_traces_match_byte_for_byte() {
    const WORKLOADS: [&str; 4] = ["HELD", "VIBRATO", "SONG", "STORM"];
    let folder = std::fs::read_dir(testkit::path("driver/tests/data/traces")).unwrap();
    let files: Vec<_> = folder.map(|entry| entry.unwrap().path()).collect();
    assert_eq!(files.len(), 31);
    for file in files {
        let name = file.file_stem().unwrap().to_str().unwrap();
        let traced = if WORKLOADS.contains(&name) {
            trace(&data("workloads.sdat"), name, 400)
        } else {
            trace(&data("conformance.sdat"), name, 2500)
        };
        let expected = std::fs::read_to_string(&file).unwrap();
        for (row, expected_row) in traced.lines().zip(expected.lines()) {
            assert_eq!(row, expected_row, "in {name}");
        }
        assert!(traced == expected, "{name} has another length");
    }
}

/// Updates from note-on to the end of the attack.
fn attack_updates(attack: u8) -> usize {
    let mut envelope = Envelope::new(Adsr { attack, ..Adsr::GATE });
    let mut updates = 0;
    while envelope.phase() == Phase::Attack {
        envelope.advance();
        updates += 1;
    }
    updates
}

/// A release from full level to the cut-off.
struct Release {
    updates: usize,
    decibels_an_update: f64,
}

impl Release {
    fn at(release: u8) -> Self {
        let mut envelope = Envelope::new(Adsr { release, ..Adsr::GATE });
        envelope.advance();
        envelope.release();
        let mut updates = 0;
        while envelope.level().floor() > CUT_OFF {
            envelope.advance();
            updates += 1;
        }
        let decibels = envelope.level().to_num::<f64>() / 10.0;
        Self { updates, decibels_an_update: decibels / updates as f64 }
    }
}

#[test]
fn envelopes_take_exactly_the_retail_number_of_updates() {
    let attacks = [0, 1, 32, 64, 100, 108, 109, 120, 126, 127].map(attack_updates);
    assert_eq!(attacks, [1653, 914, 72, 36, 22, 20, 19, 8, 3, 1]);
    let releases = [0, 1, 49, 50, 64, 100, 110, 120, 123, 125, 126, 127].map(Release::at);
    let updates = releases.map(|release| release.updates);
    assert_eq!(updates, [92417, 30806, 934, 916, 752, 314, 193, 73, 37, 13, 7, 2]);
}

#[test]
fn all_384_entries_of_the_manual_hold() {
    const TICK_MILLIS: f64 = TICK * 1000.0;
    let Some(file) = testkit::reference("spec/envelope-tables.csv", "the manual's envelope tables")
    else {
        return;
    };
    let table = std::fs::read_to_string(file).unwrap();
    assert_eq!(table.lines().count(), 129);
    for line in table.lines().skip(1) {
        let fields: Vec<f64> = line.split(',').map(|field| field.parse().unwrap()).collect();
        let [value, attack_millis, decibels_a_milli, release_millis] = fields[..] else {
            panic!("{line}")
        };
        // The manual counts from the first update, and rounds.
        let millis = |updates: usize| (updates - 1) as f64 * TICK_MILLIS;
        assert_near(millis(attack_updates(value as u8)), attack_millis, 0.06);
        // From 50 up the driver truncates a quotient that the manual keeps whole.
        let release = Release::at(value as u8);
        let tolerance = if value < 50.0 { 0.0001 } else { 0.013 * decibels_a_milli.abs() };
        assert_near(release.decibels_an_update / TICK_MILLIS, decibels_a_milli, tolerance);
        assert_near(millis(release.updates), release_millis, (0.011 * release_millis).max(6.5));
    }
}

fn faults(commands: &str) -> Vec<Fault> {
    let rendering = render(&song(SINE, commands), "0", None);
    rendering.faults.iter().map(|&(_, fault)| fault).collect()
}

#[test]
fn a_loop_with_no_rest_ends_only_its_own_track() {
    let commands = "alloctrack 3 / opentrack 1, Tune / Spin: jump Spin / Tune: an4 127, 96 / fin";
    assert_eq!(faults(commands), [Fault::EndlessLoop]);
    assert_near(render(&song(SINE, commands), "0", None).seconds(), 1.0, 0.05);
}

#[test]
fn a_negative_rest_is_reported() {
    assert_eq!(faults("setvar 0, -5 / wait_v 0 / fin"), [Fault::BadRest]);
}

#[test]
fn a_looped_disable_note_outlasts_its_length_but_not_its_sequence() {
    let stops = events(&song(SINE, "prg 1 / an4 127, 12 / wait 84 / fin"), 400, "stop");
    assert_near(stops[0].tick.into(), 193.0, 2.0);
}

#[test]
fn an_endless_song_renders_two_loops_and_a_fade() {
    let archive = song(SINE, "wait 48 / Again: an4 127, 192 / jump Again");
    let sound = Sound::from(render(&archive, "0", None));
    assert_near(sound.seconds(), 0.5 + 2.0 * 2.0 + 5.0, 0.05);
    let halfway_through_fade = sound.part(6.9, 7.1).level();
    assert_near(halfway_through_fade - sound.part(4.0, 4.4).level(), -6.0, 0.5);
}
