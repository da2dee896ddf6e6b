//! A pitch sweep, as portamento and `sweep_pitch` make.

use super::divide::divide;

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

    /// Starts at `amount`, and reaches zero after `length` calls of [`Self::advance`].
    #[inline(always)]
    pub fn new(amount: i16, length: u32) -> Self {
        let step = divide(amount.unsigned_abs().into(), length);
        Self {
            length,
            remainder: 0,
            remainder_step: step.remainder as u16,
            quotient_step: step.quotient as u16,
            pitch: if length == 0 { 0 } else { amount.into() },
        }
    }

    /// Once this is zero it stays so.
    #[inline(always)]
    pub fn pitch(&self) -> i16 {
        self.pitch as i16
    }

    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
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
    fn sweep_equals_the_truncated_quotient() {
        for (amount, length) in [(768, 5), (-768, 1000), (i16::MIN, 77), (3, 300_000), (1, 1)] {
            let mut sweep = Sweep::new(amount, length);
            for left in (0..=i64::from(length)).rev() {
                assert_eq!(i64::from(sweep.pitch()), i64::from(amount) * left / i64::from(length));
                sweep.advance();
            }
        }
    }

    #[test]
    fn a_sweep_of_no_length_is_over_at_once() {
        let mut sweep = Sweep::new(768, 0);
        assert_eq!(sweep.pitch(), 0);
        sweep.advance();
        assert_eq!(sweep.pitch(), 0);
    }
}
