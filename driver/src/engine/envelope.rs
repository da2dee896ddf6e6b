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

#[inline(always)]
const fn attack_rate(value: u8) -> i32 {
    ATTACK_MULTIPLIER[value as usize & 127] as i32 - 256
}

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
/// for _ in 0..3 {
///     envelope.advance();
/// }
/// assert_eq!(envelope.level(), 0);
/// ```
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Envelope {
    level: I25F7,
    /// The bits of a tick's fall; in the attack, its multiplier less 256, which is negative.
    rate: i32,
    /// Where the fall stops.
    floor: I25F7,
    /// The values, each below 128.
    adsr: Adsr,
    phase: Phase,
}

impl Envelope {
    /// At the start of an attack that takes one tick, as plain waves and streams have.
    pub(super) const GATE: Self = Self {
        level: I25F7::const_from_int(QUIETEST),
        rate: attack_rate(Adsr::GATE.attack),
        floor: I25F7::MIN,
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
        self.level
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
        match phase {
            Phase::Attack => self.rate = attack_rate(adsr.attack),
            Phase::Decay => {
                let sustain = i32::from(SQUARED_LEVEL[place(adsr.sustain)]);
                self.floor = I25F7::from_bits(sustain << I25F7::FRAC_NBITS);
                self.rate = FALL[place(adsr.decay)].into();
            }
            Phase::Sustain => {}
            Phase::Release => {
                (self.rate, self.floor) = (FALL[place(adsr.release)].into(), I25F7::MIN)
            }
        }
    }

    /// One tick. Says whether the level now rests in its sustain.
    #[inline(always)]
    pub fn advance(&mut self) -> bool {
        if self.rate < 0 {
            self.level = -((-self.level * (self.rate + 256)) >> 8u32);
            if self.level == I25F7::ZERO {
                self.enter(Phase::Decay);
            }
            return false;
        }
        self.level = self.level.wrapping_sub(I25F7::from_bits(self.rate));
        let rests = self.level <= self.floor;
        if rests {
            (self.level, self.phase) = (self.floor, Phase::Sustain);
        }
        rests
    }
}
