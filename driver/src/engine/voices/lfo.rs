//! A track's low-frequency oscillator, as each of its voices runs it.

use crate::engine::math::sine;

/// What an LFO moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum LfoTarget {
    /// Vibrato.
    Pitch,
    /// Tremolo.
    Volume,
    Pan,
}

impl LfoTarget {
    /// From the operand of `mod_type`.
    #[inline(always)]
    pub fn from_code(code: u8) -> Option<Self> {
        match code {
            0 => Some(Self::Pitch),
            1 => Some(Self::Volume),
            2 => Some(Self::Pan),
            _ => None,
        }
    }
}

/// A track's `mod_*` values.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(C, align(4))]
pub struct LfoSettings {
    /// Depth times range.
    pub swing: u16,
    /// Ticks from note-on until it starts.
    pub delay: u16,
    pub speed: u8,
    pub target: LfoTarget,
    /// The depth alone, which extended instruments read as the mod wheel.
    pub wheel: u16,
}

impl LfoSettings {
    pub const OFF: Self = Self { swing: 0, delay: 0, speed: 0, target: LfoTarget::Pitch, wheel: 0 };

    #[inline(always)]
    pub fn is_audible(&self) -> bool {
        self.swing != 0
    }
}

/// The phase runs even at depth 0. An LFO that cannot be heard sleeps, and catches up on waking.
#[derive(Clone, Copy)]
pub struct Lfo {
    /// A whole cycle is 65536.
    phase: u16,
    /// Ticks of the delay that have passed.
    waited: u16,
    asleep_since: u32,
}

impl Lfo {
    #[inline(always)]
    pub const fn new(now: u32) -> Self {
        Self { phase: 0, waited: 0, asleep_since: now }
    }

    /// Makes up for the ticks slept under `settings`. Call it before they change.
    #[inline(always)]
    pub fn catch_up(&mut self, settings: &LfoSettings, now: u32) {
        if !settings.is_audible() {
            let missed = now.wrapping_sub(self.asleep_since);
            let waiting = missed.min(settings.delay.saturating_sub(self.waited).into());
            self.waited += waiting as u16;
            self.turn(settings, (missed - waiting) as u16);
        }
        self.asleep_since = now;
    }

    #[inline(always)]
    fn turn(&mut self, settings: &LfoSettings, ticks: u16) {
        self.phase = self.phase.wrapping_add(ticks.wrapping_mul(u16::from(settings.speed) << 7));
    }

    /// Spends a tick of the delay, if any is left, and says whether it did.
    #[inline(always)]
    pub fn wait(&mut self, settings: &LfoSettings) -> bool {
        let waits = self.waited < settings.delay;
        self.waited += u16::from(waits);
        waits
    }

    /// This tick's value, before scaling for its target.
    #[inline(always)]
    pub fn advance(&mut self, settings: &LfoSettings) -> i32 {
        let value = i32::from(settings.swing) * sine(self.phase);
        self.turn(settings, 1);
        value
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_that_slept_wakes_in_step_with_one_that_ran() {
        let audible = LfoSettings { swing: 40, delay: 7, speed: 19, ..LfoSettings::OFF };
        for ticks in [0, 3, 7, 1000] {
            let mut ran = Lfo::new(5);
            for _ in 0..ticks {
                if !ran.wait(&audible) {
                    ran.advance(&audible);
                }
            }
            let mut slept = Lfo::new(5);
            slept.catch_up(&LfoSettings { swing: 0, ..audible }, 5 + ticks);
            assert_eq!((slept.phase, slept.waited), (ran.phase, ran.waited));
        }
    }
}
