//! The retail driver's linear congruential generator.

/// The generator that every random choice draws from. It is also drawn from once a tick.
pub struct Random(u32);

impl Random {
    /// As a new engine has it.
    pub const SEED: Self = Self(0x1234_5678);

    /// The next 16 bits.
    #[inline(always)]
    pub fn draw(&mut self) -> u32 {
        self.0 = self.0.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        self.0 >> 16
    }

    /// From `low` to `high`, both included. Each must fit 16 bits, and they may be swapped.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn between(&mut self, low: i32, high: i32) -> i32 {
        let span = high - low + 1;
        // The signed product would need 33 bits, so its magnitude is worked out alone.
        let product = self.draw() * span.unsigned_abs();
        if span < 0 { low - product.div_ceil(1 << 16) as i32 } else { low + (product >> 16) as i32 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_range_is_scaled_and_rounded_down_whichever_way_it_runs() {
        for (low, high) in [(0, 9), (-32768, 32767), (32767, -32768), (10, 2), (5, 4)] {
            let mut random = Random::SEED;
            let mut twin = Random::SEED;
            for _ in 0..100 {
                let expected = low + ((i64::from(twin.draw()) * (high - low + 1)) >> 16);
                assert_eq!(i64::from(random.between(low as i32, high as i32)), expected);
            }
        }
    }
}
