//! Division, which the ARM7 cannot do in hardware.

/// The result of [`divide`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Division {
    pub quotient: u32,
    pub remainder: u32,
}

/// Long division. A divisor of 0 counts as 1.
///
/// This loop is a fraction of the size of the compiler's routine, and takes one turn for each four
/// bits of the quotient, which here is small.
#[inline(never)]
pub fn divide(dividend: u32, divisor: u32) -> Division {
    let divisor = divisor.max(1);
    let mut shift = 0;
    while dividend >> shift >> 4 >= divisor {
        shift += 4;
    }
    let mut shifted_divisor = divisor << shift;
    let mut result = Division { quotient: 0, remainder: dividend };
    loop {
        result.quotient <<= 4;
        // The compiler would not unroll a loop over these.
        result.try_bit(shifted_divisor, 3);
        result.try_bit(shifted_divisor, 2);
        result.try_bit(shifted_divisor, 1);
        result.try_bit(shifted_divisor, 0);
        if shifted_divisor == divisor {
            return result;
        }
        shifted_divisor >>= 4;
    }
}

impl Division {
    /// Sets one bit of the quotient if the remainder holds that many of `divisor`.
    #[inline(always)]
    fn try_bit(&mut self, divisor: u32, bit: u32) {
        if self.remainder >> bit >= divisor {
            self.remainder -= divisor << bit;
            self.quotient |= 1 << bit;
        }
    }
}

/// The quotient, rounded towards zero.
#[inline(always)]
pub fn divide_signed(dividend: i32, divisor: u32) -> i32 {
    let magnitude = divide(dividend.unsigned_abs(), divisor).quotient as i32;
    if dividend < 0 { magnitude.wrapping_neg() } else { magnitude }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn divide_agrees_with_the_operator() {
        let values = [1, 2, 3, 7, 255, 87_296, 0x7FFF_FFFF, 0x8000_0000, u32::MAX];
        for dividend in values {
            for divisor in values {
                let expected =
                    Division { quotient: dividend / divisor, remainder: dividend % divisor };
                assert_eq!(divide(dividend, divisor), expected);
            }
        }
    }

    #[test]
    fn dividing_by_zero_changes_nothing() {
        assert_eq!(divide(9, 0), Division { quotient: 9, remainder: 0 });
    }

    #[test]
    fn a_negative_quotient_is_rounded_towards_zero() {
        assert_eq!(divide_signed(-7, 2), -3);
        assert_eq!(divide_signed(i32::MIN, 1), i32::MIN);
    }
}
