//! From pitch to a channel's period, and sweeps of pitch.

use super::arithmetic::divide;
use super::tables::{OCTAVE, PITCH_FRACTION};
use crate::hint::rarely;

/// The period at which a square wave is middle C.
pub const SQUARE_PERIOD: u16 = 8006;

/// The period that sounds `pitch` 64ths of a semitone above `base`.
#[inline(always)]
pub fn period(base: u16, pitch: i32) -> u16 {
    const SPAN: u32 = 16;
    // Sixteen octaves either way is past both ends of the register for any base.
    const LOWEST: u32 = 2 * SPAN * OCTAVE as u32;
    let lowered = (SPAN * OCTAVE as u32).wrapping_sub(pitch as u32);
    // Division by 768, exact in that range.
    let octave = (lowered >> 8).wrapping_mul(171) >> 9;
    let within = lowered.wrapping_sub(octave.wrapping_mul(OCTAVE as u32)) as usize;
    let (..LOWEST, Some(&fraction)) = (lowered, PITCH_FRACTION.get(within)) else {
        rarely();
        return if pitch > 0 || base == 0 { 16 } else { u16::MAX };
    };
    let base = u32::from(base);
    let fraction = base * u32::from(fraction);
    // Whole part and fraction shift apart, because their sum would need 33 bits.
    let period = if octave <= SPAN {
        (base + (fraction >> 16)) >> (SPAN - octave)
    } else {
        (base << (octave - SPAN)) + (fraction >> (2 * SPAN - octave))
    };
    period.clamp(16, 0xFFFF) as u16
}

/// A pitch that falls to zero in a straight line: amount × (length - position) / length.
///
/// Quotient and remainder are stepped, so that it divides only once, and in 32 bits.
#[derive(Clone, Copy)]
pub struct Sweep {
    length: u32,
    remainder: u32,
    remainder_step: u16,
    quotient_step: u16,
    pitch: i32,
}

impl Sweep {
    pub const NONE: Self =
        Self { length: 0, remainder: 0, remainder_step: 0, quotient_step: 0, pitch: 0 };

    pub fn new(amount: i16, length: u32) -> Self {
        if length == 0 {
            return Self::NONE;
        }
        let (quotient, remainder) = divide(amount.unsigned_abs().into(), length);
        Self {
            length,
            remainder: 0,
            remainder_step: remainder as u16,
            quotient_step: quotient as u16,
            pitch: amount.into(),
        }
    }

    /// Once this is zero it stays so.
    #[inline(always)]
    pub fn pitch(&self) -> i32 {
        self.pitch
    }

    pub fn advance(&mut self) {
        let mut fall = i32::from(self.quotient_step);
        if self.remainder < u32::from(self.remainder_step) {
            self.remainder += self.length;
            fall += 1;
        }
        self.remainder -= u32::from(self.remainder_step);
        self.pitch -= fall * self.pitch.signum();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn period_follows_the_formula_in_wide_arithmetic() {
        for base in [1u16, 16, 523, 8006, 65535] {
            for pitch in (-11_500i32..14_000).step_by(7) {
                let (octave, within) = ((-pitch).div_euclid(768), (-pitch).rem_euclid(768));
                let product = u128::from(base) * (65536 + PITCH_FRACTION[within as usize] as u128);
                let expected = ((product << 32) >> (48 - octave)).clamp(16, 65535);
                assert_eq!(u128::from(period(base, pitch)), expected, "{base} {pitch}");
            }
        }
    }

    #[test]
    fn sweep_equals_the_truncated_quotient() {
        for (amount, length) in [(768, 5), (-768, 1000), (i16::MIN, 77), (3, 300_000), (1, 1)] {
            let mut sweep = Sweep::new(amount, length);
            for left in (0..=i64::from(length)).rev() {
                assert_eq!(i64::from(sweep.pitch()), i64::from(amount) * left / i64::from(length));
                sweep.advance();
            }
        }
    }
}
