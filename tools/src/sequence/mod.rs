//! Sequences: from text or MIDI to SSEQ and SSAR, and back to text.

pub mod assemble;
pub mod disassemble;
pub mod instruction;
pub mod midi;
mod mnemonics;
pub mod usage;

use crate::base::binary::{Put, data_file};

pub fn write_sseq(commands: &[u8]) -> Vec<u8> {
    data_file(b"SSEQ", |file| _ = file.u32(0x1C).bytes(commands))
}
