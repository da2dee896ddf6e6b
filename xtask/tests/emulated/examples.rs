//! Each example, by what is heard.

use crate::listening::assert_matches_preview;
use testkit::support::{TICK, archive_at, assert_near, listen, render};
use xtask::console;
use xtask::emulator::{BOTH, Button, Emulator, Recording};
use xtask::measure::{Sound, cents};

fn run(name: &str, emulator: Emulator, seconds: f64, presses: &[(f64, Button)]) -> Recording {
    let rom = console::example(name).unwrap().pack().unwrap();
    emulator.run(&rom, seconds, presses).unwrap()
}

fn own_archive(name: &str) -> Vec<u8> {
    archive_at(&xtask::path(&format!("examples/{name}/{name}.sarc")))
}

/// The level of the quietest window.
fn lowest_level(sound: &Sound, window: f64) -> f64 {
    sound.windows(window).map(|window| window.level()).reduce(f64::min).unwrap()
}

const COIN_KEY: u8 = 94;

#[test]
fn hello_plays_its_song() {
    let heard = run("hello", Emulator::MelonDs, 4.0, &[]).sound.from_onset(0.0);
    assert_matches_preview(&heard, &own_archive("hello"), 3.0, 0.15);
}

#[test]
fn the_demo_is_a_piece_of_over_30_seconds_with_effects() {
    let heard = run("demo", Emulator::DeSmuMe, 42.0, &[]).sound.from_onset(0.0);
    assert!(lowest_level(&heard.part(0.0, 33.0), 0.5) > -30.0);
    assert!(heard.part(40.6, 41.5).is_silent());

    let song_alone = own_archive("hello");
    let first_coin = |sound: &Sound| sound.part(7.35, 7.6).key_level(COIN_KEY);
    assert!(first_coin(&heard) > first_coin(&listen(&song_alone, 8.0)) + 15.0);
    assert!(render(&song_alone, "0", None).peak < 1.0);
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

    let with_coin = heard.part(1.12, 1.35);
    assert!(with_coin.key_level(COIN_KEY) > heard.part(0.7, 0.95).key_level(COIN_KEY) + 15.0);
    assert!(with_coin.key_level(52) > -40.0, "the music goes on under it");

    assert!(heard.part(2.2, 2.5).is_silent(), "the music is paused");
    let left_over_right = |start: f64| {
        let effect = heard.part(start, start + 0.2);
        effect.side_level(0) - effect.side_level(1)
    };
    assert!(left_over_right(2.55) > 40.0, "the coin");
    assert!(left_over_right(3.55) < -40.0, "the jump");
    assert!(heard.part(4.55, 4.7).level() > -25.0, "the explosion");
    assert!(heard.part(5.5, 5.7).is_silent());
    assert!(heard.part(6.2, 7.0).level() > -30.0, "the music is back");
}

#[test]
fn the_music_follows_the_game() {
    let presses = [(1.0, Button::A), (4.0, Button::B)];
    let heard = run("adaptive", Emulator::DeSmuMe, 8.0, &presses).sound;
    let before = heard.part(0.1, 1.7);
    let in_danger = heard.part(2.2, 3.8);
    let after = heard.part(5.8, 7.8);
    let is_tense = |music: &Sound| music.key_level(75) > music.key_level(67);
    assert_eq!([&before, &in_danger, &after].map(is_tense), [false, true, false]);
    assert!(in_danger.key_level(33) > after.key_level(33) + 20.0, "the drums come and go");
}

#[test]
fn levels_load_from_the_rom_and_free_their_memory() {
    for emulator in BOTH {
        let recording = run("levels", emulator, 6.0, &[(2.0, Button::A), (4.0, Button::A)]);
        let is_cave = |start: f64| recording.sound.part(start, start + 1.0).pitch() < 200.0;
        assert_eq!([0.5, 2.8, 4.8].map(is_cave), [false, true, false]);

        let used: Vec<u32> = recording.log().lines().map(|line| line.parse().unwrap()).collect();
        let in_meadow = used[0];
        assert_eq!(used.last(), Some(&in_meadow), "{used:?}");
        assert!(used.iter().any(|&bytes| bytes < in_meadow), "the cave takes less: {used:?}");
    }
}

