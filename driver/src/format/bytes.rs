//! Reads numbers and records at offsets that may be wrong.

const _: () = assert!(cfg!(target_endian = "little"), "records are viewed in place");

/// Where the contents of a one-block file start, after its two headers.
pub const BODY_OFFSET: usize = 0x18;
/// Where every file has its length.
pub(super) const LEN_OFFSET: usize = 8;
const BYTE_ORDER_MARK: u16 = 0xFEFF;

/// The length that a file declares, if it starts with `magic`.
pub fn declared_len(bytes: &[u8], magic: &[u8; 4]) -> Option<usize> {
    if u32_at(bytes, 0)? != u32::from_le_bytes(*magic) || u16_at(bytes, 4)? != BYTE_ORDER_MARK {
        return None;
    }
    Some(u32_at(bytes, LEN_OFFSET)? as usize)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_is_read_past_the_end_or_out_of_line() {
        let words = [0x0403_0201u32, 0x0807_0605];
        let bytes: &[u8] = bytemuck::cast_slice(&words);
        assert_eq!(u32_at(bytes, 3), Some(0x0706_0504));
        assert_eq!(u32_at(bytes, 5), None);
        assert_eq!(u16_at(bytes, usize::MAX), None);
        assert_eq!(record_at::<u32>(bytes, 2), None);
        assert_eq!(records_at::<u16>(bytes, 4, 2), Some(&[0x0605, 0x0807][..]));
        assert_eq!(records_at::<u16>(bytes, 4, 3), None);
    }

    #[test]
    fn a_length_counts_only_under_the_right_magic() {
        let file = b"SWAV\xFF\xFE\x00\x01\x2C\x00\x00\x00";
        assert_eq!(declared_len(file, b"SWAV"), Some(44));
        assert_eq!(declared_len(file, b"SWAR"), None);
    }
}
