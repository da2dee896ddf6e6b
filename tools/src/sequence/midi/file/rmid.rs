//! RMID: a MIDI file in a RIFF wrapper, which may also hold its instruments.

use crate::base::binary::{Chunk, Fields};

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

pub(super) fn without_wrapper(bytes: &[u8]) -> &[u8] {
    if !is_rmid(bytes) {
        return bytes;
    }
    chunks(bytes).find(|chunk| chunk.tag == *b"data").map_or(&[], |chunk| chunk.body)
}
