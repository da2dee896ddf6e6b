//! Fixed point with 56 bits of fraction, in which the tables are worked out while compiling.
//!
//! `const` code has no logarithms or powers, and none of this reaches the console.

const FRACTION_BITS: u32 = 56;
pub const ONE: u128 = 1 << FRACTION_BITS;
pub const PI: u128 = fixed::consts::PI.to_bits() >> (126 - FRACTION_BITS);

pub const fn multiply(left: u128, right: u128) -> u128 {
    (left * right) >> FRACTION_BITS
}

/// The nearest whole number.
pub const fn round(value: u128) -> u128 {
    (value + ONE / 2) >> FRACTION_BITS
}

/// The `degree`th root of `value`, by bisection. It must lie below 2.
pub const fn root(value: u128, degree: u32) -> u128 {
    let mut low = 0;
    let mut high = 2 * ONE;
    while high - low > 1 {
        let middle = (low + high) / 2;
        let mut power = ONE;
        let mut count = 0;
        while count < degree && power <= 4 * ONE {
            power = multiply(power, middle);
            count += 1;
        }
        if power > value {
            high = middle;
        } else {
            low = middle;
        }
    }
    low
}

/// The Taylor series, for angles from 0 to pi.
pub const fn sine(angle: u128) -> u128 {
    let mut added = 0u128;
    let mut subtracted = 0u128;
    let mut term = angle;
    let mut order = 1;
    while term > 0 {
        if order % 4 == 1 {
            added += term;
        } else {
            subtracted += term;
        }
        term = multiply(multiply(term, angle), angle) / ((order + 1) * (order + 2));
        order += 2;
    }
    added.saturating_sub(subtracted)
}
