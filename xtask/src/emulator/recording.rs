//! What a run leaves: its sound, its memory with the logs, and its last picture.

use crate::measure::Sound;
use anyhow::{Context, Result};
use septet_rt::{HEIGHT, WIDTH};
use septet_tools::game::logs;

pub struct Recording {
    /// At the level that the console's mixer gives.
    pub sound: Sound,
    /// Main RAM at the end.
    pub ram: Vec<u8>,
    /// The last picture as 256 by 384 RGB; only from DeSmuME.
    pub screen: Vec<u8>,
}

impl Recording {
    /// The address may be in any mirror of main RAM.
    pub fn bytes(&self, address: u32, len: usize) -> &[u8] {
        &self.ram[address as usize % self.ram.len()..][..len]
    }

    pub fn words(&self, address: u32, count: usize) -> Vec<u32> {
        bytemuck::pod_collect_to_vec(self.bytes(address, size_of::<u32>() * count))
    }

    /// What the ARM9 has logged.
    pub fn log(&self) -> String {
        logs::text(&self.ram)
    }

    /// What the ARM7 has logged through defmt, given its ELF file.
    pub fn driver_log(&self, elf: &[u8]) -> Result<Vec<String>> {
        Ok(logs::driver(&self.ram, elf)?)
    }

    /// The top screen, as a PNG file.
    pub fn screenshot(&self) -> Result<Vec<u8>> {
        let top = self.screen.get(..3 * WIDTH * HEIGHT).context("only DeSmuME takes pictures")?;
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, WIDTH as u32, HEIGHT as u32);
        encoder.set_color(png::ColorType::Rgb);
        encoder.write_header()?.write_image_data(top)?;
        Ok(file)
    }
}
