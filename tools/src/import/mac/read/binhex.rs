//! BinHex 4: both forks of a file, as text that could be sent by mail.

use crate::base::binary::Fields;
use crate::base::limits::UNPACKED_BYTES;
use crate::base::problem::Result;

const BANNER: &[u8] = b"(This file must be converted with BinHex";
const DIGITS: &[u8] = b"!\"#$%&'()*+,-012345689@ABCDEFGHIJKLMNPQRSTUVXYZ[`abcdefhijklmpqr";
/// How much mail may come before the banner.
const MOST_PREAMBLE: usize = 1 << 16;
/// Followed by a count, it repeats the byte before; followed by 0, it stands for itself.
const RUN: u8 = 0x90;

/// Where the banner is, if it starts a line.
pub fn find_banner(bytes: &[u8]) -> Option<usize> {
    let opening = &bytes[..bytes.len().min(MOST_PREAMBLE)];
    let offset = opening.windows(BANNER.len()).position(|window| window == BANNER)?;
    (offset == 0 || b"\r\n".contains(&bytes[offset - 1])).then_some(offset)
}

/// The bytes that the text from the banner on stands for.
pub fn decode(text: &[u8]) -> Result<Vec<u8>> {
    let digits = text.split(|&byte| byte == b':').nth(1).ok_or("the BinHex file is truncated")?;
    expand_runs(&decode_digits(digits)?)
}

fn decode_digits(digits: &[u8]) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut bits = 0u32;
    let mut bit_count = 0;
    for digit in digits.iter().filter(|digit| !digit.is_ascii_whitespace()) {
        let Some(value) = DIGITS.iter().position(|known| known == digit) else {
            return Err(format!("`{}` is not a BinHex digit", digit.escape_ascii()).into());
        };
        bits = bits << 6 | value as u32;
        bit_count += 6;
        if bit_count >= 8 {
            bit_count -= 8;
            bytes.push((bits >> bit_count) as u8);
        }
    }
    Ok(bytes)
}

fn expand_runs(packed: &[u8]) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut packed = packed.iter().copied();
    while let Some(byte) = packed.next() {
        if byte != RUN {
            bytes.push(byte);
        } else if let Some(count) = packed.next() {
            let repeated = bytes.last().copied().unwrap_or(0);
            match count {
                0 => bytes.push(RUN),
                _ => bytes.resize(bytes.len() + usize::from(count) - 1, repeated),
            }
        }
        if bytes.len() > UNPACKED_BYTES {
            return Err(format!("unpacks to over the limit of {} MiB", UNPACKED_BYTES >> 20).into());
        }
    }
    Ok(bytes)
}

/// The data fork and the resource fork of decoded bytes.
pub fn forks(bytes: &[u8]) -> Result<[&[u8]; 2]> {
    /// A zero, the file's type and creator, and the Finder's flags.
    const FINDER_BYTES: usize = 11;
    let mut file = Fields::big(bytes, "the BinHex file");
    let _name = file.counted()?;
    file.take(FINDER_BYTES)?;
    let data_len = file.size()?;
    let resource_len = file.size()?;
    let _header_checksum = file.u16()?;
    Ok([checked_fork(&mut file, data_len)?, checked_fork(&mut file, resource_len)?])
}

fn checked_fork<'a>(file: &mut Fields<'a>, len: usize) -> Result<&'a [u8]> {
    const CRC: crc::Crc<u16> = crc::Crc::<u16>::new(&crc::CRC_16_XMODEM);
    let fork = file.take(len)?;
    if file.u16()? != CRC.checksum(fork) {
        return Err("the BinHex file is damaged: its checksum is wrong".into());
    }
    Ok(fork)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_count_includes_the_byte_before_and_zero_is_the_marker_itself() {
        assert_eq!(expand_runs(&[7, RUN, 3, RUN, 0, RUN, 2]).unwrap(), [7, 7, 7, RUN, RUN]);
    }

    #[test]
    fn four_digits_make_three_bytes_across_lines() {
        assert_eq!(decode_digits(b"r!\r\n!r").unwrap(), [0xFC, 0x00, 0x3F]);
        assert!(decode_digits(b"7").is_err());
    }
}
