//! Searches for the costliest tick that any data and any game can cause.
//!
//! A [`Scenario`] is one choice each of what the tracks do, what instrument they play, how the 32
//! tracks are shared out, and what the game floods the queue with. The search tries a random sample
//! of them, and then every neighbour of the worst.

mod bank;
mod sequences;

use super::figures::Figures;
use super::stopwatch::Timing;
use crate::console::{self, ARM9};
use crate::emulator::{Emulator, FRAMES_A_SECOND};
use anyhow::{Result, ensure};
use septet_tools::rom::{Program, Rom};
use sequences::{LOOPS, PLAYER_COUNTS};
use std::collections::BTreeMap;
use testkit::signal::noise;

/// What `xtask/roms/src/bin/stress.rs` can keep the command queue full of.
const FLOODS: [&str; 10] =
    ["nothing", "play", "note", "seek", "mix", "pause", "fade", "reserve", "mute", "variable"];
/// How long that program takes over a scenario, at most.
const FRAMES: f64 = 26.0;
const SAMPLES: usize = 100;
/// How many of the worst have their neighbours tried.
const CLIMBERS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Scenario {
    /// Places in [`LOOPS`], [`bank::PROGRAMS`], [`PLAYER_COUNTS`] and [`FLOODS`].
    choices: [usize; 4],
}

impl Scenario {
    const OPTIONS: [usize; 4] =
        [LOOPS.len(), bank::PROGRAMS.len(), PLAYER_COUNTS.len(), FLOODS.len()];

    /// # Panics
    /// If a name or the count is not in its list.
    pub fn new(loop_name: &str, program: &str, players: usize, flood: &str) -> Self {
        let choices = [
            LOOPS.iter().position(|known| known.name == loop_name),
            bank::PROGRAMS.iter().position(|&known| known == program),
            PLAYER_COUNTS.iter().position(|&known| known == players),
            FLOODS.iter().position(|&known| known == flood),
        ];
        Self { choices: choices.map(|choice| choice.expect("a known choice")) }
    }

    /// Those that differ in one choice.
    fn neighbours(self) -> impl Iterator<Item = Self> {
        (0..Self::OPTIONS.len()).flat_map(move |which| {
            (0..Self::OPTIONS[which]).map(move |choice| {
                let mut neighbour = self;
                neighbour.choices[which] = choice;
                neighbour
            })
        })
    }

    /// As `xtask/roms/src/bin/stress.rs` reads it.
    fn line(self) -> String {
        let [loop_number, program, sharing, flood] = self.choices;
        let sequence = sequences::number(loop_number, program, sharing);
        format!("{sequence} {} {program} {}\n", PLAYER_COUNTS[sharing], FLOODS[flood])
    }
}

impl std::fmt::Display for Scenario {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let [loop_number, program, sharing, flood] = self.choices;
        let name = LOOPS[loop_number].name;
        let players = PLAYER_COUNTS[sharing];
        write!(
            formatter,
            "{name} on {}, {players} players, {}",
            bank::PROGRAMS[program],
            FLOODS[flood]
        )
    }
}

/// Plays the scenarios one after another, marking the start of each and the end of the last.
pub fn run(emulator: Emulator, scenarios: &[Scenario]) -> Result<Timing> {
    let stress = Program::from_elf(&console::elf(ARM9, "test-roms", "stress", "")?)?;
    let script: String = scenarios.iter().map(|scenario| scenario.line()).collect();
    let rom = Rom { arm9: stress, ..console::probe(&sequences::archive()?, &script)? };
    let seconds = 1.5 + scenarios.len() as f64 * FRAMES / FRAMES_A_SECOND;
    let timing = Timing::of_rom(emulator, rom, seconds)?;
    ensure!(
        timing.marks.len() == scenarios.len() + 1,
        "the run fell short: {}",
        timing.recording.log()
    );
    Ok(timing)
}

/// The costliest tick of each scenario, with the commands served ahead of it.
pub fn costliest_ticks(timing: &Timing) -> Result<Vec<u32>> {
    timing.marks.windows(2).map(|marks| timing.costliest(marks[0]..marks[1])).collect()
}

#[derive(Default)]
struct Tried(BTreeMap<Scenario, u32>);

impl Tried {
    fn add(&mut self, mut scenarios: Vec<Scenario>) -> Result<()> {
        scenarios.sort();
        scenarios.dedup();
        scenarios.retain(|scenario| !self.0.contains_key(scenario));
        let cycles = costliest_ticks(&run(Emulator::DeSmuMe, &scenarios)?)?;
        self.0.extend(scenarios.into_iter().zip(cycles));
        Ok(())
    }

    fn worst_first(&self) -> Vec<Scenario> {
        let mut scenarios: Vec<_> = self.0.keys().copied().collect();
        scenarios.sort_by_key(|scenario| std::cmp::Reverse(self.0[scenario]));
        scenarios
    }
}

pub fn search(figures: &mut Figures) -> Result<()> {
    let mut random = noise(1);
    let mut pick = |options: usize| ((random().abs() * 1e6) as usize) % options;
    let mut tried = Tried::default();
    tried.add(
        (0..SAMPLES).map(|_| Scenario { choices: Scenario::OPTIONS.map(&mut pick) }).collect(),
    )?;
    tried.add(
        tried.worst_first().into_iter().take(CLIMBERS).flat_map(Scenario::neighbours).collect(),
    )?;

    let worst = &tried.worst_first()[..8];
    figures.set("worst_tick_cycles", tried.0[&worst[0]]);
    figures.set("worst_tick_search.scenarios", tried.0.len());
    let lines = worst.iter().map(|scenario| format!("{}: {scenario}", tried.0[scenario]));
    figures.set("worst_tick_search.worst", lines.collect::<Vec<_>>());
    let in_melonds = costliest_ticks(&run(Emulator::MelonDs, worst)?)?;
    figures.set("melonds.worst_tick_cycles", in_melonds.into_iter().max());
    Ok(())
}
