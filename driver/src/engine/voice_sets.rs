//! What is true of which voices, as sets, so that each pass visits only those it concerns.

use super::set::Set;

/// Voices whose level, pitch or pan needs work.
#[derive(Clone, Copy)]
pub struct Changes {
    pub level: Set,
    pub pitch: Set,
    pub pan: Set,
}

impl Changes {
    pub const NONE: Self = Self { level: Set::EMPTY, pitch: Set::EMPTY, pan: Set::EMPTY };

    #[inline(always)]
    pub fn add(&mut self, voices: Set) {
        self.level |= voices;
        self.pitch |= voices;
        self.pan |= voices;
    }
}

/// What is true of an active voice. Ending a voice takes it out of all these sets.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Sets {
    pub active: Set,
    pub released: Set,
    /// The note has a length.
    pub timed: Set,
    /// The note's length ran out in this tick.
    pub expired: Set,
    pub to_start: Set,
    /// The envelope is not resting in its sustain.
    pub enveloping: Set,
    /// The LFO can be heard.
    pub wobbling: Set,
    /// It moves the pitch, and its delay is over. The LFO pass drops ended notes from this itself.
    pub vibrating: Set,
    /// May be in any set below. Most notes are spared clearing those.
    pub unusual: Set,
    pub sweeping: Set,
    /// The sweep moves with the steps of the sequence, not with ticks.
    pub step_swept: Set,
    /// An extended instrument's shape applies.
    pub shaped: Set,
    /// The wave can run out, so the channel is polled.
    pub one_shot: Set,
    /// The instrument's release is `DISABLE`.
    pub ignores_note_off: Set,
    /// Releasing the note would not end it in any reasonable time.
    pub endless: Set,
    pub to_leave_loop: Set,
}

impl Sets {
    pub const NONE: Self = Self {
        active: Set::EMPTY,
        released: Set::EMPTY,
        enveloping: Set::EMPTY,
        wobbling: Set::EMPTY,
        vibrating: Set::EMPTY,
        unusual: Set::EMPTY,
        sweeping: Set::EMPTY,
        step_swept: Set::EMPTY,
        shaped: Set::EMPTY,
        one_shot: Set::EMPTY,
        timed: Set::EMPTY,
        expired: Set::EMPTY,
        ignores_note_off: Set::EMPTY,
        endless: Set::EMPTY,
        to_start: Set::EMPTY,
        to_leave_loop: Set::EMPTY,
    };

    /// Takes voices out of the sets that only `unusual` ones are in.
    #[inline(never)]
    pub fn reset_unusual(&mut self, voices: Set) {
        self.unusual -= voices;
        self.one_shot -= voices;
        self.sweeping -= voices;
        self.step_swept -= voices;
        self.shaped -= voices;
        self.ignores_note_off -= voices;
        self.endless -= voices;
        self.to_leave_loop -= voices;
    }
}
