//! The lookup tables, worked out from their formulas while compiling, in 56-bit fixed point.

/// The quietest level that a channel can play, in tenths of a decibel.
pub const QUIETEST: i32 = -723;
/// The level of a volume of 0.
pub const SILENT: i16 = i16::MIN;
/// Pitch units in an octave.
pub const OCTAVE: usize = 768;

/// `400 log10(v / 127)`: the level of a velocity or a track volume.
pub static SQUARED_LEVEL: [i16; 128] = {
    let mut table = level_table(400);
    // The original keeps velocity 1 just above the cut-off.
    table[1] = -722;
    table
};

/// `200 log10(v / 127)`: the level of a volume from the game or the archive.
pub static PLAIN_LEVEL: [i16; 128] = level_table(200);

/// `65536 (2^(i / 768) - 1)`.
pub static PITCH_FRACTION: [u16; OCTAVE] = {
    let ratio = root(2 * ONE, OCTAVE as u32);
    let mut table = [0; OCTAVE];
    let mut value = ONE;
    let mut index = 0;
    while index < OCTAVE {
        table[index] = round((value - ONE) << 16) as u16;
        value = multiply(value, ratio);
        index += 1;
    }
    table
};

/// The volume register's multiplier for each tenth of a decibel below full level.
pub const MULTIPLIER: [u8; 724] = {
    let ratio = root(ONE / 10, 200);
    let mut table = [0; 724];
    let mut value = ONE;
    let mut below = 0;
    while below < table.len() {
        let multiplier = round((value * 128) << divider_shift(below as u32));
        table[below] = match below {
            // A register value of 127 counts as 128, so the original rounds these down.
            1 | 61 | 121 => 126,
            _ if multiplier > 127 => 127,
            _ => multiplier as u8,
        };
        value = multiply(value, ratio);
        below += 1;
    }
    table
};

/// `127 sin(pi i / 64)`.
pub static SINE: [i8; 128] = {
    let pi = fixed::consts::PI.to_bits() >> (126 - FRACTION_BITS);
    let mut table = [0; 128];
    let mut index = 0;
    while index < 64 {
        table[index] = round(127 * sine(pi * index as u128 / 64)) as i8;
        table[index + 64] = -table[index];
        index += 1;
    }
    table
};

/// By how many bits the hardware divides a level that is `below` tenths of a decibel down.
#[inline(always)]
pub const fn divider_shift(below: u32) -> u32 {
    match below {
        0..=60 => 0,
        61..=120 => 1,
        121..=240 => 2,
        _ => 4,
    }
}

const FRACTION_BITS: u32 = 56;
const ONE: u128 = 1 << FRACTION_BITS;

const fn multiply(a: u128, b: u128) -> u128 {
    (a * b) >> FRACTION_BITS
}

const fn round(value: u128) -> u128 {
    (value + ONE / 2) >> FRACTION_BITS
}

/// The `degree`th root of `value`, by bisection. It must lie below 2.
const fn root(value: u128, degree: u32) -> u128 {
    let (mut low, mut high) = (0, 2 * ONE);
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

/// `scale log10(v / 127)`, rounded by walking down the boundaries between whole results.
const fn level_table(scale: u32) -> [i16; 128] {
    let half_step = root(ONE / 10, 2 * scale);
    let mut table = [SILENT; 128];
    let (mut level, mut boundary) = (0, half_step);
    let mut value = 127;
    while value > 0 {
        while ONE * value as u128 / 127 < boundary {
            boundary = multiply(boundary, multiply(half_step, half_step));
            level -= 1;
        }
        table[value] = level;
        value -= 1;
    }
    table
}

/// The Taylor series, for angles from 0 to pi.
const fn sine(angle: u128) -> u128 {
    let (mut added, mut taken) = (0u128, 0u128);
    let (mut term, mut order) = (angle, 1);
    while term > 0 {
        if order % 4 == 1 {
            added += term;
        } else {
            taken += term;
        }
        term = multiply(multiply(term, angle), angle) / ((order + 1) * (order + 2));
        order += 2;
    }
    added.saturating_sub(taken)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tables_have_the_sums_of_the_originals() {
        assert_eq!(SQUARED_LEVEL[1..].iter().map(|&it| i32::from(it)).sum::<i32>(), -21361);
        assert_eq!(PITCH_FRACTION.iter().map(|&it| u32::from(it)).sum::<u32>(), 22_248_808);
        assert_eq!(MULTIPLIER.iter().map(|&it| u32::from(it)).sum::<u32>(), 30_610);
    }

    #[test]
    fn tables_agree_with_floating_point() {
        for index in 1..128 {
            let level = 200.0 * (index as f64 / 127.0).log10();
            assert_eq!(PLAIN_LEVEL[index], level.round() as i16);
            let sine = 127.0 * (core::f64::consts::PI * index as f64 / 64.0).sin();
            assert_eq!(SINE[index], sine.round() as i8);
        }
    }
}
