//! What mixing costs the ARM7, and how much of that a game allows.
//!
//! The mixer goes by these figures and not by a clock, so that the preview makes the same choices as
//! the console. They are bus cycles, fitted to `./x bench mixer` in DeSmuME, which counts about a
//! tenth more than melonDS does.

use super::loops::{FilterKind, Pass};
use super::playhead::UNIT_STEP;
use crate::engine::Samples;
use crate::format::wave::Coding;
use crate::units::{MixerBudget, TICK_CYCLES};

/// Whatever the voices are: clipping the sums and writing them to the rings.
pub const FIXED_CYCLES: u32 = 4_400;

/// Moving a note to a channel.
pub const SHEDDING_CYCLES: u32 = 10_000;

/// What the voices may cost in one tick.
#[inline(always)]
pub const fn cycles_for_voices(budget: MixerBudget) -> u32 {
    (budget.percent() as u32 * (TICK_CYCLES / 100)).saturating_sub(FIXED_CYCLES)
}

/// What one voice costs in a tick. `is_swept` says that its filter moves.
#[inline(always)]
pub fn voice_cycles(pass: &Pass, is_swept: bool, step: u32, samples: &Samples) -> u16 {
    /// Fetching a sample for every frame, of PCM8 and of PCM16. Any more cost half as much.
    const FETCHING: [u32; 2] = [1_150, 1_550];
    /// Picking samples one by one, on top of playing them as PCM16.
    const PICKING: u32 = 3_900;
    /// For each time that a frame's step may go round the loop.
    const WRAPPING: u32 = 1_400;
    const RETUNING: u32 = 1_000;

    let filtering = match pass.kind {
        FilterKind::None => 2_450,
        FilterKind::OnePole => 3_300,
        FilterKind::Comb => 6_300 + 8 * u32::from(pass.delay),
        FilterKind::TwoPoles => 5_550,
    };
    let fetching = if step < 2 * UNIT_STEP {
        let share = step.min((step + UNIT_STEP) / 2);
        FETCHING[usize::from(samples.coding == Coding::Pcm16)] * share / UNIT_STEP
    } else {
        // A word holds at least two samples.
        let words_a_frame = step / UNIT_STEP / 2;
        let is_tiny_loop = samples.looped && samples.body_words < 4 * words_a_frame;
        FETCHING[1] + PICKING + if is_tiny_loop { WRAPPING * words_a_frame } else { 0 }
    };
    (filtering + fetching + if is_swept { RETUNING } else { 0 }) as u16
}
