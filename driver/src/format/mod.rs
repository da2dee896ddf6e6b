//! Checked, zero-copy views of the NITRO binaries. The tools use the same definitions.
//!
//! No view panics or reads outside its bytes, whatever they hold.

pub mod adpcm;
pub mod archive;
pub mod bank;
pub mod extension;
pub mod sequence;
pub mod stream;
pub mod wave;

const _: () = assert!(cfg!(target_endian = "little"), "records are viewed in place");

/// Where the contents of a one-block file start, after its two headers.
pub const BODY_OFFSET: usize = 0x18;

/// The length that a file declares, if it starts with `magic`.
pub fn declared_len(bytes: &[u8], magic: &[u8; 4]) -> Option<usize> {
    (u32_at(bytes, 0)? == u32::from_le_bytes(*magic) && u16_at(bytes, 4)? == 0xFEFF)
        .then_some(u32_at(bytes, 8)? as usize)
}

/// The `N` bytes at `offset`.
#[inline(always)]
pub fn array_at<const N: usize>(bytes: &[u8], offset: usize) -> Option<&[u8; N]> {
    bytes.get(offset..)?.first_chunk()
}

/// A little-endian `u16` at any alignment.
#[inline(always)]
pub fn u16_at(bytes: &[u8], offset: usize) -> Option<u16> {
    array_at(bytes, offset).copied().map(u16::from_le_bytes)
}

/// A little-endian `u32` at any alignment.
#[inline(always)]
pub fn u32_at(bytes: &[u8], offset: usize) -> Option<u32> {
    array_at(bytes, offset).copied().map(u32::from_le_bytes)
}

/// A record in place. It must be aligned in memory, which lets the ARM7 load whole words.
#[inline(always)]
pub fn record_at<T: bytemuck::Pod>(bytes: &[u8], offset: usize) -> Option<&T> {
    bytemuck::try_from_bytes(bytes.get(offset..)?.get(..size_of::<T>())?).ok()
}

/// `count` aligned records in place.
#[inline(always)]
pub fn records_at<T: bytemuck::Pod>(bytes: &[u8], offset: usize, count: u16) -> Option<&[T]> {
    let len = usize::from(count) * size_of::<T>();
    bytemuck::try_cast_slice(bytes.get(offset..)?.get(..len)?).ok()
}

/// The counted table of words that banks and wave archives share. The file must be word aligned.
pub mod table {
    use super::record_at;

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
        if u32::from(index) >= count(file)? {
            return None;
        }
        record_at(file, ENTRIES_OFFSET + 4 * usize::from(index)).copied()
    }
}
