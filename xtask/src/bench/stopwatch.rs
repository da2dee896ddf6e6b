//! Runs a ROM with `xtask/roms/src/stopwatch.rs` as its ARM7 program, and reads back the times.

use crate::console::{self, ARM7};
use crate::emulator::{Emulator, Recording};
use anyhow::{Context, Result};
use septet_tools::rom::{Program, Rom};
use serde_json::{Value, json};
use std::ops::Range;

/// Where the stopwatch leaves the stack's depth, and from the next pair of words on, its ticks.
const RESULTS: u32 = 0x0238_0000;
const MOST_TICKS: usize = (1 << 14) - 1;
/// Added to a tick's cycles if a channel is playing after it.
const SOUNDING: u32 = 1 << 31;

#[derive(Clone, Copy)]
pub struct Tick {
    /// In `Driver::tick`.
    pub cycles: u32,
    /// In `Driver::receive`, since the tick before.
    pub command_cycles: u32,
    pub is_sounding: bool,
}

impl Tick {
    /// With the commands that were served ahead of it.
    pub fn all_cycles(&self) -> u32 {
        self.cycles + self.command_cycles
    }
}

pub struct Timing {
    /// From the first tick that the ARM9 marked by logging `now` and the driver's clock.
    pub ticks: Vec<Tick>,
    /// The places in `ticks` of all such marks.
    pub marks: Vec<usize>,
    /// The deepest that the driver's stack was seen to reach.
    pub stack_bytes: u32,
    pub recording: Recording,
}

impl Timing {
    /// Times the probe's `script` on an embedded `archive`, from the tick after its first command.
    pub fn of(emulator: Emulator, archive: &[u8], script: &str, seconds: f64) -> Result<Self> {
        let rom = console::probe(archive, &format!("embed; wait 2; now; {script}"))?;
        Self::of_rom(emulator, rom, seconds)
    }

    pub fn of_rom(emulator: Emulator, mut rom: Rom, seconds: f64) -> Result<Self> {
        rom.arm7 = Program::from_elf(&console::elf(ARM7, "test-roms", "stopwatch", "")?)?;
        let recording = emulator.run(&rom.pack()?, seconds, &[])?;
        let log = recording.log();
        let clocks: Vec<usize> =
            log.lines().filter_map(|line| line.strip_prefix("now ")?.parse().ok()).collect();
        let start = *clocks.first().with_context(|| format!("the ROM did not start: {log}"))?;
        let words = recording.words(RESULTS, 2 + 2 * MOST_TICKS);
        let ticks = words.as_chunks().0[1 + start..].iter().map(|&[tick, command_cycles]| Tick {
            cycles: tick & !SOUNDING,
            command_cycles,
            is_sounding: tick & SOUNDING != 0,
        });
        Ok(Self {
            ticks: ticks.take_while(|tick| tick.cycles != 0).collect(),
            marks: clocks.iter().map(|clock| clock - start).collect(),
            stack_bytes: words[0],
            recording,
        })
    }

    pub fn window(&self, ticks: Range<usize>) -> Result<&[Tick]> {
        self.ticks
            .get(ticks)
            .with_context(|| format!("the run ended after {} ticks", self.ticks.len()))
    }

    /// The `mean` and the `peak` of `Driver::tick`.
    pub fn cycles(&self, ticks: Range<usize>) -> Result<Value> {
        let cycles: Vec<u32> = self.window(ticks)?.iter().map(|tick| tick.cycles).collect();
        let mean = f64::from(cycles.iter().sum::<u32>()) / cycles.len() as f64;
        Ok(json!({ "mean": mean.round() as u32, "peak": cycles.iter().max() }))
    }

    /// The costliest tick, with its commands.
    pub fn costliest(&self, ticks: Range<usize>) -> Result<u32> {
        Ok(self.window(ticks)?.iter().map(Tick::all_cycles).max().unwrap_or(0))
    }

    /// The number of the tick by whose end a channel is playing, counting from 1.
    pub fn latency(&self) -> Result<usize> {
        Ok(self.ticks.iter().position(|tick| tick.is_sounding).context("nothing started")? + 1)
    }
}
