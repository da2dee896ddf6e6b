//! The multi-stage envelopes of extended instruments, and the curves that scale them.

use super::arithmetic::{divide, divide_signed};
use super::set::Set;
use crate::format::extension::{Extension, MAX_CURVES, Stages, UNIT_FACTOR, UNIT_LEVEL};
use fixed::types::I8F24;

/// The values of a note's curves.
#[derive(Clone, Copy)]
pub struct Factors(pub [i16; MAX_CURVES]);

impl Factors {
    /// `value` times each factor in the set `curves`.
    #[inline(always)]
    pub fn scale(&self, value: i32, curves: u8) -> i32 {
        if curves == 0 { value } else { self.scale_by_each(value, curves) }
    }

    #[inline(never)]
    fn scale_by_each(&self, mut value: i32, curves: u8) -> i32 {
        for place in Set(curves.into()) {
            let factor = self.0.get(place).copied().unwrap_or(0);
            value = (value.wrapping_mul(factor.into()) / UNIT_FACTOR).clamp(-0xFFFF, 0xFFFF);
        }
        value
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Motion {
    Ramp,
    Sustain,
    Finished,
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

/// What an envelope needs in order to enter a stage.
pub struct Score<'a> {
    pub extension: Extension<'a>,
    pub factors: &'a Factors,
    pub released: bool,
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
        ((self.level.to_bits() >> 12) * (self.fade.to_bits() >> 9)) >> 15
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
    pub fn release(&mut self, stages: &Stages) {
        if self.motion != Motion::Finished {
            self.next_stage = stages.release as u8;
            (self.motion, self.ticks_left) = (Motion::Ramp, 0);
        }
    }

    /// One tick.
    #[inline(always)]
    pub fn advance(&mut self, stages: &Stages, score: &Score) {
        if !self.is_within_stage() {
            self.enter_next_stage(stages, score);
        }
        self.go_on();
    }

    /// Whether the next tick stays in the stage that it is in.
    #[inline(always)]
    pub fn is_within_stage(&self) -> bool {
        self.ticks_left != 0 || self.motion != Motion::Ramp
    }

    /// One tick within a stage.
    #[inline(always)]
    pub fn go_on(&mut self) {
        if self.motion == Motion::Ramp {
            self.level = self.level.wrapping_add(self.step);
            self.ticks_left = self.ticks_left.wrapping_sub(1);
        } else if self.motion == Motion::Sustain {
            self.fade = self.fade.wrapping_sub(self.fade.wrapping_mul(self.step));
        }
    }

    #[inline(never)]
    fn enter_next_stage(&mut self, stages: &Stages, score: &Score) {
        if stages.count == 0 {
            self.level = I8F24::ONE;
        }
        // A ramp's steps fall a little short of its target; rounding lands on or next to it.
        self.level = I8F24::from_bits((self.level.to_bits() + (1 << 11)) & !0xFFF);
        while let Some(stage) = score.extension.stage(stages, self.next_stage)
            && self.next_stage < u8::MAX
        {
            self.next_stage += 1;
            let ticks = score.factors.scale(stage.ticks.into(), stage.time_curves).max(0) as u32;
            if stage.sustain != 0 {
                if score.released {
                    continue;
                }
                // 1 - 2^(-1/n), which is ln 2 / (n + 1/3) to within 1%.
                let rate = divide(3 * I8F24::LN_2.to_bits() as u32, 3 * ticks + 1).0;
                let rate = if stage.ticks == 0 { 0 } else { rate.min(1 << 24) };
                (self.step, self.motion) = (I8F24::from_bits(rate as i32), Motion::Sustain);
                return;
            }
            let level = score.factors.scale(stage.level.into(), stage.level_curves);
            let target = level.clamp(-8 * UNIT_LEVEL, 8 * UNIT_LEVEL) << 12;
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
