//! All that the engine knows of the machine it plays on.

use super::tables::{MULTIPLIER, QUIETEST, divider_shift};
use crate::format::wave::Coding;
use crate::hint::rarely;
use crate::{Channel, Region};

/// The sound channels and the memory they read: the ARM7's registers, or a model of them.
///
/// Methods take `&self` because registers change under everyone's feet anyway.
pub trait Hardware {
    /// The bytes of `region`, or none if there is no such memory.
    fn memory(&self, region: Region) -> &[u8];
    /// Stops a channel and sets it up for a new sound.
    fn load(&self, channel: Channel, waveform: &Waveform, output: Output);
    /// Starts a loaded channel.
    fn start(&self, channel: Channel);
    /// Stops a channel.
    fn stop(&self, channel: Channel);
    /// Changes a channel's volume.
    fn set_amplitude(&self, channel: Channel, amplitude: Amplitude);
    /// Changes a channel's sample rate to [`CHANNEL_HZ`](crate::CHANNEL_HZ) / `period`.
    fn set_period(&self, channel: Channel, period: u16);
    /// Changes a channel's pan: 0 is left, 127 right.
    fn set_pan(&self, channel: Channel, pan: u8);
    /// Makes a looping channel play on to `body_words` after its loop point, then stop.
    fn leave_loop(&self, channel: Channel, body_words: u32);
    /// Whether a started channel is still playing.
    fn is_busy(&self, channel: Channel) -> bool;
}

/// What a channel generates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Waveform {
    /// Samples from memory.
    Samples(Samples),
    /// A square wave that is high for `duty` + 1 eighths of its cycle.
    Square {
        /// 0 to 7.
        duty: u8,
    },
    /// Noise.
    Noise,
}

/// Sample data as a channel reads it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Samples {
    /// The address of the first word.
    pub address: u32,
    /// Words from the loop point to the end.
    pub body_words: u32,
    /// Words before the loop point.
    pub lead_words: u16,
    /// How they are stored.
    pub coding: Coding,
    /// Whether the body repeats.
    pub looped: bool,
}

impl Samples {
    /// A buffer of PCM16 that plays round and round.
    pub const fn ring(buffer: Region) -> Self {
        Self {
            address: buffer.start,
            body_words: buffer.len / 4,
            lead_words: 0,
            coding: Coding::Pcm16,
            looped: true,
        }
    }
}

/// The settings of a channel that can change while it plays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Output {
    /// Volume.
    pub amplitude: Amplitude,
    /// Channel clock cycles in a sample.
    pub period: u16,
    /// 0 is left, 127 right.
    pub pan: u8,
}

/// The bits of the [`Amplitude`] for each tenth of a decibel below full level.
static AMPLITUDES: [u16; MULTIPLIER.len()] = {
    let (mut table, mut below) = ([0; _], 0);
    while below < table.len() {
        table[below] = Amplitude::new(MULTIPLIER[below] as u32, divider_shift(below as u32)).0;
        below += 1;
    }
    table
};

/// A multiplier and a divider, packed as in the low half of SOUNDxCNT.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Amplitude(u16);

impl Amplitude {
    /// No sound.
    pub const SILENT: Self = Self(0);
    /// Unchanged samples.
    pub const FULL: Self = Self(127);

    #[inline(always)]
    const fn new(multiplier: u32, shift: u32) -> Self {
        let divider = shift - (shift >> 2);
        Self((multiplier | divider << 8) as u16)
    }

    /// An undivided multiplier of 0 to 127.
    pub const fn linear(multiplier: u8) -> Self {
        Self(multiplier as u16 & 127)
    }

    /// For a level in tenths of a decibel.
    #[inline(always)]
    pub fn from_level(level: i32) -> Self {
        let bound = if level > 0 { Self::FULL } else { Self(AMPLITUDES[-QUIETEST as usize]) };
        Self::above_quietest(level).unwrap_or(bound)
    }

    /// For the usual level, which is above the quietest and at most full.
    #[inline(always)]
    pub(super) fn above_quietest(level: i32) -> Option<Self> {
        let below = level.wrapping_neg() as usize;
        if below >= -QUIETEST as usize {
            rarely();
            return None;
        }
        Some(Self(AMPLITUDES[below]))
    }

    /// The finest setting for a loudness, in 2048ths.
    #[inline(always)]
    pub fn from_loudness(loudness: u32) -> Self {
        let shift = match loudness {
            0..128 => 4,
            128..512 => 2,
            512..1024 => 1,
            _ => 0,
        };
        Self::new((loudness >> (4 - shift)).min(127), shift)
    }

    /// The register's low half.
    #[inline(always)]
    pub const fn bits(self) -> u16 {
        self.0
    }

    /// 0 to 127.
    #[inline(always)]
    pub const fn multiplier(self) -> u8 {
        self.0 as u8
    }

    /// By how many bits the samples are divided: 0, 1, 2 or 4.
    #[inline(always)]
    pub const fn shift(self) -> u32 {
        let divider = self.0 as u32 >> 8;
        divider + ((divider + 1) >> 2)
    }

    /// Multiplier over divider, in 2048ths.
    #[inline(always)]
    pub const fn loudness(self) -> u32 {
        (self.multiplier() as u32) << 4 >> (self.shift() & 7)
    }

    /// Sorts as [`Self::loudness`] does, for less work. It holds for what levels and loudnesses
    /// give, since they use each divider for a range of its own.
    #[inline(always)]
    pub(super) const fn rank(self) -> u16 {
        self.0 ^ 0x300
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranks_sort_as_loudness_does() {
        let of_levels = (QUIETEST - 1..=1).map(Amplitude::from_level);
        let all: Vec<_> = of_levels.chain((0..=4096).map(Amplitude::from_loudness)).collect();
        for a in &all {
            assert_eq!(a.rank() == 0, a.loudness() == 0, "{a:?}");
            for b in &all {
                assert_eq!(a.rank().cmp(&b.rank()), a.loudness().cmp(&b.loudness()), "{a:?} {b:?}");
            }
        }
    }
}
