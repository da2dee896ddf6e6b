//! A modulator: an LFO with an offset, under an envelope of its own.

use super::curves::{self, Factors};
use crate::engine::budget::cost;
use crate::engine::math::sine;
use crate::format::extension::{Modulator, contour};

/// A waveform's peak is 1 shifted by this.
const PEAK_SHIFT: u32 = 14;
const PEAK: i32 = 1 << PEAK_SHIFT;

/// Whether a modulator does anything for a note with these curves.
#[inline(always)]
pub fn is_audible(modulator: &Modulator, factors: &Factors) -> bool {
    modulator.offset != 0 || factors.scale(modulator.depth.into(), modulator.depth_curves) != 0
}

/// What a tick of it takes from the budget.
#[inline(always)]
pub fn cost(modulator: &Modulator) -> i32 {
    cost::MODULATOR + curves::cost(modulator.depth_curves, modulator.speed_curves)
}

/// This tick's offset and swing, before the envelope. It moves `phase` on.
#[inline(always)]
pub fn oscillate(modulator: &Modulator, factors: &Factors, phase: &mut u16) -> i32 {
    let depth = factors.scale(modulator.depth.into(), modulator.depth_curves);
    let swing = (depth * waveform(modulator.contour, *phase)) >> PEAK_SHIFT;
    let speed = factors.scale(modulator.speed.into(), modulator.speed_curves);
    *phase = phase.wrapping_add(speed as u16);
    i32::from(modulator.offset) + swing
}

/// One of the [`contour`]s, from -[`PEAK`] to [`PEAK`]. A whole cycle is 65536.
#[inline(always)]
fn waveform(shape: u8, phase: u16) -> i32 {
    let from_middle = i32::from(phase) - 0x8000;
    // Most are triangles, and a jump table would cost them more than this test.
    if shape == contour::TRIANGLE {
        return PEAK - from_middle.abs();
    }
    match shape {
        contour::RAMP => from_middle >> 1,
        contour::SQUARE if from_middle < 0 => -PEAK,
        contour::SQUARE => PEAK,
        _ => sine(phase) * (PEAK / 127),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_contour_has_its_shape() {
        let quarters = |shape| [0, 0x4000, 0x8000, 0xC000].map(|phase| waveform(shape, phase));
        assert_eq!(quarters(contour::TRIANGLE), [-PEAK, 0, PEAK, 0]);
        assert_eq!(quarters(contour::RAMP), [-PEAK, -PEAK / 2, 0, PEAK / 2]);
        assert_eq!(quarters(contour::SQUARE), [-PEAK, -PEAK, PEAK, PEAK]);
        assert_eq!(quarters(contour::SINE), [0, PEAK - 1, 0, 1 - PEAK]);
    }
}
