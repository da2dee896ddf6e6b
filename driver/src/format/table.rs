//! The counted table of words that banks and wave archives share. The file must be word aligned.

use super::bytes::record_at;

/// Where the number of entries is.
pub const COUNT_OFFSET: usize = 0x38;
/// Where the first entry is.
pub const ENTRIES_OFFSET: usize = 0x3C;

/// How many entries the file declares.
#[inline(always)]
pub fn count(file: &[u8]) -> Option<u32> {
    record_at(file, COUNT_OFFSET).copied()
}

/// Entry `index`.
#[inline(always)]
pub fn entry(file: &[u8], index: u16) -> Option<u32> {
    // Viewing the file as words checks its alignment and its length once for both reads.
    let words: &[u32] = bytemuck::try_cast_slice(&file[..file.len() & !3]).ok()?;
    let entry = *words.get(ENTRIES_OFFSET / 4 + usize::from(index))?;
    (u32::from(index) < *words.get(COUNT_OFFSET / 4)?).then_some(entry)
}
