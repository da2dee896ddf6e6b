//! IT's compressed samples: blocks of differences, whose width in bits changes as they go.
//!
//! Version 2.14 stores the differences of the samples, and 2.15 the differences of those. Each
//! width keeps a few of its values to announce the next width.

use super::pcm::{Allowance, Coding, Layout};
use crate::base::problem::Result;
use crate::import::tracker::module::Pcm;

/// The bytes that a full block unpacks to.
const BLOCK_BYTES: usize = 0x8000;

/// Reads bits, the lowest first.
struct Bits<'a> {
    bytes: std::slice::Iter<'a, u8>,
    buffer: u32,
    count: u32,
}

impl Bits<'_> {
    fn read(&mut self, width: u32) -> Option<u32> {
        while self.count < width {
            self.buffer |= u32::from(*self.bytes.next()?) << self.count;
            self.count += 8;
        }
        let value = self.buffer & ((1 << width) - 1);
        self.buffer >>= width;
        self.count -= width;
        Some(value)
    }
}

enum Code {
    /// At the scale of a 16-bit sample.
    Difference(i16),
    Width(u32),
}

/// The next code of a sample that is `depth` bits deep, or `None` at the end of the data.
fn read_code(bits: &mut Bits, width: u32, depth: u32) -> Option<Code> {
    let value = bits.read(width)?;
    let top_bit = 1 << (width - 1);
    // A change never names the present width, so the numbers leave it out.
    let other_width =
        |index: u32| Code::Width(if index + 1 < width { index + 1 } else { index + 2 });
    if width <= 6 {
        if value == top_bit {
            return bits.read(depth.ilog2()).map(other_width);
        }
    } else if width <= depth {
        let first_change = top_bit - depth / 2;
        if (first_change..first_change + depth).contains(&value) {
            return Some(other_width(value - first_change));
        }
    } else if value & top_bit != 0 {
        return Some(Code::Width((value + 1) & 0xFF));
    }
    let spare_bits = 32 - width.min(depth);
    let difference = (value << spare_bits) as i32 >> spare_bits;
    Some(Code::Difference((difference << (16 - depth)) as i16))
}

/// Appends samples from one block, until `side` has `len` or the block runs out.
fn unpack_block(block: &[u8], layout: Layout, side: &mut Vec<i16>, len: usize) -> Result<()> {
    let depth = 8 * layout.point_bytes() as u32;
    let mut bits = Bits { bytes: block.iter(), buffer: 0, count: 0 };
    let mut width = depth + 1;
    let mut sum = 0i16;
    let mut sum_of_sums = 0i16;
    while side.len() < len {
        match read_code(&mut bits, width, depth) {
            None => break,
            Some(Code::Width(next)) if (1..=depth + 1).contains(&next) => width = next,
            Some(Code::Width(_)) => return Err("its compressed data is damaged".into()),
            Some(Code::Difference(difference)) => {
                sum = sum.wrapping_add(difference);
                sum_of_sums = sum_of_sums.wrapping_add(sum);
                side.push(if layout.coding == Coding::Delta { sum_of_sums } else { sum });
            }
        }
    }
    Ok(())
}

/// Unpacks as much of a sample as there is at the start of `data`.
pub fn read(mut data: &[u8], layout: Layout, allowance: &mut Allowance) -> Result<Pcm> {
    let mut sides = vec![Vec::new(); layout.side_count()];
    for side in &mut sides {
        while side.len() < layout.len
            && let Some((&size, rest)) = data.split_first_chunk()
        {
            let (block, rest) = rest.split_at(rest.len().min(u16::from_le_bytes(size).into()));
            data = rest;
            let block_len = (layout.len - side.len()).min(BLOCK_BYTES / layout.point_bytes());
            allowance.spend(block_len.max(block.len()))?;
            let len = side.len() + block_len;
            unpack_block(block, layout, side, len)?;
            if side.len() < len && !data.is_empty() {
                return Err("a block of its compressed data ends early".into());
            }
        }
    }
    let len = sides[0].len();
    for side in &mut sides {
        side.resize(len, 0);
    }
    Ok(Pcm { sides, is_16_bit: layout.is_16_bit })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Unpacks 8-bit samples from values, each with its width.
    fn unpack(codes: &[(u128, u32)], len: usize, coding: Coding) -> Result<Vec<i16>> {
        let bits = codes.iter().rev().fold(0, |bits, (value, width)| bits << width | value);
        let data = [&[16, 0][..], &u128::to_le_bytes(bits)].concat();
        let layout = Layout { len, is_16_bit: false, is_stereo: false, coding };
        let pcm = read(&data, layout, &mut Allowance::new())?;
        Ok(pcm.sides[0].iter().map(|sample| sample / 256).collect())
    }

    #[test]
    fn each_range_of_widths_announces_the_next() {
        let to_7_bits = (0x106, 9);
        let to_3_bits = (60 + 2, 7);
        let to_9_bits = [(4, 3), (7, 3)];
        let codes = [
            (10, 9),
            to_7_bits,
            (0x7F, 7),
            to_3_bits,
            (3, 3),
            to_9_bits[0],
            to_9_bits[1],
            (0xFE, 9),
        ];
        assert_eq!(unpack(&codes, 4, Coding::Signed).unwrap(), [10, 9, 12, 10]);
        assert_eq!(unpack(&codes, 4, Coding::Delta).unwrap(), [10, 19, 31, 41]);
    }

    #[test]
    fn an_impossible_width_is_an_error() {
        assert!(unpack(&[(0x120, 9)], 1, Coding::Signed).is_err());
    }
}
