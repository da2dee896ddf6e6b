//! What the game sets on any playing sound.

use super::arithmetic::divide_signed;
use super::tables::PLAIN_LEVEL;
use crate::{Pan, Pitch, Ticks, Volume};
use fixed::types::I16F16;

/// A change of loudness in tenths of a decibel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Level(pub i16);

impl Level {
    /// The level of a linear volume.
    #[inline(always)]
    pub fn of(volume: Volume) -> Self {
        Self(PLAIN_LEVEL[usize::from(volume.get())])
    }

    /// Both changes together.
    #[inline(always)]
    pub fn and(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

#[derive(Clone, Copy)]
pub struct Controls {
    /// The fade's present value, on the scale of [`Volume`].
    fade: I16F16,
    fade_step: I16F16,
    fade_ticks_left: u32,
    pub level: Level,
    pub pitch: Pitch,
    pub pan: Pan,
    pub stops_after_fade: bool,
}

impl Controls {
    pub const NEUTRAL: Self = Self {
        fade: I16F16::const_from_int(127),
        fade_step: I16F16::ZERO,
        fade_ticks_left: 0,
        level: Level(0),
        pitch: Pitch(0),
        pan: Pan::CENTRE,
        stops_after_fade: false,
    };

    /// The volume and the fade together, in tenths of a decibel.
    #[inline(always)]
    pub fn fader(&self) -> i32 {
        let fade = Volume::new((self.fade + I16F16::ONE / 2).wrapping_to_num());
        i32::from(self.level.0) + i32::from(Level::of(fade).0)
    }

    pub fn start_fade(&mut self, target: Volume, time: Ticks) {
        // Over longer times the steps' rounding would add up to a whole volume unit.
        const LONGEST: u32 = 1 << 15;
        let target = I16F16::from_num(target.get());
        self.fade_ticks_left = time.0.min(LONGEST);
        self.fade_step =
            I16F16::from_bits(divide_signed((target - self.fade).to_bits(), self.fade_ticks_left));
        if time.0 == 0 {
            self.fade = target;
        }
    }

    /// One tick; says whether the fade is over.
    pub fn advance_fade(&mut self) -> bool {
        if self.fade_ticks_left != 0 {
            self.fade += self.fade_step;
            self.fade_ticks_left -= 1;
        }
        self.fade_ticks_left == 0
    }
}
