//! Where a sound plays.

use crate::engine::math::Member;

/// One of the 32 places for a playing sound. The first 16 hold sequences.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot(u8);

impl Slot {
    /// How many there are.
    pub const COUNT: usize = 32;
    /// How many hold sequences.
    pub const SEQUENCES: usize = 16;

    /// Takes the low five bits of `number`.
    #[inline(always)]
    pub const fn new(number: usize) -> Self {
        Self(number as u8 & 31)
    }

    /// 0 to 31.
    #[inline(always)]
    pub const fn index(self) -> usize {
        self.0 as usize & 31
    }

    /// Whether this is a place for a sequence.
    #[inline(always)]
    pub const fn holds_sequence(self) -> bool {
        self.index() < Self::SEQUENCES
    }
}

impl Member for Slot {
    #[inline(always)]
    fn from_index(index: usize) -> Self {
        Self::new(index)
    }

    #[inline(always)]
    fn index(self) -> usize {
        self.index()
    }
}
