//! Boots ROMs with no screen, and records what they do.

pub mod desmume;

use crate::measure::Sound;
use crate::{command, install, output, path};
use anyhow::{Context, Result, ensure};
use septet_rt::logs;

pub const FRAMES_A_SECOND: f64 = 59.8261;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Emulator {
    /// Its interpreter, which counts cycles as the ARM7 does.
    DeSmuMe,
    /// Its sound is exact to the sample.
    MelonDs,
}

pub const BOTH: [Emulator; 2] = [Emulator::DeSmuMe, Emulator::MelonDs];

/// By libretro's numbers.
#[derive(Clone, Copy)]
pub enum Button {
    B = 0,
    Select = 2,
    Start = 3,
    Up = 4,
    Down = 5,
    A = 8,
    X = 9,
}

pub struct Recording {
    /// At the level that the console's mixer gives.
    pub sound: Sound,
    pub ram: Vec<u8>,
    /// The last picture as 256 by 384 RGB; only from DeSmuME.
    pub screen: Vec<u8>,
}

impl Emulator {
    /// Each button is pressed at its time in seconds, for three frames.
    pub fn run(self, rom: &[u8], seconds: f64, presses: &[(f64, Button)]) -> Result<Recording> {
        let (folder, frame) =
            (tempfile::tempdir()?, |seconds: f64| (seconds * FRAMES_A_SECOND).round() as u32);
        let file = |name: &str| folder.path().join(name);
        std::fs::write(file("rom.nds"), rom)?;
        let (mut runner, rate, gain) = match self {
            // The core keeps global state, so each run is a process of its own.
            Self::DeSmuMe => {
                (command(path("target/debug/xtask"), "desmume"), 735.0 * FRAMES_A_SECOND, 1.0)
            }
            Self::MelonDs => (
                command("node", "--no-liftoff xtask/js/melonds.mjs"),
                septet_tools::preview::SAMPLE_RATE,
                2.0,
            ),
        };
        runner
            .arg(if self == Self::DeSmuMe { install::desmume() } else { install::melonds() }?)
            .env("TZ", "UTC");
        runner.arg(file("rom.nds")).arg(frame(seconds).to_string()).arg(folder.path());
        output(
            runner.args(
                presses.iter().map(|&(at, button)| {
                    format!("{}:{}:{}", frame(at), frame(at) + 2, button as u8)
                }),
            ),
        )?;
        let frames: Vec<[i16; 2]> = bytemuck::pod_collect_to_vec(&std::fs::read(file("sound"))?);
        let screen = std::fs::read(file("screen")).unwrap_or_default();
        let recording = Recording {
            sound: Sound::new(&frames, rate, gain),
            ram: std::fs::read(file("ram"))?,
            screen,
        };
        ensure!(!recording.log().contains("panicked"), "in {self:?}, the ARM9 {}", recording.log());

        Ok(recording)
    }
}

impl Recording {
    pub fn bytes(&self, address: u32, len: usize) -> &[u8] {
        &self.ram[address as usize % self.ram.len()..][..len]
    }

    pub fn words(&self, address: u32, count: usize) -> Vec<u32> {
        bytemuck::pod_collect_to_vec(self.bytes(address, 4 * count))
    }

    fn ring(&self, address: u32) -> Vec<u8> {
        let (count, ring) =
            (self.words(address, 1)[0], self.bytes(address + 4, logs::RING_BYTES as usize));
        (count.saturating_sub(logs::RING_BYTES)..count)
            .map(|at| ring[(at % logs::RING_BYTES) as usize])
            .collect()
    }

    /// What the ARM9 has logged.
    pub fn log(&self) -> String {
        String::from_utf8_lossy(&self.ring(logs::TEXT_ADDRESS)).into()
    }

    /// What the ARM7 has logged through defmt, given its ELF file.
    pub fn driver_log(&self, elf: &[u8]) -> Result<Vec<String>> {
        let table = defmt_decoder::Table::parse(elf)?
            .context("the ARM7 program was built without the `defmt` feature")?;
        let (mut decoder, mut lines) = (table.new_stream_decoder(), Vec::new());
        decoder.received(&self.ring(logs::DEFMT_ADDRESS));
        loop {
            match decoder.decode() {
                Ok(frame) => lines.push(frame.display(false).to_string()),
                Err(defmt_decoder::DecodeError::UnexpectedEof) => return Ok(lines),
                // The ring's oldest frame may be cut.
                Err(defmt_decoder::DecodeError::Malformed) => {}
            }
        }
    }

    /// The top screen.
    pub fn screenshot(&self) -> Result<Vec<u8>> {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, 256, 192);
        encoder.set_color(png::ColorType::Rgb);
        encoder.write_header()?.write_image_data(
            self.screen.get(..3 * 256 * 192).context("only DeSmuME takes pictures")?,
        )?;
        Ok(file)
    }
}
