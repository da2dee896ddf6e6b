//! The attack, decay, sustain and release envelope.

use super::tables::{QUIETEST, SQUARED_LEVEL};
use crate::format::bank::Adsr;
use fixed::types::I25F7;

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

/// How far decay and release fall in a tick, as the bits of an [`I25F7`].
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
/// (0..3).for_each(|_| envelope.advance());
/// assert_eq!(envelope.level(), 0);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Envelope {
    level: I25F7,
    phase: Phase,
    /// The values, each below 128.
    pub(super) adsr: Adsr,
}

impl Envelope {
    const START: I25F7 = I25F7::const_from_int(QUIETEST);

    /// At the start of its attack. Values above 127 count as 127.
    #[inline(always)]
    pub fn new(adsr: Adsr) -> Self {
        let adsr = Adsr {
            attack: adsr.attack.min(127),
            decay: adsr.decay.min(127),
            sustain: adsr.sustain.min(127),
            release: adsr.release.min(127),
        };
        Self { level: Self::START, phase: Phase::Attack, adsr }
    }

    pub(super) const UNUSED: Self =
        Self { level: Self::START, phase: Phase::Attack, adsr: Adsr::GATE };

    /// In tenths of a decibel; 0 is full.
    #[inline(always)]
    pub fn level(&self) -> I25F7 {
        self.level
    }

    /// The phase that the next update will be in.
    #[inline(always)]
    pub fn phase(&self) -> Phase {
        self.phase
    }

    /// Note-off.
    #[inline(always)]
    pub fn release(&mut self) {
        self.phase = Phase::Release;
    }

    /// One tick.
    #[inline(always)]
    pub fn advance(&mut self) {
        let place = |value: u8| usize::from(value & 127);
        let fall = |value| I25F7::from_bits(FALL[place(value)].into());
        if self.phase == Phase::Release {
            self.level = self.level.wrapping_sub(fall(self.adsr.release));
        } else if self.phase == Phase::Decay {
            let sustain = i32::from(SQUARED_LEVEL[place(self.adsr.sustain)]);
            let sustain = I25F7::from_bits(sustain << I25F7::FRAC_NBITS);
            self.level -= fall(self.adsr.decay);
            if self.level <= sustain {
                (self.level, self.phase) = (sustain, Phase::Sustain);
            }
        } else if self.phase == Phase::Attack {
            let multiplier = i32::from(ATTACK_MULTIPLIER[place(self.adsr.attack)]);
            self.level = -((-self.level * multiplier) >> 8u32);
            if self.level == I25F7::ZERO {
                self.phase = Phase::Decay;
            }
        }
    }
}
