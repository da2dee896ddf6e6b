//! The multi-stage envelopes of extended instruments.

use super::curves::{self, Factors};
use crate::engine::budget::{Budget, cost};
use crate::engine::math::{divide, divide_signed};
use crate::format::extension::{Extension, Stage, Stages, UNIT_LEVEL};
use fixed::types::I8F24;

/// From a level of [`UNIT_LEVEL`] to the bits of an [`I8F24`].
const LEVEL_SHIFT: u32 = 24 - UNIT_LEVEL.ilog2();
const LOUDEST: i32 = 8 * UNIT_LEVEL;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Motion {
    Ramp,
    Sustain,
    Finished,
}

/// What an envelope needs to know of its note in order to enter a stage.
pub struct StageContext<'a> {
    pub extension: Extension<'a>,
    pub factors: &'a Factors,
    pub released: bool,
    pub budget: &'a mut Budget,
}

/// Where an envelope has got to.
#[derive(Clone, Copy)]
pub struct StagedEnvelope {
    level: I8F24,
    /// In a ramp, the change each tick. In a sustain, the share of `fade` lost each tick.
    step: I8F24,
    /// What a decaying sustain has left. It goes on scaling the release.
    fade: I8F24,
    ticks_left: u16,
    next_stage: u8,
    motion: Motion,
}

impl StagedEnvelope {
    pub const START: Self = Self {
        level: I8F24::ZERO,
        step: I8F24::ZERO,
        fade: I8F24::ONE,
        ticks_left: 0,
        next_stage: 0,
        motion: Motion::Ramp,
    };

    /// The level, of [`UNIT_LEVEL`].
    #[inline(always)]
    pub fn level(&self) -> i32 {
        // The fade keeps 15 bits, so that the product fits 32.
        ((self.level.to_bits() >> LEVEL_SHIFT) * (self.fade.to_bits() >> 9)) >> 15
    }

    #[inline(always)]
    pub fn ended_in_silence(&self) -> bool {
        self.motion == Motion::Finished && self.level <= I8F24::ZERO
    }

    /// Whether the level stays as it is until note-off.
    #[inline(always)]
    pub fn is_still(&self) -> bool {
        self.motion == Motion::Finished
            || (self.motion == Motion::Sustain && self.step == I8F24::ZERO)
    }

    /// Whether a released note has become too quiet to keep its channel.
    #[inline(always)]
    pub fn has_died_away(&self) -> bool {
        self.fade < I8F24::ONE >> 5u32
            || (self.motion == Motion::Finished && self.level < I8F24::ONE >> 4u32)
    }

    /// Note-off.
    #[inline(always)]
    pub fn release(&mut self, stages: &Stages) {
        if self.motion != Motion::Finished {
            self.next_stage = stages.release as u8;
            self.motion = Motion::Ramp;
            self.ticks_left = 0;
        }
    }

    /// One tick.
    #[inline(always)]
    pub fn advance(&mut self, stages: &Stages, context: &mut StageContext) {
        if !self.is_within_stage() {
            self.enter_next_stage(stages, context);
        }
        self.advance_within_stage();
    }

    /// Whether the next tick stays in the stage that it is in.
    #[inline(always)]
    pub fn is_within_stage(&self) -> bool {
        self.ticks_left != 0 || self.motion != Motion::Ramp
    }

    #[inline(always)]
    pub fn advance_within_stage(&mut self) {
        if self.motion == Motion::Ramp {
            self.level = self.level.wrapping_add(self.step);
            self.ticks_left = self.ticks_left.wrapping_sub(1);
        } else if self.motion == Motion::Sustain {
            self.fade = self.fade.wrapping_sub(self.fade.wrapping_mul(self.step));
        }
    }

    /// Passes over stages that take no time, up to one that does.
    #[inline(never)]
    fn enter_next_stage(&mut self, stages: &Stages, context: &mut StageContext) {
        if stages.count == 0 {
            self.level = I8F24::ONE;
        }
        // A ramp's steps fall a little short of its target; rounding lands on or next to it.
        let rounded = (self.level.to_bits() + (1 << (LEVEL_SHIFT - 1))) >> LEVEL_SHIFT;
        self.level = I8F24::from_bits(rounded << LEVEL_SHIFT);
        while let Some(stage) = context.extension.stage(stages, self.next_stage)
            && self.next_stage < u8::MAX
        {
            if !context.budget.allows_upkeep() {
                // The level stays for a tick, after which this stage is tried again.
                self.step = I8F24::ZERO;
                self.ticks_left = 1;
                return;
            }
            context.budget.spend(cost::STAGE + curves::cost(stage.time_curves, stage.level_curves));
            self.next_stage += 1;
            let ticks = context.factors.scale(stage.ticks.into(), stage.time_curves).max(0) as u32;
            if stage.sustain != 0 {
                if context.released {
                    continue;
                }
                self.step = decay_rate(stage, ticks);
                self.motion = Motion::Sustain;
                return;
            }
            let level = context.factors.scale(stage.level.into(), stage.level_curves);
            let target = level.clamp(-LOUDEST, LOUDEST) << LEVEL_SHIFT;
            if ticks != 0 {
                self.step = I8F24::from_bits(divide_signed(target - self.level.to_bits(), ticks));
                self.ticks_left = ticks as u16;
                return;
            }
            self.level = I8F24::from_bits(target);
        }
        self.motion = Motion::Finished;
    }
}

/// The share that a sustain loses each tick, if it halves in `half_life` ticks.
#[inline(always)]
fn decay_rate(sustain: &Stage, half_life: u32) -> I8F24 {
    if sustain.ticks == 0 {
        return I8F24::ZERO;
    }
    // 1 - 2^(-1/n), which is ln 2 / (n + 1/3) to within 1%.
    let rate = divide(3 * I8F24::LN_2.to_bits() as u32, 3 * half_life + 1).quotient;
    I8F24::from_bits(rate as i32).min(I8F24::ONE)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stage(level: i16, ticks: u16, sustain: u8) -> Stage {
        Stage { level, ticks, sustain, level_curves: 0, time_curves: 0, reserved: 0 }
    }

    #[test]
    fn an_envelope_ramps_decays_in_its_sustain_and_releases_from_there() {
        let records = [stage(4096, 4, 0), stage(0, 100, 1), stage(0, 2, 0)];
        let stages = Stages { offset: 0, count: 3, release: 2 };
        let extension = Extension(bytemuck::cast_slice(&records));
        let mut envelope = StagedEnvelope::START;
        let level_after = |envelope: &mut StagedEnvelope, ticks: u32, released: bool| {
            let mut budget = Budget::FULL;
            let mut context =
                StageContext { budget: &mut budget, extension, factors: &Factors::ZERO, released };
            (0..ticks).for_each(|_| envelope.advance(&stages, &mut context));
            envelope.level()
        };
        assert_eq!(level_after(&mut envelope, 1, false), 1024);
        assert_eq!(level_after(&mut envelope, 3, false), 4096);
        assert_eq!(level_after(&mut envelope, 100, false) / 8, 2044 / 8);
        envelope.release(&stages);
        assert_eq!(level_after(&mut envelope, 1, true) / 4, 1022 / 4);
        assert_eq!(level_after(&mut envelope, 2, true), 0);
        assert!(envelope.has_died_away());
    }
}
