//! The attack, decay, sustain and release (ADSR) envelope.

use crate::engine::math::{QUIETEST, squared_level};
use crate::format::bank::Adsr;
use crate::hint::rarely;
use fixed::types::{I25F7, U9F7, U25F7};

/// The highest of each value of an [`Adsr`]: the fastest, or for a sustain the loudest.
const HIGHEST: u8 = 127;
/// In a track's overrides, the value that leaves the instrument's own.
const NOT_OVERRIDDEN: u8 = 255;

/// What an attack leaves of the distance to full level each tick, in 256ths.
static ATTACK_MULTIPLIER: [u8; 128] = {
    const FIRST_FAST: usize = 109;
    const FAST: [u8; 128 - FIRST_FAST] =
        [143, 137, 132, 127, 123, 116, 109, 100, 92, 84, 73, 63, 51, 38, 26, 14, 5, 1, 0];
    let mut table = [0; 128];
    let mut attack = 0;
    while attack < 128 {
        table[attack] =
            if attack < FIRST_FAST { 255 - attack as u8 } else { FAST[attack - FIRST_FAST] };
        attack += 1;
    }
    table
};

/// How far decay and release fall in a tick, as the bits of a [`U9F7`].
static FALL: [u16; 128] = {
    let mut table = [0; 128];
    let mut rate = 0;
    while rate < 128 {
        table[rate as usize] = match rate {
            0..50 => 2 * rate + 1,
            50..126 => 7680 / (126 - rate),
            126 => 15360,
            _ => 65535,
        };
        rate += 1;
    }
    table
};

/// Where a release stops falling: deeper than any gain makes up for, and short of overflow.
const RELEASE_END: U25F7 = U25F7::const_from_int(120_000);

/// Where an [`Envelope`] has got to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// Rising to full level.
    Attack,
    /// Falling to the sustain level.
    Decay,
    /// Waiting for note-off.
    Sustain,
    /// Falling until the voice is cut off.
    Release,
}

/// A level that moves once a tick.
///
/// ```
/// use septet::{engine::Envelope, format::bank::Adsr};
/// let mut envelope = Envelope::new(Adsr { attack: 126, ..Adsr::GATE });
/// for _ in 0..3 {
///     envelope.advance();
/// }
/// assert_eq!(envelope.level(), 0);
/// ```
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Envelope {
    /// Below full level. Every phase moves it by one formula, so that a tick need not branch.
    depth: U25F7,
    /// The phase goes on while the depth is above zero and at most this.
    deepest: U25F7,
    /// What a tick leaves of the depth, in 256ths.
    multiplier: u16,
    /// What it then adds.
    fall: U9F7,
    phase: Phase,
    decay: u8,
    sustain: u8,
    release: u8,
}

impl Envelope {
    /// At the start of an attack that takes one tick, as plain waves and streams have.
    pub(super) const GATE: Self = Self {
        depth: U25F7::const_from_int(QUIETEST.unsigned_abs()),
        deepest: U25F7::MAX,
        multiplier: ATTACK_MULTIPLIER[HIGHEST as usize] as u16,
        fall: U9F7::ZERO,
        phase: Phase::Attack,
        decay: HIGHEST,
        sustain: HIGHEST,
        release: HIGHEST,
    };

    /// At the start of its attack. Values above 127 count as 127.
    #[inline(always)]
    pub fn new(adsr: Adsr) -> Self {
        let Adsr { attack, decay, sustain, release } = adsr;
        Self { multiplier: attack_multiplier(attack), decay, sustain, release, ..Self::GATE }
    }

    /// In tenths of a decibel; 0 is full.
    #[inline(always)]
    pub fn level(&self) -> I25F7 {
        I25F7::from_bits(self.depth.to_bits().cast_signed()).wrapping_neg()
    }

    /// The phase that the next update will be in.
    #[inline(always)]
    pub fn phase(&self) -> Phase {
        self.phase
    }

