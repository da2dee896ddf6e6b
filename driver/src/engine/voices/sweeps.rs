//! The pass that moves pitch sweeps and portamento.

use super::id::{Changes, PerVoice, VoiceId, VoiceSet};
use super::voice::Voice;
use crate::engine::budget::{Budget, cost};
use crate::engine::math::Sweep;

/// What a sweep's length counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SweepClock {
    Ticks,
    /// The steps of the note's sequence.
    Steps,
}

#[repr(C)]
pub struct Sweeps {
    /// Voices whose sweep has not yet been seen to reach zero.
    active: VoiceSet,
    /// As in the retail driver, a note that has once swept by steps always does.
    by_steps: VoiceSet,
    sweeps: PerVoice<Sweep>,
}

impl Sweeps {
    pub const NEW: Self = Self {
        active: VoiceSet::EMPTY,
        by_steps: VoiceSet::EMPTY,
        sweeps: PerVoice::filled_with(Sweep::NONE),
    };

    #[inline(always)]
    pub fn active(&self) -> VoiceSet {
        self.active
    }

    /// Voices that need [`Self::advance_by_step`] on every step of their sequence.
    #[inline(always)]
    pub fn moving_by_steps(&self) -> VoiceSet {
        self.active & self.by_steps
    }

    #[inline(always)]
    pub fn start(&mut self, id: VoiceId, sweep: Sweep, clock: SweepClock) {
        self.sweeps[id] = sweep;
        self.active.insert(id);
        self.by_steps.insert_if(clock == SweepClock::Steps, id);
    }

    #[inline(always)]
    pub fn stop(&mut self, voices: VoiceSet) {
        self.active -= voices;
        self.by_steps -= voices;
    }

    /// For a note that moves to another voice.
    #[inline(always)]
    pub fn copy(&mut self, from: VoiceId, to: VoiceId) {
        self.active.copy(from, to);
        self.by_steps.copy(from, to);
        self.sweeps.copy(from, to);
    }

    /// One step of a sequence, for some of its voices.
    #[inline(always)]
    pub fn advance_by_step(&mut self, voices: VoiceSet) {
        for id in voices & self.moving_by_steps() {
            self.sweeps[id].advance();
        }
    }

    /// One tick: gives the voices in `filter` their sweeps' pitches, and moves those that count ticks.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn advance(
        &mut self,
        filter: VoiceSet,
        voices: &mut PerVoice<Voice>,
        due: &mut Changes,
        budget: &mut Budget,
    ) {
        budget.set_aside_for_each(self.active & filter, cost::RARE_PASS);
        due.pitch |= self.active & filter;
        for id in self.active & filter {
            let pitch = self.sweeps[id].pitch();
            voices[id].set_sweep_term(pitch);
            if pitch == 0 {
                self.active.remove(id);
            } else if !self.by_steps.contains(id) {
                self.sweeps[id].advance();
            }
        }
    }
}
