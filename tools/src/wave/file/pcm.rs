//! The uncompressed sample layouts of WAV, AIFF and Macintosh sounds.

use crate::base::problem::{Problem, Result};
use crate::wave::audio::FULL_SCALE;
use audio_codec_algorithms::{decode_alaw, decode_ulaw};

const MOST_CHANNELS: usize = 64;
/// Floats may go far over full scale, but not so far that sums of them overflow.
const LOUDEST_SAMPLE: f32 = 1e6;

/// How the bits of a sample are to be read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Number {
    Signed,
    Unsigned,
    Float,
    MuLaw,
    ALaw,
}

/// Frames of one sample for each channel.
#[derive(Clone, Copy)]
pub struct Layout {
    pub number: Number,
    /// In one sample.
    pub bytes: usize,
    pub big_endian: bool,
    pub channels: usize,
}

impl Layout {
    /// Each channel's samples. Part of a frame at the end is dropped.
    pub fn decode(self, data: &[u8], max_samples: usize) -> Result<Vec<Vec<f32>>> {
        self.check()?;
        check_len(data.len() / self.bytes, max_samples)?;
        let channel = |index: usize| {
            let place = index * self.bytes..(index + 1) * self.bytes;
            let frames = data.chunks_exact(self.bytes * self.channels);
            frames.map(|frame| self.sample(&frame[place.clone()])).collect()
        };
        Ok((0..self.channels).map(channel).collect())
    }

    /// Fails if there is no such layout.
    pub fn check(self) -> Result<()> {
        let is_known_width = match self.number {
            Number::Float => matches!(self.bytes, 4 | 8),
            _ => (1..=4).contains(&self.bytes),
        };
        if is_known_width && (1..=MOST_CHANNELS).contains(&self.channels) {
            return Ok(());
        }
        let message = format!("has {} channels of {} bits", self.channels, 8 * self.bytes);
        Err(Problem::new(message).help("save it as 16-bit mono"))
    }

    fn sample(self, bytes: &[u8]) -> f32 {
        let append = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
        let bits = if self.big_endian {
            bytes.iter().fold(0, append)
        } else {
            bytes.iter().rfold(0, append)
        };
        // An integer of any width is read as the top of one of 32 bits.
        let widened = (bits << (64 - 8 * self.bytes) >> 32) as i32;
        let sample = match self.number {
            Number::Signed => widened as f32 / 65536.0,
            Number::Unsigned => (widened ^ i32::MIN) as f32 / 65536.0,
            Number::Float if self.bytes == 4 => f32::from_bits(bits as u32) * FULL_SCALE,
            Number::Float => f64::from_bits(bits) as f32 * FULL_SCALE,
            Number::MuLaw => decode_ulaw(bits as u8).into(),
            Number::ALaw => decode_alaw(bits as u8).into(),
        };
        if sample.is_finite() { sample.clamp(-LOUDEST_SAMPLE, LOUDEST_SAMPLE) } else { 0.0 }
    }
}

/// Refuses a sound that is too long, before memory is taken for it.
pub fn check_len(samples: usize, max_samples: usize) -> Result<()> {
    if samples > max_samples {
        let problem = Problem::new(format!("is over the limit of {max_samples} samples"));
        return Err(problem.help("shorten it or lower its rate"));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample(number: Number, little_endian: &[u8]) -> f32 {
        let layout = Layout { number, bytes: little_endian.len(), big_endian: false, channels: 1 };
        layout.decode(little_endian, 1).unwrap()[0][0]
    }

    #[test]
    fn every_kind_of_number_comes_out_on_the_scale_of_16_bits() {
        assert_eq!(sample(Number::Unsigned, &[0x40]), -16384.0);
        assert_eq!(sample(Number::Signed, &[0x80, 0x00, 0xC0]), -16383.5);
        assert_eq!(sample(Number::Float, &0.5f32.to_le_bytes()), 16384.0);
        assert_eq!(sample(Number::Float, &f64::NAN.to_le_bytes()), 0.0);
        assert_eq!(sample(Number::MuLaw, &[0x00]), -32124.0);
        assert_eq!(sample(Number::ALaw, &[0xAA]), 32256.0);
    }
}
