//! Reads sample data, and keeps count of it: many headers can point at the same bytes.

use crate::base::problem::{Problem, Result};
use crate::import::tracker::limits;
use crate::import::tracker::module::{Defect, Pcm};

/// How a stored number gives a sample.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Coding {
    Signed,
    Unsigned,
    /// The difference from the sample before.
    Delta,
}

/// How a sample is stored. A stereo one has all of its left side first.
#[derive(Clone, Copy)]
pub struct Layout {
    /// Samples on each side.
    pub len: usize,
    pub is_16_bit: bool,
    pub is_stereo: bool,
    pub coding: Coding,
}

impl Layout {
    pub fn side_count(self) -> usize {
        1 + usize::from(self.is_stereo)
    }

    pub fn point_bytes(self) -> usize {
        1 + usize::from(self.is_16_bit)
    }

    /// What is wrong with a sample of this layout, of which `pcm` is all that the file held.
    pub fn defect(self, pcm: &Pcm) -> Option<Defect> {
        match pcm.len() {
            len if len >= self.len => None,
            0 => Some(Defect::Missing),
            _ => Some(Defect::Short),
        }
    }
}

/// The sample points that a module may still have.
pub struct Allowance(usize);

impl Allowance {
    pub fn new() -> Self {
        Self(limits::SAMPLE_POINTS)
    }

    pub fn spend(&mut self, points: usize) -> Result<()> {
        let over = || {
            let limit = limits::SAMPLE_POINTS >> 20;
            Problem::new(format!("the samples are over the limit of {limit} Mi points in all"))
        };
        self.0 = self.0.checked_sub(points).ok_or_else(over)?;
        Ok(())
    }
}

/// Reads as much of a sample as there is at the start of `data`.
pub fn read(data: &[u8], layout: Layout, allowance: &mut Allowance) -> Result<Pcm> {
    let side_bytes = layout.len.saturating_mul(layout.point_bytes()).max(1);
    let len = layout.len.min(data.len() / layout.point_bytes());
    allowance.spend(len * layout.side_count())?;
    let mut sides = Vec::new();
    for bytes in data.chunks(side_bytes).take(layout.side_count()) {
        let mut side = decode(bytes, layout);
        side.resize(len, 0);
        sides.push(side);
    }
    Ok(Pcm { sides, is_16_bit: layout.is_16_bit })
}

fn decode(bytes: &[u8], layout: Layout) -> Vec<i16> {
    let mut samples = Vec::with_capacity(bytes.len() / layout.point_bytes());
    let mut sample = 0i16;
    for point in bytes.chunks_exact(layout.point_bytes()) {
        let stored = match *point {
            [low, high] => i16::from_le_bytes([low, high]),
            _ => i16::from_le_bytes([0, point[0]]),
        };
        sample = match layout.coding {
            Coding::Signed => stored,
            Coding::Unsigned => stored ^ i16::MIN,
            Coding::Delta => sample.wrapping_add(stored),
        };
        samples.push(sample);
    }
    samples
}

/// The bytes that ModPlug's 4-bit packing takes for `len` samples.
pub fn nibble_packed_bytes(len: usize) -> usize {
    16 + len.div_ceil(2)
}

/// Reads ModPlug's 4-bit packing: a table of 16 differences, then a nibble for each sample.
pub fn read_nibble_packed(data: &[u8], len: usize, allowance: &mut Allowance) -> Result<Pcm> {
    let Some((table, codes)) = data.split_first_chunk::<16>() else { return Ok(Pcm::default()) };
    let nibbles = codes.iter().flat_map(|byte| [byte & 15, byte >> 4]).take(len);
    let differences: Vec<_> = nibbles.map(|nibble| table[usize::from(nibble)]).collect();
    let layout = Layout { len, is_16_bit: false, is_stereo: false, coding: Coding::Delta };
    read(&differences, layout, allowance)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sides(data: &[u8], len: usize, is_stereo: bool, coding: Coding) -> Vec<Vec<i16>> {
        let layout = Layout { len, is_16_bit: false, is_stereo, coding };
        read(data, layout, &mut Allowance::new()).unwrap().sides
    }

    #[test]
    fn each_coding_gives_signed_samples() {
        assert_eq!(sides(&[1, 255], 2, false, Coding::Signed), [[256, -256]]);
        assert_eq!(sides(&[129, 127], 2, false, Coding::Unsigned), [[256, -256]]);
        assert_eq!(sides(&[1, 254], 2, false, Coding::Delta), [[256, -256]]);
    }

    #[test]
    fn a_short_right_side_is_filled_with_silence() {
        assert_eq!(sides(&[1, 2, 3], 2, true, Coding::Signed), [[256, 512], [768, 0]]);
    }

    #[test]
    fn nibbles_choose_differences() {
        let mut data: Vec<u8> = (0..16).collect();
        data.extend([0x21, 0x03]);
        let pcm = read_nibble_packed(&data, 3, &mut Allowance::new()).unwrap();
        assert_eq!(pcm.sides, [[256, 768, 1536]]);
    }
}
