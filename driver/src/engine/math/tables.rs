//! The lookup tables, worked out from their formulas while compiling.

use super::fixed_point::{self, ONE, PI, multiply, root, round};

/// The quietest level that a channel can play, in tenths of a decibel.
pub const QUIETEST: i32 = -723;
/// The level of a volume of 0.
const SILENT: i16 = i16::MIN;
/// Pitch units in an octave.
pub const OCTAVE: usize = 768;

/// `400 log10(v / 127)`: the level of a velocity or a track volume.
pub static SQUARED_LEVEL: [i16; 128] = {
    let mut table = level_table(400);
    // The retail driver keeps velocity 1 just above the cut-off.
    table[1] = QUIETEST as i16 + 1;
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
pub const MULTIPLIER: [u8; (1 - QUIETEST) as usize] = {
    let ratio = root(ONE / 10, 200);
    let mut table = [0; _];
    let mut value = ONE;
    let mut below = 0;
    while below < table.len() {
        let multiplier = round((value * 128) << divider_shift(below as u32));
        table[below] = match below {
            // A register value of 127 counts as 128, so the retail driver rounds these down.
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
static SINE: [i8; 128] = {
    let mut table = [0; 128];
    let mut index = 0;
    while index < 64 {
        table[index] = round(127 * fixed_point::sine(PI * index as u128 / 64)) as i8;
        table[index + 64] = -table[index];
        index += 1;
    }
    table
};

/// From -127 to 127, for a phase whose whole cycle is 65536.
#[inline(always)]
pub fn sine(phase: u16) -> i32 {
    SINE[usize::from(phase >> 9)].into()
}

/// By how many bits the hardware divides a level that is `below` tenths of a decibel down.
pub const fn divider_shift(below: u32) -> u32 {
    match below {
        0..=60 => 0,
        61..=120 => 1,
        121..=240 => 2,
        _ => 4,
    }
}

/// `scale log10(v / 127)`, rounded by walking down the boundaries between whole results.
const fn level_table(scale: u32) -> [i16; 128] {
    let half_step = root(ONE / 10, 2 * scale);
    let mut table = [SILENT; 128];
    let mut level = 0;
    let mut boundary = half_step;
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

#[cfg(test)]
mod tests {
    use super::*;

    fn sum<T: Copy + Into<i32>>(table: &[T]) -> i32 {
        table.iter().map(|&entry| entry.into()).sum()
    }

    #[test]
    fn tables_have_the_sums_of_the_originals() {
        assert_eq!(sum(&SQUARED_LEVEL[1..]), -21361);
        assert_eq!(sum(&PITCH_FRACTION), 22_248_808);
        assert_eq!(sum(&MULTIPLIER), 30_610);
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
