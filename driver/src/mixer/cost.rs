//! What mixing costs the ARM7, and how much of that a game allows.
//!
//! The mixer goes by these figures and not by a clock, so that the preview makes the same choices as
//! the console. They are bus cycles for a long block, measured with `./x bench` and rounded up.

use super::loops::FilterKind;
use super::playhead::UNIT_STEP;
use crate::engine::Samples;
use crate::format::wave::Coding;
use crate::units::{MixerBudget, TICK_CYCLES};

/// Whatever the voices are: clipping the sums and writing them to the rings.
pub const FIXED_CYCLES: u32 = 4_400;

/// What the voices may cost in one tick.
#[inline(always)]
pub const fn cycles_for_voices(budget: MixerBudget) -> u32 {
    (budget.percent() as u32 * (TICK_CYCLES / 100)).saturating_sub(FIXED_CYCLES)
}

/// What one voice costs in a tick.
#[inline(always)]
pub fn voice_cycles(kind: FilterKind, step: u32, samples: &Samples) -> u16 {
    /// Fetching a sample for every frame, of PCM8 and of PCM16.
    const FETCHING: [u32; 2] = [900, 1_400];
    /// Picking samples one by one, on top of playing them as PCM16.
    const PICKING: u32 = 5_000;
    /// For each time that a frame's step may go round the loop.
    const WRAPPING: u32 = 1_100;

    let filtering = match kind {
        FilterKind::None => 2_600,
        FilterKind::OnePole => 3_700,
        FilterKind::Comb => 6_200,
        FilterKind::TwoPoles => 6_200,
    };
    let fetching = if step < 2 * UNIT_STEP {
        (FETCHING[usize::from(samples.coding == Coding::Pcm16)] * step) / UNIT_STEP
    } else {
        // A word holds at least two samples.
        let words_a_frame = step / UNIT_STEP / 2;
        let wraps =
            if samples.looped && samples.body_words < words_a_frame { words_a_frame } else { 0 };
        FETCHING[1] + PICKING + WRAPPING * wraps
    };
    (filtering + fetching) as u16
}
