//! The numbers of the voices that the mixer plays.

use crate::engine::math::Member;

/// One of the voices that the ARM7 mixes by itself, in place of a hardware channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SoftwareVoice(u8);

impl SoftwareVoice {
    /// How many there are.
    pub const COUNT: usize = 16;

    /// Takes the low four bits of `number`.
    #[inline(always)]
    pub const fn new(number: usize) -> Self {
        Self((number % Self::COUNT) as u8)
    }

    /// 0 to 15.
    #[inline(always)]
    pub const fn index(self) -> usize {
        self.0 as usize % Self::COUNT
    }
}

impl Member for SoftwareVoice {
    #[inline(always)]
    fn from_index(index: usize) -> Self {
        Self::new(index)
    }

    #[inline(always)]
    fn index(self) -> usize {
        self.index()
    }
}
