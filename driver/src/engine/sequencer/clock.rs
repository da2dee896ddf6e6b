//! A sequence's clock, which turns ticks into steps at its tempo.

use crate::units::TempoRatio;

/// What the accumulator gathers for one step. At a tempo of 240, that takes one tick.
const STEP: u32 = 240;
const DEFAULT_TEMPO: u16 = 120;

/// Steps wrap round, so they are only ever compared for equality or by their distance.
#[repr(C)]
pub struct Clock {
    accumulator: u32,
    /// What a tick adds to the accumulator.
    speed: u32,
    /// Steps run so far.
    step: u32,
    /// Nothing happens before this step.
    next_due: u32,
    /// In quarter notes a minute.
    tempo: u16,
    ratio: TempoRatio,
}

impl Clock {
    pub const STOPPED: Self = Self {
        accumulator: 0,
        speed: 0,
        step: 0,
        next_due: 0,
        tempo: 0,
        ratio: TempoRatio::NORMAL,
    };

    /// Goes to step 0, which the next tick runs. The game's ratio stays.
    #[inline(always)]
    pub fn rewind(&mut self) {
        self.jump_to(0);
        self.next_due = 0;
        self.set_tempo(DEFAULT_TEMPO);
    }

    /// Goes to a step, which the next tick runs. No step before it may be due.
    #[inline(always)]
    pub fn jump_to(&mut self, step: u32) {
        self.step = step;
        self.accumulator = STEP;
    }

    #[inline(always)]
    pub fn set_tempo(&mut self, tempo: u16) {
        self.tempo = tempo;
        let speed = (u32::from(tempo) * u32::from(self.ratio.0.to_bits())) >> 8;
        self.speed = speed.min(u16::MAX.into());
    }

    /// Sets the game's factor on the tempo.
    #[inline(always)]
    pub fn set_ratio(&mut self, ratio: TempoRatio) {
        self.ratio = ratio;
        self.set_tempo(self.tempo);
    }

    /// The step that is being run, or else the next.
    #[inline(always)]
    pub fn step(&self) -> u32 {
        self.step
    }

    #[inline(always)]
    pub fn next_due(&self) -> u32 {
        self.next_due
    }

    /// Says that nothing happens for so many steps after the present one began.
    #[inline(always)]
    pub fn sleep(&mut self, steps: u32) {
        self.next_due = self.step.wrapping_add(steps);
    }

    /// Runs a whole tick if no step in it is due, and says whether it did. Most ticks are so.
    #[inline(always)]
    pub fn pass_idle_tick(&mut self) -> bool {
        if self.has_step() {
            // Only tempos above 240 give a tick a second step, and those take the long way.
            if self.is_due() || self.accumulator >= 2 * STEP {
                return false;
            }
            self.end_step();
        }
        self.end_tick();
        true
    }

    /// Whether this tick has another step.
    #[inline(always)]
    pub fn has_step(&self) -> bool {
        self.accumulator >= STEP
    }

    /// Whether the present step has anything to do.
    #[inline(always)]
    pub fn is_due(&self) -> bool {
        self.step == self.next_due
    }

    /// Only while it [has one](Self::has_step).
    #[inline(always)]
    pub fn end_step(&mut self) {
        self.accumulator -= STEP;
        self.step = self.step.wrapping_add(1);
    }

    #[inline(always)]
    pub fn end_tick(&mut self) {
        self.accumulator += self.speed;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn steps_in_192_ticks(tempo: u16, ratio: TempoRatio) -> u32 {
        let mut clock = Clock::STOPPED;
        clock.rewind();
        clock.set_ratio(ratio);
        clock.set_tempo(tempo);
        for _ in 0..192 {
            if !clock.pass_idle_tick() {
                while clock.has_step() {
                    clock.end_step();
                }
                clock.end_tick();
            }
        }
        clock.step()
    }

    #[test]
    fn a_second_holds_as_many_steps_as_the_tempo_says() {
        assert_eq!(steps_in_192_ticks(120, TempoRatio::NORMAL), 96);
        assert_eq!(steps_in_192_ticks(120, TempoRatio::percent(50)), 48);
        assert_eq!(steps_in_192_ticks(720, TempoRatio::NORMAL), 1 + 3 * 191);
        assert_eq!(steps_in_192_ticks(0, TempoRatio::NORMAL), 1);
    }
}
