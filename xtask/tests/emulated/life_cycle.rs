//! Suspending, shutting down and starting again, and a long run.

use crate::listening::{POWER_UP, run_script};
use testkit::samples::sounds;
use testkit::support::{archive_at, assert_has};
use xtask::emulator::{BOTH, Emulator};
use xtask::measure::Sound;

/// A `#` for each 20 ms in which the samples' tone is heard.
fn tone_chart(heard: &Sound) -> String {
    let has_tone = |window: &Sound| window.key_level(69).max(window.key_level(70)) > -16.0;
    heard.windows(0.02).map(|window| if has_tone(&window) { '#' } else { ' ' }).collect()
}

#[test]
fn the_life_cycle_and_a_stalled_stream_in_both_emulators() {
    let script = "embed; wait 9;
        sequence 0; wait 60; suspend; wait 54;
        wake; wait 50; start; rival; dtcm; shutdown; stall 54;
        start; stream 0; wait 60; stall 12";
    for emulator in BOTH {
        let recording = run_script(emulator, &sounds(), script, 6.5);
        let heard = recording.sound.from_onset(POWER_UP);
        // The sequence before and after its suspension, and the stream before and after its stall.
        let chart = tone_chart(&heard.part(0.0, 6.0));
        let spells: Vec<_> = chart.split_whitespace().filter(|spell| spell.len() > 5).collect();
        assert_eq!(spells.len(), 4, "{emulator:?}: {chart}");
        assert!(spells.iter().all(|spell| spell.len() > 20), "{emulator:?}: {chart}");
        assert!(heard.part(1.3, 1.9).is_silent(), "suspended");
        assert!(heard.part(3.2, 3.8).is_silent(), "shut down");
        for line in ["start: AlreadyStarted", "rival: AlreadyStarted", "dtcm: NotInMainRam", "done"]
        {
            assert_has(&recording.log(), line);
        }
    }
}

#[test]
fn ten_minutes_of_random_commands_lose_and_leak_nothing() {
    let archive = archive_at(&xtask::path("examples/effects/effects.sarc"));
    let recording = run_script(Emulator::DeSmuMe, &archive, "embed; soak 35900", 607.0);
    let log = recording.log();
    assert_has(&log, "unfinished 0, lost commands 0, lost events 0, voices 0\ndone");
    let sounds_started: u32 = log.split_whitespace().nth(1).unwrap().parse().unwrap();
    assert!(sounds_started > 20_000, "{log}");
    assert!(recording.sound.part(500.0, 600.0).level() > -30.0);
    assert!(recording.sound.part(606.0, 607.0).is_silent());
}
