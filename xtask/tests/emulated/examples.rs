//! Each example, by what is heard.

use crate::console::assert_matches_preview;
use testkit::support::*;
use xtask::console;
use xtask::emulator::{BOTH, Button, Emulator, Recording};
use xtask::measure::cents;

fn run(name: &str, emulator: Emulator, seconds: f64, presses: &[(f64, Button)]) -> Recording {
    emulator.run(&console::example(name).unwrap().pack().unwrap(), seconds, presses).unwrap()
}

fn own_archive(name: &str) -> Vec<u8> {
    console::archive(&xtask::path(&format!("examples/{name}/{name}.sarc"))).unwrap()
}

#[test]
fn hello_plays_its_song() {
    assert_matches_preview(
        &run("hello", Emulator::MelonDs, 4.0, &[]).sound.from_onset(0.0),
        &own_archive("hello"),
        3.0,
        0.5,
    );
}

#[test]
fn the_demo_is_a_piece_of_over_30_seconds_with_effects() {
    let heard = run("demo", Emulator::DeSmuMe, 42.0, &[]).sound.from_onset(0.0);
    assert!(
        heard.part(0.0, 33.0).windows(0.5).all(|it| it.level() > -30.0)
            && heard.part(40.6, 41.5).is_silent()
    );
    let coin = |sound: &xtask::measure::Sound| sound.part(7.35, 7.6).key_level(94);
    assert!(coin(&heard) > coin(&listen(&own_archive("hello"), 8.0)) + 15.0);
    assert!(render(&own_archive("hello"), "0", None).peak < 1.0);
}

#[test]
fn effects_play_over_the_music_on_their_own_sides() {
    let presses = [
        (1.0, Button::A),
        (2.0, Button::Start),
        (2.5, Button::A),
        (3.5, Button::B),
        (4.5, Button::X),
        (5.7, Button::Start),
    ];
    let heard = run("effects", Emulator::DeSmuMe, 7.0, &presses).sound;
    assert!(
        heard.part(1.12, 1.35).key_level(94) > heard.part(0.7, 0.95).key_level(94) + 15.0
            && heard.part(1.12, 1.35).key_level(52) > -40.0
    );
    let balance = |start: f64| {
        heard.part(start, start + 0.2).side_level(0) - heard.part(start, start + 0.2).side_level(1)
    };
    assert!(heard.part(2.2, 2.5).is_silent() && balance(2.55) > 40.0 && balance(3.55) < -40.0);
    assert!(
        heard.part(4.55, 4.7).level() > -25.0
            && heard.part(5.5, 5.7).is_silent()
            && heard.part(6.2, 7.0).level() > -30.0
    );
}

#[test]
fn the_music_follows_the_game() {
    let heard =
        run("adaptive", Emulator::DeSmuMe, 8.0, &[(1.0, Button::A), (4.0, Button::B)]).sound;
    let is_tense = |start: f64, end: f64| {
        heard.part(start, end).key_level(75) > heard.part(start, end).key_level(67)
    };
    assert_eq!([is_tense(0.1, 1.7), is_tense(2.2, 3.8), is_tense(5.8, 7.8)], [false, true, false]);
    assert!(
        heard.part(2.2, 3.8).key_level(33) > heard.part(5.8, 7.8).key_level(33) + 20.0,
        "the drums come and go"
    );
}

#[test]
fn levels_load_from_the_rom_and_free_their_memory() {
    for emulator in BOTH {
        let recording = run("levels", emulator, 6.0, &[(2.0, Button::A), (4.0, Button::A)]);
        let is_cave = |start: f64| recording.sound.part(start, start + 1.0).pitch() < 200.0;
        assert_eq!([0.5, 2.8, 4.8].map(is_cave), [false, true, false]);
        let used: Vec<u32> = recording.log().lines().map(|line| line.parse().unwrap()).collect();
        assert!(used.first() == used.last() && used.iter().any(|&it| it < used[0]), "{used:?}");
    }
}

#[test]
fn streaming_pauses_resumes_and_feeds() {
    for emulator in BOTH {
        let heard = run(
            "streaming",
            emulator,
            6.5,
            &[(3.0, Button::A), (3.5, Button::X), (5.0, Button::B)],
        )
        .sound;
        assert!(
            heard
                .part(0.4, 3.0)
                .windows(0.05)
                .chain(heard.part(5.2, 6.4).windows(0.05))
                .all(|it| it.level() > -22.0),
            "{emulator:?}"
        );
        assert!(heard.part(3.15, 3.4).is_silent() && heard.part(4.7, 4.9).is_silent());
        assert_near(cents(heard.part(3.7, 4.4).pitch(), 1000.0), 0.0, 3.0);
    }
}

#[test]
fn extended_instruments_match_their_preview_in_both_emulators() {
    for (emulator, decibels) in [(Emulator::MelonDs, 0.5), (Emulator::DeSmuMe, 2.0)] {
        assert_matches_preview(
            &run("instruments", emulator, 6.5, &[]).sound.from_onset(0.0),
            &own_archive("instruments"),
            5.5,
            decibels,
        );
    }
}

#[test]
fn the_self_test_sounds_each_step_within_a_minute() {
    let recording = run("selftest", Emulator::MelonDs, 55.0, &[]);
    let (log, heard) = (recording.log(), recording.sound.from_onset(0.0));
    assert!(log.ends_with("finished\n") && log.lines().count() == 15, "{log}");
    for (tick, name) in log.lines().take(13).filter_map(|line| line.split_once(' ')) {
        let start = tick.parse::<f64>().unwrap() * TICK;
        assert!(heard.part(start + 0.1, start + 0.5).level() > -40.0, "{name}");
    }
    assert!(
        heard.part(0.3, 1.0).side_level(1) < -80.0
            && heard.part(2.3, 3.0).side_level(0) < -80.0
            && heard.part(53.0, 54.0).is_silent()
    );
}

#[test]
fn the_jukebox_lists_plays_pauses_and_stops() {
    let rom = console::jukebox(&testkit::samples::sounds(), Some(0)).unwrap().pack().unwrap();
    let presses = [
        (1.0, Button::B),
        (1.3, Button::Down),
        (1.6, Button::A),
        (2.3, Button::Start),
        (3.0, Button::Up),
        (3.2, Button::A),
    ];
    let recording = Emulator::DeSmuMe.run(&rom, 4.0, &presses).unwrap();
    let keys = |start: f64| {
        [69, 76].map(|key| recording.sound.part(start, start + 0.3).key_level(key) > -20.0)
    };
    assert_eq!(
        [0.5, 1.2, 1.8, 2.5, 3.5].map(keys),
        [[true, false], [false, false], [true, true], [false, false], [true, false]]
    );
    let is_lit = |channel: &usize| recording.screen[3 * (256 * 150 + 16 * channel + 8) + 1] > 200;
    assert_eq!((0..16).filter(is_lit).collect::<Vec<_>>(), [4]);
}
