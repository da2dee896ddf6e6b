//! A channel's volume, as its register holds it.

use crate::engine::math::{MULTIPLIER, QUIETEST, divider_shift};
use crate::hint::rarely;

/// The bits of the [`Amplitude`] for each tenth of a decibel below full level.
static AMPLITUDES: [u16; MULTIPLIER.len()] = {
    let mut table = [0; _];
    let mut below = 0;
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

    const DIVIDER_FIELD: u16 = 0x300;

    #[inline(always)]
    const fn new(multiplier: u32, shift: u32) -> Self {
        // The field counts 0, 1, 2, 3 for shifts of 0, 1, 2, 4.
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
    pub(crate) fn above_quietest(level: i32) -> Option<Self> {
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
    pub(crate) const fn rank(self) -> u16 {
        self.0 ^ Self::DIVIDER_FIELD
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranks_sort_as_loudness_does() {
        let of_levels = (QUIETEST - 1..=1).map(Amplitude::from_level);
        let mut all: Vec<_> = of_levels.chain((0..=4096).map(Amplitude::from_loudness)).collect();
        all.sort_by_key(|amplitude| amplitude.rank());
        assert_eq!((all[0].rank(), all[0].loudness()), (0, 0));
        for pair in all.windows(2) {
            let by_rank = pair[0].rank().cmp(&pair[1].rank());
            assert_eq!(by_rank, pair[0].loudness().cmp(&pair[1].loudness()), "{pair:?}");
        }
    }

    #[test]
    fn levels_past_either_end_are_held_there() {
        assert_eq!(Amplitude::from_level(60), Amplitude::FULL);
        assert_eq!(Amplitude::from_level(i32::MIN).loudness(), 0);
    }
}
