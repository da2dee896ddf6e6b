//! Starts an emulator's runner, and gathers the files that it leaves.

use super::controls::{Button, Controls, FRAMES_A_SECOND, frame_at};
use super::recording::Recording;
use crate::measure::Sound;
use crate::{command, install, output, path};
use anyhow::{Result, ensure};
use std::process::Command;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Emulator {
    /// Its interpreter, which counts cycles as the ARM7 does.
    DeSmuMe,
    /// Its sound is exact to the sample.
    MelonDs,
}

pub const BOTH: [Emulator; 2] = [Emulator::DeSmuMe, Emulator::MelonDs];

impl Emulator {
    /// Runs a ROM, pressing each button at its time in seconds.
    pub fn run(self, rom: &[u8], seconds: f64, presses: &[(f64, Button)]) -> Result<Recording> {
        let mut controls = Controls::default();
        for &(time, button) in presses {
            controls = controls.press(time, button);
        }
        self.run_with(rom, seconds, &controls)
    }

    /// Runs a ROM. A panic on the ARM9 is an error.
    pub fn run_with(self, rom: &[u8], seconds: f64, controls: &Controls) -> Result<Recording> {
        let folder = tempfile::tempdir()?;
        let file = |name: &str| folder.path().join(name);
        std::fs::write(file("rom.nds"), rom)?;

        let holds = match self {
            Self::DeSmuMe => controls.for_desmume(),
            Self::MelonDs => controls.for_melonds(),
        };
        let mut runner = self.runner()?;
        runner.env("TZ", "UTC");
        runner.arg(file("rom.nds")).arg(frame_at(seconds).to_string()).arg(folder.path());
        runner.args(holds.iter().map(ToString::to_string));
        output(&mut runner)?;

        let recording = Recording {
            sound: self.decode_sound(&std::fs::read(file("sound"))?),
            ram: std::fs::read(file("ram"))?,
            screen: std::fs::read(file("screen")).unwrap_or_default(),
        };
        let log = recording.log();
        ensure!(!log.contains("panicked"), "in {self:?}, the ARM9 {log}");
        Ok(recording)
    }

    /// The command, as far as the path of the core.
    fn runner(self) -> Result<Command> {
        let mut runner;
        match self {
            Self::DeSmuMe => {
                runner = command(path("target/debug/xtask"), "desmume");
                runner.arg(install::desmume()?);
            }
            Self::MelonDs => {
                runner = command("node", "--no-liftoff xtask/js/melonds.mjs");
                runner.arg(install::melonds()?);
            }
        }
        Ok(runner)
    }

    fn decode_sound(self, bytes: &[u8]) -> Sound {
        const DESMUME_SAMPLES_A_FRAME: f64 = 735.0;
        /// Its output is at half scale.
        const MELONDS_GAIN: f32 = 2.0;
        let frames: Vec<[i16; 2]> = bytemuck::pod_collect_to_vec(bytes);
        match self {
            Self::DeSmuMe => Sound::new(&frames, DESMUME_SAMPLES_A_FRAME * FRAMES_A_SECOND, 1.0),
            Self::MelonDs => Sound::new(&frames, septet_tools::preview::SAMPLE_RATE, MELONDS_GAIN),
        }
    }
}