    /// Goes on from where it is with a track's values, of which 255 overrides nothing.
    #[inline(always)]
    pub(super) fn override_with(&mut self, values: Adsr) {
        let pick = |own, value| if value == NOT_OVERRIDDEN { own } else { value };
        self.decay = pick(self.decay, values.decay);
        self.sustain = pick(self.sustain, values.sustain);
        self.release = pick(self.release, values.release);
        match self.phase {
            Phase::Attack if values.attack != NOT_OVERRIDDEN => {
                self.multiplier = attack_multiplier(values.attack);
            }
            Phase::Attack | Phase::Sustain => {}
            Phase::Decay => self.start_decay(),
            Phase::Release => self.release(),
        }
    }

    #[inline(always)]
    pub(super) fn release_value(&self) -> u8 {
        self.release
    }

    /// Goes on from where it is in a release at this rate.
    #[inline(always)]
    pub(super) fn set_release(&mut self, release: u8) {
        self.release = release.min(HIGHEST);
        self.release();
    }

    /// Whether a track's values set the release.
    #[inline(always)]
    pub(super) fn overrides_release(values: Adsr) -> bool {
        values.release != NOT_OVERRIDDEN
    }

    /// Makes the next [`Self::release`] reach silence within two ticks.
    #[inline(always)]
    pub(super) fn set_fastest_release(&mut self) {
        self.release = HIGHEST;
    }

    /// Note-off.
    #[inline(always)]
    pub fn release(&mut self) {
        self.start_falling(Phase::Release, self.release, RELEASE_END);
    }

    #[inline(always)]
    fn start_decay(&mut self) {
        let sustain = U25F7::from_num(squared_level(self.sustain).unsigned_abs());
        self.start_falling(Phase::Decay, self.decay, sustain.saturating_sub(U25F7::DELTA));
    }

    /// Looks up what the phase needs, so that its ticks need not.
    #[inline(always)]
    fn start_falling(&mut self, phase: Phase, rate: u8, deepest: U25F7) {
        self.phase = phase;
        self.multiplier = 256;
        self.fall = U9F7::from_bits(FALL[usize::from(rate.min(HIGHEST))]);
        self.deepest = deepest;
    }

    /// One tick. Says whether the level now rests in its sustain.
    #[inline(always)]
    pub fn advance(&mut self) -> bool {
        let left = self.depth.wrapping_mul_int(self.multiplier.into()) >> 8u32;
        self.depth = left + U25F7::from(self.fall);
        // A depth of zero wraps round, so one comparison finds the end of any phase.
        if self.depth.wrapping_sub(U25F7::DELTA) < self.deepest {
            return false;
        }
        rarely();
        if self.phase == Phase::Attack {
            self.start_decay();
            return false;
        }
        // A sustain is a whole number, and `deepest` is just short of it.
        self.depth = self.deepest.wrapping_ceil();
        if self.phase == Phase::Decay {
            self.phase = Phase::Sustain;
        }
        self.phase == Phase::Sustain
    }
}

#[inline(always)]
fn attack_multiplier(attack: u8) -> u16 {
    ATTACK_MULTIPLIER[usize::from(attack.min(HIGHEST))].into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_release_never_rises_or_rests() {
        let mut envelope = Envelope::new(Adsr::GATE);
        envelope.release();
        for _ in 0..100_000 {
            let before = envelope.level();
            assert!(!envelope.advance() && envelope.level() <= before);
        }
        assert_eq!(envelope.phase(), Phase::Release);
    }

    #[test]
    fn an_override_changes_only_the_values_that_it_sets() {
        let own = Adsr { attack: 100, decay: 120, sustain: 127, release: 5 };
        let mut overridden = Envelope::new(own);
        overridden.override_with(Adsr { attack: 255, decay: 255, sustain: 64, release: 255 });
        let mut expected = Envelope::new(Adsr { sustain: 64, ..own });
        for _ in 0..100 {
            assert_eq!(overridden.advance(), expected.advance());
            assert_eq!(overridden.level(), expected.level());
        }
        assert_eq!(overridden.level(), squared_level(64));
    }
}
