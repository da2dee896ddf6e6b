//! The track's low-frequency oscillator, as each voice runs it.

use super::tables::SINE;

/// What an LFO moves, by its `mod_type`.
pub mod target {
    pub const PITCH: u8 = 0;
    pub const VOLUME: u8 = 1;
    pub const PAN: u8 = 2;
}

/// A track's `mod_*` values.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(C, align(4))]
pub struct LfoSettings {
    /// Depth times range.
    pub swing: u16,
    pub delay: u16,
    pub speed: u8,
    pub target: u8,
}

impl LfoSettings {
    pub const OFF: Self = Self { swing: 0, delay: 0, speed: 0, target: 0 };

    #[inline(always)]
    pub fn is_audible(&self) -> bool {
        self.swing != 0 && self.target <= target::PAN
    }
}

/// The phase runs even at depth 0. An LFO that cannot be heard sleeps, and catches up on waking.
#[derive(Clone, Copy)]
pub struct Lfo {
    pub settings: LfoSettings,
    /// A whole cycle is 65536.
    phase: u16,
    waited: u16,
    asleep_since: u32,
}

impl Lfo {
    #[inline(always)]
    pub const fn new(now: u32) -> Self {
        Self { settings: LfoSettings::OFF, phase: 0, waited: 0, asleep_since: now }
    }

    #[inline(always)]
    pub fn change(&mut self, settings: LfoSettings, now: u32) {
        if self.asleep_since != now && !self.settings.is_audible() {
            let missed = now.wrapping_sub(self.asleep_since);
            let waiting = missed.min(self.settings.delay.saturating_sub(self.waited).into());
            self.waited += waiting as u16;
            let turned = (missed - waiting).wrapping_mul(self.step().into());
            self.phase = self.phase.wrapping_add(turned as u16);
        }
        (self.settings, self.asleep_since) = (settings, now);
    }

    #[inline(always)]
    fn step(&self) -> u16 {
        u16::from(self.settings.speed) << 7
    }

    /// This tick's value, before scaling for its target.
    #[inline(always)]
    pub fn advance(&mut self) -> i32 {
        if self.waited < self.settings.delay {
            self.waited += 1;
            return 0;
        }
        let sine = SINE[usize::from(self.phase >> 9)];
        self.phase = self.phase.wrapping_add(self.step());
        i32::from(self.settings.swing) * i32::from(sine)
    }
}
