//! The attack, decay, sustain and release envelope.

use super::tables::{QUIETEST, SQUARED_LEVEL};
use crate::format::bank::Adsr;
use crate::hint::rarely;
use fixed::types::{I25F7, U9F7, U25F7};

/// What attack values from 109 up leave of the distance to full level each tick, in 256ths.
const FAST_ATTACKS: [u8; 19] =
    [143, 137, 132, 127, 123, 116, 109, 100, 92, 84, 73, 63, 51, 38, 26, 14, 5, 1, 0];

static ATTACK_MULTIPLIER: [u8; 128] = {
    let mut table = [0; 128];
    let mut value = 0;
    while value < 128 {
        table[value] = if value < 109 { 255 - value as u8 } else { FAST_ATTACKS[value - 109] };
        value += 1;
    }
    table
};

/// How far decay and release fall in a tick, as the bits of a [`U9F7`].
static FALL: [u16; 128] = {
    let mut table = [0; 128];
    let mut value = 0;
    while value < 128 {
        table[value as usize] = match value {
            0..50 => 2 * value + 1,
            50..126 => 7680 / (126 - value),
            126 => 15360,
            _ => 65535,
        };
        value += 1;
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
    /// What a tick leaves of the depth, in 256ths.
    multiplier: u16,
    /// What it then adds.
    fall: U9F7,
    /// The phase goes on while the depth is above zero and at most this.
    deepest: U25F7,
    /// The values, each below 128.
    adsr: Adsr,
    phase: Phase,
}

impl Envelope {
    /// At the start of an attack that takes one tick, as plain waves and streams have.
    pub(super) const GATE: Self = Self {
        depth: U25F7::const_from_int(QUIETEST.unsigned_abs()),
        multiplier: ATTACK_MULTIPLIER[Adsr::GATE.attack as usize] as u16,
        fall: U9F7::ZERO,
        deepest: U25F7::MAX,
        adsr: Adsr::GATE,
        phase: Phase::Attack,
    };

    /// At the start of its attack. Values above 127 count as 127.
    #[inline(always)]
    pub fn new(adsr: Adsr) -> Self {
        let adsr = Adsr {
            attack: adsr.attack.min(127),
            decay: adsr.decay.min(127),
            sustain: adsr.sustain.min(127),
            release: adsr.release.min(127),
        };
        let mut envelope = Self { adsr, ..Self::GATE };
        envelope.enter(Phase::Attack);
        envelope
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

    pub(super) fn adsr(&self) -> Adsr {
        self.adsr
    }

    /// Goes on from where it is with other values, each below 128.
    #[inline(never)]
    pub(super) fn set_adsr(&mut self, adsr: Adsr) {
        self.adsr = adsr;
        self.enter(self.phase);
    }

    /// Note-off.
    #[inline(always)]
    pub fn release(&mut self) {
        self.enter(Phase::Release);
    }

    /// Looks up what the phase needs, so that its ticks need not.
    #[inline(always)]
    fn enter(&mut self, phase: Phase) {
        let (adsr, place) = (self.adsr, |value: u8| usize::from(value & 127));
        self.phase = phase;
        let fall = |value| U9F7::from_bits(FALL[place(value)]);
        match phase {
            Phase::Attack => self.multiplier = ATTACK_MULTIPLIER[place(adsr.attack)].into(),
            Phase::Decay => {
                let sustain = SQUARED_LEVEL[place(adsr.sustain)].unsigned_abs();
                (self.multiplier, self.fall) = (256, fall(adsr.decay));
                self.deepest = U25F7::from_num(sustain).saturating_sub(U25F7::DELTA);
            }
            Phase::Sustain => {}
            Phase::Release => {
                (self.multiplier, self.fall, self.deepest) = (256, fall(adsr.release), RELEASE_END)
            }
        }
    }

    /// One tick. Says whether the level now rests in its sustain.
    #[inline(always)]
    pub fn advance(&mut self) -> bool {
        self.depth =
            (self.depth.wrapping_mul_int(self.multiplier.into()) >> 8u32) + U25F7::from(self.fall);
        if self.depth.wrapping_sub(U25F7::DELTA) < self.deepest {
            return false;
        }
        rarely();
        if self.phase == Phase::Attack {
            self.enter(Phase::Decay);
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
}
