//! From a pitch to a channel's period.

use super::tables::{OCTAVE, PITCH_FRACTION};
use crate::hint::rarely;

/// Pitch units in a semitone.
pub const SEMITONE: i32 = OCTAVE as i32 / 12;
/// The period at which a square wave is middle C.
pub const SQUARE_PERIOD: u16 = 8006;

const SHORTEST_PERIOD: u16 = 16;
/// Sixteen octaves either way is past both ends of the register for any base.
const OCTAVES_EACH_WAY: u32 = 16;
const HIGHEST_PITCH: u32 = OCTAVES_EACH_WAY * OCTAVE as u32;

/// The period that sounds `pitch` 64ths of a semitone above `base`.
#[inline(always)]
pub fn period(base: u16, pitch: i32) -> u16 {
    // Counting down from the highest pitch keeps everything unsigned.
    let below_highest = HIGHEST_PITCH.wrapping_sub(pitch as u32);
    // Division by 768, exact over the 32 octaves.
    let octave = (below_highest >> 8).wrapping_mul(171) >> 9;
    let within_octave = below_highest.wrapping_sub(octave.wrapping_mul(OCTAVE as u32));
    let is_in_range = below_highest < 2 * HIGHEST_PITCH;
    let (true, Some(&fraction)) = (is_in_range, PITCH_FRACTION.get(within_octave as usize)) else {
        rarely();
        return if pitch > 0 || base == 0 { SHORTEST_PERIOD } else { u16::MAX };
    };
    let whole = u32::from(base);
    let fraction = whole * u32::from(fraction);
    // Whole part and fraction shift apart, because their sum would need 33 bits.
    let period = if octave <= OCTAVES_EACH_WAY {
        (whole + (fraction >> 16)) >> (OCTAVES_EACH_WAY - octave)
    } else {
        (whole << (octave - OCTAVES_EACH_WAY)) + (fraction >> (2 * OCTAVES_EACH_WAY - octave))
    };
    period.clamp(SHORTEST_PERIOD.into(), u16::MAX.into()) as u16
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn period_follows_the_formula_in_wide_arithmetic() {
        for base in [1u16, 16, 523, 8006, 65535] {
            for pitch in (-11_500i32..14_000).step_by(7) {
                let octave = (-pitch).div_euclid(768);
                let fraction = PITCH_FRACTION[(-pitch).rem_euclid(768) as usize];
                let product = u128::from(base) * (65536 + u128::from(fraction));
                let expected = ((product << 32) >> (48 - octave)).clamp(16, 65535);
                assert_eq!(u128::from(period(base, pitch)), expected, "{base} {pitch}");
            }
        }
    }

    #[test]
    fn any_pitch_gives_a_period_that_a_channel_takes() {
        assert_eq!(period(1000, i32::MAX), SHORTEST_PERIOD);
        assert_eq!(period(1000, i32::MIN), u16::MAX);
    }
}
