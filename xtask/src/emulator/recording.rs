//! What a run leaves: its sound, its memory with the logs, and its last picture.

use crate::measure::Sound;
use anyhow::{Context, Result};
use defmt_decoder::{DecodeError, Table};
use septet_rt::{HEIGHT, WIDTH, logs};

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

    /// A log's bytes, the oldest first.
    fn ring(&self, address: u32) -> Vec<u8> {
        let written = self.words(address, 1)[0];
        let ring = self.bytes(address + 4, logs::RING_BYTES as usize);
        let oldest = written.saturating_sub(logs::RING_BYTES);
        (oldest..written).map(|count| ring[(count % logs::RING_BYTES) as usize]).collect()
    }

    /// What the ARM9 has logged.
    pub fn log(&self) -> String {
        String::from_utf8_lossy(&self.ring(logs::TEXT_ADDRESS)).into()
    }

    /// What the ARM7 has logged through defmt, given its ELF file.
    pub fn driver_log(&self, elf: &[u8]) -> Result<Vec<String>> {
        let table =
            Table::parse(elf)?.context("the ARM7 program was built without the `defmt` feature")?;
        let mut decoder = table.new_stream_decoder();
        decoder.received(&self.ring(logs::DEFMT_ADDRESS));
        let mut lines = Vec::new();
        loop {
            match decoder.decode() {
                Ok(frame) => lines.push(frame.display(false).to_string()),
                Err(DecodeError::UnexpectedEof) => return Ok(lines),
                // The ring's oldest frame may be cut.
                Err(DecodeError::Malformed) => {}
            }
        }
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
