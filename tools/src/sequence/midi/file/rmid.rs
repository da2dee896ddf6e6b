//! RMID: a MIDI file in a RIFF wrapper, which may also hold its instruments.

use crate::base::binary::{Chunk, Fields};

/// A tag and a length.
const CHUNK_HEADER_BYTES: usize = 8;

/// Whether `bytes` are a MIDI file, bare or in an RMID wrapper.
pub fn is_midi(bytes: &[u8]) -> bool {
    bytes.starts_with(b"MThd") || is_rmid(bytes)
}

fn is_rmid(bytes: &[u8]) -> bool {
    bytes.starts_with(b"RIFF") && bytes.get(8..12) == Some(b"RMID")
}

/// None unless it is an RMID file. They go on past the wrapper's stated end, where some writers
/// put the bank.
fn chunks(bytes: &[u8]) -> impl Iterator<Item = Chunk<'_>> {
    let body = if is_rmid(bytes) { &bytes[12..] } else { &[] };
    Fields::little(body, "the RMID file").chunks()
}

/// The Standard MIDI File.
pub fn without_wrapper(bytes: &[u8]) -> &[u8] {
    if !is_rmid(bytes) {
        return bytes;
    }
    chunks(bytes).find(|chunk| chunk.tag == *b"data").map_or(&[], |chunk| chunk.body)
}

/// The SoundFont or DLS bank inside an RMID file.
pub struct OwnBank<'a> {
    /// As a file of its own.
    pub bytes: &'a [u8],
    /// What the song adds to the number of each of its melodic banks.
    pub bank_offset: u16,
}

impl<'a> OwnBank<'a> {
    pub fn of(file: &'a [u8]) -> Option<Self> {
        let is_bank = |chunk: &Chunk| {
            chunk.tag == *b"RIFF" && matches!(chunk.body.get(..4), Some(b"sfbk" | b"DLS "))
        };
        let chunk = chunks(file).find(is_bank)?;
        let body_start = file.len() - chunk.onward.len();
        let bytes = &file[body_start - CHUNK_HEADER_BYTES..body_start + chunk.body.len()];
        Some(Self { bytes, bank_offset: bank_offset(file).unwrap_or(0) })
    }
}

fn bank_offset(file: &[u8]) -> Option<u16> {
    let mut lists = chunks(file).filter(|chunk| chunk.tag == *b"LIST");
    let info = lists.find_map(|list| list.body.strip_prefix(b"INFO"))?;
    let offset =
        Fields::little(info, "its information").chunks().find(|chunk| chunk.tag == *b"DBNK")?;
    Fields::little(offset.body, "its bank offset").u16().ok()
}