#[test]
fn streaming_pauses_resumes_and_feeds() {
    let presses = [(3.0, Button::A), (3.5, Button::X), (5.0, Button::B)];
    for emulator in BOTH {
        let heard = run("streaming", emulator, 6.5, &presses).sound;
        for drone in [heard.part(0.4, 3.0), heard.part(5.2, 6.4)] {
            assert!(lowest_level(&drone, 0.05) > -22.0, "{emulator:?}");
        }
        assert!(heard.part(3.15, 3.4).is_silent(), "the drone is paused");
        assert_near(cents(heard.part(3.7, 4.4).pitch(), 1000.0), 0.0, 1.0);
        assert!(heard.part(4.7, 4.9).is_silent(), "the tone has ended");
    }
}

#[test]
fn extended_instruments_match_their_preview_in_both_emulators() {
    for (emulator, decibels) in [(Emulator::MelonDs, 0.4), (Emulator::DeSmuMe, 1.0)] {
        let heard = run("instruments", emulator, 6.5, &[]).sound.from_onset(0.0);
        assert_matches_preview(&heard, &own_archive("instruments"), 5.5, decibels);
    }
}

/// What is heard from the start of each of the self-test's steps, by the step's name.
fn self_test_steps(recording: &Recording) -> Vec<(String, Sound)> {
    let heard = recording.sound.from_onset(0.0);
    let log = recording.log();
    let lines = log.strip_suffix("finished\n").expect(&log).lines();
    let step = |line: &str| {
        let (tick, name) = line.split_once(' ').unwrap();
        let start = tick.parse::<f64>().expect(line) * TICK;
        (name.to_owned(), heard.part(start, start + 3.0))
    };
    lines.map(step).collect()
}

#[test]
fn the_self_test_sounds_each_step_within_a_minute() {
    let recording = run("selftest", Emulator::MelonDs, 56.0, &[]);
    let steps = self_test_steps(&recording);
    assert_eq!(steps.len(), 17);
    for (name, heard) in &steps {
        match name.as_str() {
            "Left speaker" => assert!(heard.part(0.3, 0.9).side_level(1) < -80.0),
            "Right speaker" => assert!(heard.part(0.3, 0.9).side_level(0) < -80.0),
            "Pausing" => {
                assert!(heard.part(1.3, 1.9).is_silent());
                assert_near(heard.part(2.2, 2.9).level(), heard.part(0.5, 0.95).level(), 3.0);
            }
            // It begins with silence.
            "Restart" => continue,
            _ => {}
        }
        assert!(heard.part(0.1, 0.5).level() > -40.0, "{name}");
    }
    assert!(recording.sound.part(55.0, 56.0).is_silent());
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

#[test]
fn the_module_plays_as_in_a_tracker_then_jumps_and_ends() {
    let presses = [(6.0, Button::A), (7.0, Button::X)];
    let heard = run("module", Emulator::MelonDs, 9.5, &presses).sound;
    let module = std::fs::read(xtask::path("examples/module/tidepool.xm")).unwrap();
    let theirs = testkit::modules::openmpt(&module, 5.0).unwrap();
    let likeness = testkit::modules::similarity(&heard.from_onset(0.0).part(0.0, 5.0), &theirs);
    assert!(likeness > 0.9, "{likeness}");

    // The storm lasts 2.56 s, and only its tune reaches A#6, here key 82.
    let highest = |sound: Sound| {
        sound.windows(0.1).map(|window| window.key_level(82)).fold(f64::MIN, f64::max)
    };
    assert!(highest(heard.part(6.8, 7.4)) > highest(heard.part(4.2, 5.8)) + 10.0);
    assert!(lowest_level(&heard.part(6.2, 8.4), 0.2) > -35.0);
    assert!(heard.part(8.8, 9.4).is_silent());
}
