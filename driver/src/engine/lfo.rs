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
    /// Depth times range; 0 if the target is unknown.
    pub swing: u16,
    pub delay: u16,
    pub speed: u8,
    pub target: u8,
    /// The depth alone, which extended instruments read as the mod wheel.
    pub wheel: u16,
}

impl LfoSettings {
    pub const OFF: Self = Self { swing: 0, delay: 0, speed: 0, target: 0, wheel: 0 };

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
    waited: u16,
    asleep_since: u32,
}

impl Lfo {
    #[inline(always)]
    pub const fn new(now: u32) -> Self {
        Self { phase: 0, waited: 0, asleep_since: now }
    }

    /// To be called before its settings change.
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

    /// Spends a tick of the delay, if any is left.
    #[inline(always)]
    pub fn wait(&mut self, settings: &LfoSettings) -> bool {
        let waits = self.waited < settings.delay;
        self.waited += u16::from(waits);
        waits
    }

    /// This tick's value, before scaling for its target.
    #[inline(always)]
    pub fn advance(&mut self, settings: &LfoSettings) -> i32 {
        let sine = SINE[usize::from(self.phase >> 9)];
        self.turn(settings, 1);
        i32::from(settings.swing) * i32::from(sine)
    }
}
