//! Division and random numbers.

/// Quotient and remainder. A divisor of 0 counts as 1.
///
/// The ARM7 cannot divide. This loop is a fraction of the size of the compiler's routine, and
/// takes one turn for each bit of the quotient, which here is small.
#[inline(never)]
pub fn divide(dividend: u32, divisor: u32) -> (u32, u32) {
    let (mut shifted, mut bit) = (divisor.max(1), 1u32);
    while shifted <= dividend >> 1 {
        shifted <<= 1;
        bit <<= 1;
    }
    let (mut quotient, mut remainder) = (0, dividend);
    while bit != 0 {
        if remainder >= shifted {
            remainder -= shifted;
            quotient |= bit;
        }
        shifted >>= 1;
        bit >>= 1;
    }
    (quotient, remainder)
}

/// The quotient, rounded towards zero.
pub fn divide_signed(dividend: i32, divisor: u32) -> i32 {
    let magnitude = divide(dividend.unsigned_abs(), divisor).0 as i32;
    if dividend < 0 { magnitude.wrapping_neg() } else { magnitude }
}

/// The generator that every random choice draws from.
pub struct Random(u32);

impl Random {
    pub const FIRST: Self = Self(0x1234_5678);

    /// The next 16 bits.
    #[inline(always)]
    pub fn draw(&mut self) -> u32 {
        self.0 = self.0.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        self.0 >> 16
    }

    /// From `low` to `high`, both included.
    pub fn between(&mut self, low: i32, high: i32) -> i32 {
        let (draw, span) = (self.draw(), high - low + 1);
        // Either product fits 32 bits, given operands of 16.
        let scaled = (draw * span.unsigned_abs()) >> 16;
        let rounds_down = span < 0 && (draw * span.unsigned_abs()) & 0xFFFF != 0;
        low + scaled as i32 * span.signum() - i32::from(rounds_down)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn divide_agrees_with_the_operator() {
        let values = [1, 2, 3, 7, 255, 87_296, 0x7FFF_FFFF, 0x8000_0000, u32::MAX];
        for (a, b) in values.iter().flat_map(|&a| values.map(|b| (a, b))) {
            assert_eq!(divide(a, b), (a / b, a % b));
        }
    }

    #[test]
    fn a_range_is_scaled_and_rounded_down_whichever_way_it_runs() {
        for (low, high) in [(0, 9), (-32768, 32767), (32767, -32768), (10, 2)] {
            let (mut random, mut twin) = (Random(7), Random(7));
            let expected = low + ((i64::from(twin.draw()) * (high - low + 1)) >> 16);
            assert_eq!(i64::from(random.between(low as i32, high as i32)), expected);
        }
    }
}
