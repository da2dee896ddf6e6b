//! The state of one channel.

use super::envelope::Envelope;
use super::hardware::Waveform;
use super::lfo::{Lfo, LfoSettings, target};
use super::listener::Slot;
use super::pitch::Sweep;

/// What a track, or the game, passes on to its voices.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Mix {
    pub level: i16,
    pub fader: i16,
    pub pitch: i16,
    pub pan: i16,
    pub lfo: LfoSettings,
}

impl Mix {
    pub const NEUTRAL: Self = Self { level: 0, fader: 0, pitch: 0, pan: 0, lfo: LfoSettings::OFF };
}

/// Narrows a sum to one of its terms.
#[inline(always)]
pub fn term(value: i32) -> i16 {
    value.clamp(i16::MIN.into(), i16::MAX.into()) as i16
}

/// Changes one term of a running sum, and says whether that was a change.
#[inline(always)]
pub fn replace_term(sum: &mut i32, term: &mut i16, value: i16) -> bool {
    let change = i32::from(value) - i32::from(*term);
    if change != 0 {
        (*sum, *term) = (sum.wrapping_add(change), value);
    }
    change != 0
}

/// Level, pitch and pan are running sums, since their terms each change on their own schedule.
///
/// The alignment pads it to 128 bytes, so that finding a voice takes a shift and no multiplication.
#[derive(Clone, Copy)]
#[repr(C, align(32))]
pub struct Voice {
    /// Without the envelope.
    pub level: i32,
    pub pitch: i32,
    pub pan: i32,
    pub envelope: Envelope,
    pub mix: Mix,
    pub lfo: Lfo,
    /// The LFO's term, in the sum that it moves.
    pub wobble: i16,
    /// The sweep's term.
    pub glide: i16,
    pub waveform: Waveform,
    /// The step of its sequence at which the note ends.
    pub note_off: u32,
    pub sweep: Sweep,
    pub base_period: u16,
    /// Square waves ignore the two low bits of the period.
    pub period_mask: u16,
    /// From an extended instrument's envelope and modulators, in 4096ths.
    pub gain: u16,
    /// The velocity's term.
    pub strength: i16,
    pub owner: Owner,
    pub slot: Slot,
    pub key: u8,
}

impl Voice {
    pub const UNUSED: Self = Self {
        level: 0,
        pitch: 0,
        pan: 0,
        envelope: Envelope::GATE,
        mix: Mix::NEUTRAL,
        lfo: Lfo::new(0),
        wobble: 0,
        glide: 0,
        waveform: Waveform::Noise,
        note_off: 0,
        sweep: Sweep::NONE,
        base_period: 0,
        period_mask: 0,
        gain: 0,
        strength: 0,
        owner: Owner(0),
        slot: Slot::new(0),
        key: 0,
    };

    /// Takes the LFO's term out of its sum.
    pub fn stop_wobbling(&mut self) {
        let sum = match self.mix.lfo.target {
            target::PITCH => &mut self.pitch,
            target::VOLUME => &mut self.level,
            _ => &mut self.pan,
        };
        replace_term(sum, &mut self.wobble, 0);
    }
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
