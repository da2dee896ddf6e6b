//! The uncompressed sample layouts of WAV, AIFF and Macintosh sounds.

use crate::base::problem::{Problem, Result};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Number {
    Signed,
    Unsigned,
    Float,
    MuLaw,
    ALaw,
}

#[derive(Clone, Copy)]
pub struct Layout {
    pub number: Number,
    pub bytes: usize,
    pub big_endian: bool,
    pub channels: usize,
}

impl Layout {
    /// Each channel's samples. Part of a frame at the end is dropped.
    pub fn decode(self, data: &[u8], max_samples: usize) -> Result<Vec<Vec<f32>>> {
        let is_known = if self.number == Number::Float {
            matches!(self.bytes, 4 | 8)
        } else {
            (1..=4).contains(&self.bytes)
        };
        if !is_known || !(1..=64).contains(&self.channels) {
            let problem =
                Problem::new(format!("has {} channels of {} bits", self.channels, 8 * self.bytes));
            return Err(problem.help("save it as 16-bit mono"));
        }
        check_len(data.len() / self.bytes, max_samples)?;
        let channel = |index: usize| {
            let frames = data.chunks_exact(self.bytes * self.channels);
            frames.map(|frame| self.sample(&frame[index * self.bytes..][..self.bytes])).collect()
        };
        Ok((0..self.channels).map(channel).collect())
    }

    fn sample(self, bytes: &[u8]) -> f32 {
        let append = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
        let bits = if self.big_endian {
            bytes.iter().fold(0, append)
        } else {
            bytes.iter().rfold(0, append)
        };
        let top = (bits << (64 - 8 * self.bytes) >> 32) as i32;
        let sample = match self.number {
            Number::Signed => top as f32 / 65536.0,
            Number::Unsigned => (top ^ i32::MIN) as f32 / 65536.0,
            Number::Float if self.bytes == 4 => f32::from_bits(bits as u32) * 32768.0,
            Number::Float => f64::from_bits(bits) as f32 * 32768.0,
            Number::MuLaw => {
                let (byte, exponent, mantissa) = split_companded(!bits);
                (4 * (((2 * mantissa + 33) << exponent) - 33) * if byte >= 128 { -1 } else { 1 })
                    as f32
            }
            Number::ALaw => {
                let (byte, exponent, mantissa) = split_companded(bits ^ 0x55);
                let magnitude = if exponent == 0 {
                    8 * (2 * mantissa + 1)
                } else {
                    (4 * (2 * mantissa + 33)) << exponent
                };
                (magnitude * if byte >= 128 { 1 } else { -1 }) as f32
            }
        };
        if sample.is_finite() { sample.clamp(-1e6, 1e6) } else { 0.0 }
    }
}

fn split_companded(bits: u64) -> (i32, i32, i32) {
    let byte = i32::from(bits as u8);
    (byte, byte >> 4 & 7, byte & 15)
}

pub fn check_len(samples: usize, max_samples: usize) -> Result<()> {
    if samples > max_samples {
        return Err(Problem::new(format!("is over the limit of {max_samples} samples"))
            .help("shorten it or lower its rate"));
    }
    Ok(())
}
