//! What a stereo stream at 32 kHz costs the ARM9.

use super::figures::Figures;
use crate::console::{self, ARM9};
use crate::emulator::Emulator;
use anyhow::{Context, Result};
use septet::BUS_HZ;
use septet_tools::Audio;
use septet_tools::rom::{Program, Rom};
use testkit::signal::noise;

const RATE: f64 = 32_768.0;
const FRAME_CYCLES: f64 = 560_190.0;

/// The ARM9's bus cycles.
struct Cost {
    /// In the call that plays it.
    start: u32,
    /// In each frame's update, on average.
    refill: u32,
}

impl Cost {
    fn of(archive: Vec<u8>, emulator: Emulator) -> Result<Self> {
        let arm9 = Program::from_elf(&console::elf(ARM9, "test-roms", "stream_timer", "")?)?;
        let mut rom = Rom::new(arm9, Program::from_elf(&console::driver_elf()?)?);
        rom.files.insert("archive.sdat".into(), archive);
        let log = emulator.run(&rom.pack()?, 3.0, &[])?.log();
        let number_after = |word: &str| {
            let number = log.lines().find_map(|line| line.strip_prefix(word)?.trim().parse().ok());
            number.with_context(|| format!("the ROM logged no `{word}`: {log}"))
        };
        Ok(Self { start: number_after("start")?, refill: number_after("refill")? })
    }

    fn percent_of_frame(&self) -> f64 {
        hundredths(100.0 * f64::from(self.refill) / FRAME_CYCLES)
    }

    fn start_millis(&self) -> f64 {
        hundredths(1000.0 * f64::from(self.start) / f64::from(BUS_HZ))
    }
}

fn hundredths(number: f64) -> f64 {
    (100.0 * number).round() / 100.0
}

/// Noise uses all of ADPCM's steps. The loop's length is odd, so that every other pass is copied
/// from bytes that are out of line with the rings.
fn archive(coding: &str) -> Vec<u8> {
    const FRAMES: usize = 16_001;
    let side = |seed| std::iter::repeat_with(noise(seed)).map(|level| 20_000.0 * level as f32);
    let sides = [1, 2].map(|seed| side(seed).take(FRAMES).collect());
    let wave = Audio::new(sides.into(), RATE, Some(0..FRAMES)).to_wav();
    let definition =
        format!("@STRM_PLAYER\nP : STEREO, 4, 5\n@STRM\nS : {coding}, \"noise.wav\", 127, 64, P");
    testkit::support::archive(&definition, &[("noise.wav", &wave)])
}

pub fn measure(figures: &mut Figures) -> Result<()> {
    for coding in ["pcm16", "adpcm"] {
        let archive = archive(&coding.to_uppercase());
        for (emulator, branch) in [(Emulator::DeSmuMe, ""), (Emulator::MelonDs, "melonds.")] {
            let cost = Cost::of(archive.clone(), emulator)?;
            figures.set(&format!("{branch}stream_percent.{coding}"), cost.percent_of_frame());
            figures.set(&format!("{branch}stream_start_ms.{coding}"), cost.start_millis());
        }
    }
    Ok(())
}
