//! The ARM7's cycles while it plays the workloads.

use super::figures::Figures;
use super::stopwatch::Timing;
use super::workloads::{self, Drums};
use crate::emulator::Emulator;
use crate::reference;
use anyhow::Result;
use std::ops::Range;

/// Ten seconds, once the start is over.
const WINDOW: Range<usize> = 96..2016;
const SECONDS: f64 = 11.5;
/// The busy song's fourth ten seconds.
const EXTENDED_WINDOW: Range<usize> = 5760..7680;
const EXTENDED_SECONDS: f64 = 43.0;

pub fn workloads(figures: &mut Figures) -> Result<()> {
    time_workloads(Emulator::DeSmuMe, "", figures)
}

pub fn extended(figures: &mut Figures) -> Result<()> {
    time_extended(Emulator::DeSmuMe, "", figures)
}

/// DeSmuME makes main RAM look as fast as work RAM, and melonDS does not.
pub fn in_melonds(figures: &mut Figures) -> Result<()> {
    time_workloads(Emulator::MelonDs, "melonds.", figures)?;
    time_extended(Emulator::MelonDs, "melonds.", figures)
}

fn time_workloads(emulator: Emulator, prefix: &str, figures: &mut Figures) -> Result<()> {
    let mut time = |archive: &[u8], sequence: &str, name: &str| -> Result<()> {
        let script = format!("sequence {}", workloads::sequence_number(archive, sequence)?);
        let timing = Timing::of(emulator, archive, &script, SECONDS)?;
        figures.set(&format!("{prefix}cycles.{name}"), timing.cycles(WINDOW)?);
        figures.set(&format!("{prefix}start_cycles.{name}"), timing.costliest(0..WINDOW.end)?);
        Ok(())
    };
    let archive = workloads::archive()?;
    for name in ["HELD", "VIBRATO", "SONG", "STORM"] {
        time(&archive, name, name)?;
    }
    let drums = workloads::through_drum_sets(&archive, Drums::SameTones)?;
    for name in ["SONG", "STORM"] {
        time(&drums, name, &format!("{name}_DRUMS"))?;
    }
    time(&workloads::through_drum_sets(&archive, Drums::AllDifferent)?, "STORM", "STORM_KIT")
}

fn time_extended(emulator: Emulator, prefix: &str, figures: &mut Figures) -> Result<()> {
    if let Some(bank) = reference("beatnik/patches_gm.hsb", "the song on extended instruments") {
        let archive = workloads::song_on(&workloads::busy_song()?, &bank)?;
        // The bank's filters are live. A budget of 0 leaves the mixer's own time out.
        for (name, percent) in [("extended_cycles", 0), ("filtered_song_cycles", 35)] {
            let script = format!("voices 16 {percent}; sequence 0");
            let timing = Timing::of(emulator, &archive, &script, EXTENDED_SECONDS)?;
            figures.set(&format!("{prefix}{name}"), timing.cycles(EXTENDED_WINDOW)?);
        }
    }
    Ok(())
}

/// How soon each kind of sound is heard, and what a tick costs with none.
pub fn latency(figures: &mut Figures) -> Result<()> {
    let archive = workloads::archive()?;
    let time = |script: &str| Timing::of(Emulator::DeSmuMe, &archive, script, 1.5);
    let storm = format!("sequence {}", workloads::sequence_number(&archive, "STORM")?);
    for (name, script) in [("sequence", storm.as_str()), ("note", "note 0 60"), ("wave", "wave 0")]
    {
        figures.set(&format!("latency_ticks.{name}"), time(script)?.latency()?);
    }
    figures.set("idle_cycles", time("wait 1")?.cycles(8..104)?["peak"].clone());
    Ok(())
}
