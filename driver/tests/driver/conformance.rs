//! The engine against the retail algorithm's traces and the manual's tables, and its own guards.

use septet::Fault;
use septet::engine::{Envelope, Phase};
use septet::format::bank::Adsr;
use testkit::support::*;

const SINE: &str = "@INSTLIST\n0 : PCM16, \"sine.wav\", an4, 127, 127, 127, 127\n1 : PCM16, \"sine.wav\", an4, 127, 127, 127, DISABLE";

#[test]
fn all_31_traces_match_byte_for_byte() {
    let traces: Vec<_> = std::fs::read_dir(testkit::path("driver/tests/data/traces"))
        .unwrap()
        .map(|it| it.unwrap().path())
        .collect();
    assert_eq!(traces.len(), 31);
    for file in traces {
        let name = file.file_stem().unwrap().to_str().unwrap();
        let (archive, ticks) = if ["HELD", "VIBRATO", "SONG", "STORM"].contains(&name) {
            ("workloads.sdat", 400)
        } else {
            ("conformance.sdat", 2500)
        };
        assert!(
            trace(&data(archive), name, ticks) == std::fs::read_to_string(&file).unwrap(),
            "{name} differs"
        );
    }
}

fn attack_updates(attack: u8) -> usize {
    let mut envelope = Envelope::new(Adsr { attack, ..Adsr::GATE });
    1 + (0..).take_while(|_| (envelope.advance(), envelope.phase() == Phase::Attack).1).count()
}

/// Updates to the cut-off, and decibels in each.
fn release(release: u8) -> (usize, f64) {
    let mut envelope = Envelope::new(Adsr { release, ..Adsr::GATE });
    envelope.advance();
    envelope.release();
    let updates =
        1 + (0..).take_while(|_| (envelope.advance(), envelope.level().floor() > -723).1).count();
    (updates, envelope.level().to_num::<f64>() / 10.0 / updates as f64)
}

#[test]
fn envelopes_take_exactly_the_retail_number_of_updates() {
    assert_eq!(
        [0, 1, 32, 64, 100, 108, 109, 120, 126, 127].map(attack_updates),
        [1653, 914, 72, 36, 22, 20, 19, 8, 3, 1]
    );
    let releases =
        [0, 1, 49, 50, 64, 100, 110, 120, 123, 125, 126, 127].map(|value| release(value).0);
    assert_eq!(releases, [92417, 30806, 934, 916, 752, 314, 193, 73, 37, 13, 7, 2]);
}

#[test]
fn all_384_entries_of_the_manual_hold() {
    let Some(table) =
        testkit::reference("spec/envelope-tables.csv", "the manual's envelope tables")
    else {
        return;
    };
    let table = std::fs::read_to_string(table).unwrap();
    assert_eq!(table.lines().count(), 129);
    for line in table.lines().skip(1) {
        let [value, attack, speed, time] =
            line.split(',').map(|it| it.parse().unwrap()).collect::<Vec<f64>>()[..]
        else {
            panic!("{line}")
        };
        let (millis, (updates, fall)) = (TICK * 1000.0, release(value as u8));
        assert_near((attack_updates(value as u8) - 1) as f64 * millis, attack, 0.06);
        assert_near(fall / millis, speed, if value < 50.0 { 0.0001 } else { -0.013 * speed });
        assert_near((updates - 1) as f64 * millis, time, (0.011 * time).max(6.5));
    }
}

#[test]
fn a_loop_with_no_rest_ends_only_its_own_track() {
    let rendering = render(
        &song(SINE, "alloctrack 3 / opentrack 1, Tune / Spin: jump Spin / Tune: an4 127, 96 / fin"),
        "0",
        None,
    );
    assert_eq!(rendering.faults.iter().map(|it| it.1).collect::<Vec<_>>(), [Fault::EndlessLoop]);
    assert_near(rendering.seconds(), 1.0, 0.05);
}

#[test]
fn a_negative_rest_is_reported() {
    assert_eq!(
        render(&song(SINE, "setvar 0, -5 / wait_v 0 / fin"), "0", None).faults[0].1,
        Fault::BadRest
    );
}

#[test]
fn a_looped_disable_note_outlasts_its_length_but_not_its_sequence() {
    let stops = events(&song(SINE, "prg 1 / an4 127, 12 / wait 84 / fin"), 400, "stop");
    assert_near(stops[0].tick.into(), 193.0, 2.0);
}

#[test]
fn an_endless_song_renders_two_loops_and_a_fade() {
    let sound = testkit::measure::Sound::from(render(
        &song(SINE, "wait 48 / Again: an4 127, 192 / jump Again"),
        "0",
        None,
    ));
    assert_near(sound.seconds(), 0.5 + 2.0 * 2.0 + 5.0, 0.05);
    assert_near(sound.part(6.9, 7.1).level() - sound.part(4.0, 4.4).level(), -6.0, 0.5);
}
