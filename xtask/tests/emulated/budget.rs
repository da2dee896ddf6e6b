//! Holds the ARM7's cycles and bytes to what has been reached.
//!
//! Emulated cycles repeat exactly, but only for one compiler. With any other, a figure that is over
//! its limit is reported and the test passes.

use xtask::bench::worst::{self, Scenario};
use xtask::bench::{self, stack};
use xtask::emulator::Emulator;
use xtask::{command, console, output, say};

/// The compiler that the limits are for. Each is 1% above what it gives.
const COMPILER: &str = "rustc 1.95.";

fn hold(name: &str, measured: f64, limit: u32) {
    if measured <= f64::from(limit) {
        return;
    }
    let excess = format!("{name} has grown to {measured}, past its limit of {limit}");
    let compiler = output(&mut command("rustc", "--version")).unwrap();
    assert!(!compiler.starts_with(COMPILER), "{excess}");
    say(&format!("{excess}, but that is with {}", compiler.trim()));
}

/// Runs a section of the benchmark. Each limit is for the figure at a path in its JSON.
fn hold_section(section: &str, limits: &[(&str, u32)]) {
    let figures = bench::measure(&[section]).unwrap();
    for &(path, limit) in limits {
        hold(path, figures.get(path).unwrap_or_else(|| panic!("{path} is not measured")), limit);
    }
}

#[test]
fn the_workloads_keep_their_cycles() {
    hold_section(
        "cycles",
        &[
            ("cycles.HELD.mean", 450),
            ("cycles.HELD.peak", 450),
            ("cycles.VIBRATO.mean", 2_700),
            ("cycles.VIBRATO.peak", 2_840),
            ("cycles.SONG.mean", 2_330),
            ("cycles.SONG.peak", 10_430),
            ("cycles.STORM.mean", 6_110),
            ("cycles.STORM.peak", 17_960),
            ("cycles.SONG_DRUMS.mean", 2_370),
            ("cycles.SONG_DRUMS.peak", 11_640),
            ("cycles.STORM_DRUMS.mean", 6_980),
            ("cycles.STORM_DRUMS.peak", 21_350),
            ("cycles.STORM_KIT.mean", 8_320),
            ("cycles.STORM_KIT.peak", 26_750),
            ("start_cycles.SONG", 37_380),
            ("start_cycles.STORM", 49_740),
        ],
    );
}

#[test]
fn extended_instruments_keep_their_cycles() {
    if xtask::reference("beatnik/patches_gm.hsb", "the song on extended instruments").is_some() {
        hold_section(
            "extended",
            &[("extended_cycles.mean", 7_450), ("extended_cycles.peak", 52_170)],
        );
    }
}

#[test]
fn every_sound_starts_as_soon_as_it_did() {
    let limits =
        [("latency_ticks.sequence", 2), ("latency_ticks.note", 1), ("latency_ticks.wave", 1)];
    hold_section("latency", &limits);
}

#[test]
fn each_build_keeps_its_size() {
    hold_section(
        "memory",
        &[
            ("work_ram_bytes.mixer", 54_880),
            ("work_ram_bytes.full", 34_820),
            ("work_ram_bytes.plain", 25_120),
            ("arm7_bytes", 59_720),
            ("stack_bytes", 1_090),
        ],
    );
}

#[test]
fn the_worst_loads_that_the_search_has_found_fit_half_a_tick_and_the_stacks_bound() {
    let scenarios = [
        Scenario::new("notes with no rest", "one-shots", 16, "nothing"),
        Scenario::new("chords", "one-shots", 16, "nothing"),
        Scenario::new("glides", "stages", 16, "play"),
        Scenario::new("notes", "stages", 16, "mute"),
        Scenario::new("notes", "zones", 2, "note"),
        Scenario::new("chords", "loops", 16, "pause"),
        Scenario::new("controllers", "stages", 16, "fade"),
        Scenario::new("notes", "loops", 2, "nothing"),
    ];
    let timing = worst::run(Emulator::DeSmuMe, &scenarios).unwrap();
    for (scenario, cycles) in scenarios.iter().zip(worst::costliest_ticks(&timing).unwrap()) {
        assert!(cycles > septet::TICK_CYCLES / 4, "{scenario} is no load: {cycles}");
        hold(&scenario.to_string(), cycles.into(), septet::TICK_CYCLES / 2);
    }
    let stopwatch = console::elf(console::ARM7, "test-roms", "stopwatch", "").unwrap();
    let bound = stack::bound(&stopwatch).unwrap();
    assert!((bound / 2..=bound).contains(&timing.stack_bytes), "{} of {bound}", timing.stack_bytes);
}
