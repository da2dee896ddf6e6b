//! From linear volumes to levels, which add where volumes would multiply.

use super::tables::{PLAIN_LEVEL, SQUARED_LEVEL};
use crate::units::Volume;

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

/// The level of a value that counts squared, as velocities, sustains and track volumes do.
/// Anything above 127 counts as 127.
#[inline(always)]
pub fn squared_level(value: u8) -> i16 {
    SQUARED_LEVEL[usize::from(value.min(127))]
}

/// The nearest value that fits 16 bits.
#[inline(always)]
pub fn saturate(value: i32) -> i16 {
    value.clamp(i16::MIN.into(), i16::MAX.into()) as i16
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn half_is_six_decibels_down_and_twelve_when_squared() {
        assert_eq!(Level::of(Volume::new(64)), Level(-60));
        assert_eq!(squared_level(64), -119);
        assert_eq!(squared_level(200), 0);
    }

    #[test]
    fn silence_stays_silent_whatever_is_added() {
        let silence = Level::of(Volume::MIN);
        assert_eq!(silence.and(silence), silence);
    }
}
