//! Curves, by which the key, the velocity or the mod wheel scales part of a shape.

use crate::engine::budget::cost;
use crate::format::extension::{Extension, MAX_CURVES, Shape, UNIT_FACTOR, source};

/// The two low bits of a curve's offset say what it reads.
const SOURCE_MASK: u32 = 3;
/// Holding each product to this keeps the next one within 32 bits.
const LARGEST_PRODUCT: i32 = 0xFFFF;

/// What a note's curves read, each from 0 to 127.
#[derive(Clone, Copy)]
pub struct Sources {
    pub key: u8,
    pub velocity: u8,
    pub wheel: u8,
    pub split: u8,
}

/// The values of a note's curves, of [`UNIT_FACTOR`].
#[derive(Clone, Copy)]
pub struct Factors([i16; MAX_CURVES]);

impl Factors {
    pub const ZERO: Self = Self([0; MAX_CURVES]);

    /// Looks up every curve of `shape`.
    #[inline(always)]
    pub fn look_up(&mut self, extension: Extension, shape: &Shape, sources: Sources) {
        let mut values = [0; 4];
        values[source::KEY as usize] = sources.key;
        values[source::VELOCITY as usize] = sources.velocity;
        values[source::WHEEL as usize] = sources.wheel;
        values[source::SPLIT as usize] = sources.split;
        for (factor, &curve) in self.0.iter_mut().zip(&shape.curves) {
            if curve != 0 {
                *factor = read(extension, curve, values[(curve & SOURCE_MASK) as usize]);
            }
        }
    }

    /// Looks up again the curves that read the wheel.
    #[inline(always)]
    pub fn turn_wheel(&mut self, extension: Extension, shape: &Shape, wheel: u8) {
        for (factor, &curve) in self.0.iter_mut().zip(&shape.curves) {
            if curve & SOURCE_MASK == source::WHEEL {
                *factor = read(extension, curve, wheel);
            }
        }
    }

    /// `value` times each factor whose bit is set in `curves`.
    #[inline(always)]
    pub fn scale(&self, value: i32, curves: u8) -> i32 {
        if curves == 0 { value } else { self.scale_by_each(value, curves) }
    }

    /// The sum of the values whose bit is set in `curves`.
    #[inline(never)]
    pub fn sum(&self, mut curves: u8) -> i32 {
        let mut values = self.0.iter();
        let mut sum = 0;
        while curves != 0
            && let Some(&value) = values.next()
        {
            sum += i32::from(value) * i32::from(curves & 1);
            curves >>= 1;
        }
        sum
    }

    #[inline(never)]
    fn scale_by_each(&self, mut value: i32, mut curves: u8) -> i32 {
        for &factor in &self.0 {
            if curves & 1 != 0 {
                value = value.wrapping_mul(factor.into()) / UNIT_FACTOR;
                value = value.clamp(-LARGEST_PRODUCT, LARGEST_PRODUCT);
            }
            curves >>= 1;
            if curves == 0 {
                return value;
            }
        }
        // A curve that the shape cannot have counts as zero.
        0
    }
}

/// What it takes from the budget to [scale](Factors::scale) by two sets of curves.
#[inline(always)]
pub fn cost(first: u8, second: u8) -> i32 {
    // Scaling looks at every curve up to the last of the set.
    let mut curves = first | second;
    let mut cycles = 0;
    while curves != 0 {
        cycles += 2 * cost::CURVE;
        curves >>= 1;
    }
    cycles
}

#[inline(always)]
fn read(extension: Extension, curve: u32, input: u8) -> i16 {
    extension.value(curve & !SOURCE_MASK, input.min(127).into()).unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_is_scaled_by_the_chosen_curves_only() {
        let factors = Factors([128, 512, -256, 0, i16::MAX, i16::MAX]);
        assert_eq!(factors.scale(1000, 0), 1000);
        assert_eq!(factors.scale(1000, 0b101), -500);
        assert_eq!(factors.scale(1000, 0b11_0000), LARGEST_PRODUCT);
        assert_eq!(factors.scale(1000, 0b100_0001), 0);
    }
}
