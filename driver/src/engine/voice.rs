//! The state of one channel.

use super::envelope::Envelope;
use super::hardware::{Amplitude, Output, Waveform};
use super::lfo::{Lfo, LfoSettings};
use super::listener::Slot;
use super::pitch::Sweep;

/// The parts that add up to a voice's level, pitch or pan. Each changes on its own schedule.
#[derive(Clone, Copy)]
#[repr(C, align(4))]
pub struct Terms {
    /// From the key, the velocity and the instrument.
    pub note: i16,
    pub track: i16,
    pub lfo: i16,
    /// The game's fader for the level; the sweep for the pitch.
    pub extra: i16,
}

impl Terms {
    pub const ZERO: Self = Self { note: 0, track: 0, lfo: 0, extra: 0 };

    #[inline(always)]
    pub fn sum(&self) -> i32 {
        i32::from(self.note) + i32::from(self.track) + i32::from(self.lfo) + i32::from(self.extra)
    }
}

/// What a track, or the game, passes on to its voices.
#[derive(Clone, Copy)]
pub struct Mix {
    pub level: i16,
    pub fader: i16,
    pub pitch: i16,
    pub pan: i16,
    pub lfo: LfoSettings,
    pub wheel: u8,
}

/// Narrows a sum to a term.
#[inline(always)]
pub fn term(value: i32) -> i16 {
    value.clamp(i16::MIN.into(), i16::MAX.into()) as i16
}

#[derive(Clone, Copy)]
pub struct Voice {
    pub level: Terms,
    pub pitch: Terms,
    pub pan: Terms,
    pub envelope: Envelope,
    pub lfo: Lfo,
    pub sweep: Sweep,
    pub waveform: Waveform,
    /// As last computed; the hardware gets it at the start of the next tick.
    pub output: Output,
    pub base_period: u16,
    /// Square waves ignore the two low bits of the period.
    pub period_mask: u16,
    /// From an extended instrument's envelope and modulators, in 4096ths.
    pub gain: u16,
    /// The step of its sequence at which the note ends.
    pub note_off: u32,
    pub owner: Owner,
    pub slot: Slot,
    pub key: u8,
}

impl Voice {
    pub const UNUSED: Self = Self {
        level: Terms::ZERO,
        pitch: Terms::ZERO,
        pan: Terms::ZERO,
        envelope: Envelope::UNUSED,
        lfo: Lfo::new(0),
        sweep: Sweep::NONE,
        waveform: Waveform::Noise,
        output: Output { amplitude: Amplitude::SILENT, period: 0, pan: 0 },
        base_period: 0,
        period_mask: 0,
        gain: 0,
        note_off: 0,
        owner: Owner(0),
        slot: Slot::new(0),
        key: 0,
    };
}

/// What a voice follows while attached: one of the 32 tracks, or a sound that has no tracks.
#[derive(Clone, Copy)]
pub struct Owner(u8);

impl Owner {
    pub const COUNT: usize = 64;

    #[inline(always)]
    pub const fn track(track: usize) -> Self {
        Self(track as u8)
    }

    #[inline(always)]
    pub const fn sound(slot: Slot) -> Self {
        Self(32 + slot.index() as u8)
    }

    #[inline(always)]
    pub const fn index(self) -> usize {
        self.0 as usize % Self::COUNT
    }
}
