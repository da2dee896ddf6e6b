//! The two logs that `septet-rt` keeps in main RAM, read from a copy of all 4 MiB of it.
//!
//! Each is a word that counts the bytes ever written, then a ring of the latest. The addresses are
//! those of `septet_rt::logs`, and are fixed so that any release reads any other's logs.

#[cfg(feature = "emulator")]
use crate::base::problem::{Problem, Result};

/// From the start of main RAM.
const TEXT_OFFSET: usize = 0x3F_0000;
#[cfg(feature = "emulator")]
const DEFMT_OFFSET: usize = 0x3F_8020;
const RING_BYTES: usize = 0x4000;

/// A log's bytes, the oldest first.
fn ring(main_ram: &[u8], offset: usize) -> Option<Vec<u8>> {
    let (count, rest) = main_ram.get(offset..)?.split_first_chunk()?;
    let ring = rest.get(..RING_BYTES)?;
    let written = u32::from_le_bytes(*count) as usize;
    let oldest = written.saturating_sub(RING_BYTES);
    Some((oldest..written).map(|count| ring[count % RING_BYTES]).collect())
}

/// What the ARM9 has written with `log!`, and any panic.
pub fn text(main_ram: &[u8]) -> String {
    String::from_utf8_lossy(&ring(main_ram, TEXT_OFFSET).unwrap_or_default()).into()
}

/// What the ARM7 has logged through defmt, given its ELF file.
///
/// # Errors
/// If that is not an ELF file, or was built without the `defmt` feature.
#[cfg(feature = "emulator")]
pub fn driver(main_ram: &[u8], elf: &[u8]) -> Result<Vec<String>> {
    use defmt_decoder::{DecodeError, Table};

    let table =
        Table::parse(elf).map_err(|error| format!("cannot be read as an ARM7 program: {error}"))?;
    let table = table.ok_or_else(|| {
        Problem::new("was built without the `defmt` feature")
            .help("turn it on for `septet-rt` in the ARM7 program's Cargo.toml")
    })?;
    let mut decoder = table.new_stream_decoder();
    decoder.received(&ring(main_ram, DEFMT_OFFSET).unwrap_or_default());
    let mut lines = Vec::new();
    loop {
        match decoder.decode() {
            Ok(frame) => lines.push(frame.display(false).to_string()),
            // The ring's oldest frame may be cut.
            Err(DecodeError::Malformed) if table.encoding().can_recover() => {}
            Err(_) => return Ok(lines),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ring_that_has_wrapped_is_read_from_its_oldest_byte() {
        let mut ram = vec![b'.'; 4 << 20];
        ram[TEXT_OFFSET..][..4].copy_from_slice(&(RING_BYTES as u32 + 3).to_le_bytes());
        ram[TEXT_OFFSET + 4..][..6].copy_from_slice(b"newold");
        let log = text(&ram);
        assert!(log.starts_with("old.") && log.ends_with(".new") && log.len() == RING_BYTES);
        assert_eq!(text(&[]), "");
    }
}
