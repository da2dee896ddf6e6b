//! What the engine tells the world.

use crate::format::bank::Tone;
use crate::{Channel, Key, Program};

/// One of the 32 places for a playing sound. The first 16 hold sequences.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot(u8);

impl Slot {
    /// How many there are.
    pub const COUNT: usize = 32;
    /// How many hold sequences.
    pub const SEQUENCES: usize = 16;

    /// Takes the low five bits of `number`.
    #[inline(always)]
    pub const fn new(number: usize) -> Self {
        Self(number as u8 & 31)
    }

    /// 0 to 31.
    #[inline(always)]
    pub const fn index(self) -> usize {
        self.0 as usize & 31
    }

    /// Whether this is a place for a sequence.
    #[inline(always)]
    pub const fn holds_sequence(self) -> bool {
        self.index() < Self::SEQUENCES
    }
}

/// Something that happened to a sound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EventKind {
    /// It ended, was stopped or lost its place. This is its last event.
    Finished,
    /// It went back to its loop start; for a sequence, all its tracks did.
    Looped,
    /// A quarter note began; the first is 0.
    Beat(u32),
    /// It passed a cue.
    Cue(u8),
    /// Something went wrong.
    Error(Fault),
}

/// What can go wrong while a sound plays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
#[repr(u8)]
pub enum Fault {
    /// A track ran or jumped outside its sequence, and was ended.
    BadAddress = 0,
    /// A track named a variable above 31, and was ended.
    BadVariable = 1,
    /// A track's rest was negative or over four bytes long, and it was ended.
    BadRest = 2,
    /// A track looped with no rest, and was ended.
    EndlessLoop = 3,
    /// All 32 tracks were in use, so the sequence lacks some.
    OutOfTracks = 4,
    /// A note's wave is damaged or not loaded.
    MissingWave = 5,
    /// A stream ran dry, and is silent until it is refilled.
    Starved = 6,
}

impl Fault {
    /// Every fault, in the order of their codes.
    pub const ALL: [Self; 7] = [
        Self::BadAddress,
        Self::BadVariable,
        Self::BadRest,
        Self::EndlessLoop,
        Self::OutOfTracks,
        Self::MissingWave,
        Self::Starved,
    ];
}

impl core::fmt::Display for Fault {
    fn fmt(&self, formatter: &mut core::fmt::Formatter) -> core::fmt::Result {
        formatter.write_str(match self {
            Self::BadAddress => "a track left its sequence, and was ended",
            Self::BadVariable => "a track named a variable above 31, and was ended",
            Self::BadRest => "a track's rest was negative or too long, and it was ended",
            Self::EndlessLoop => "a track looped with no rest, and was ended",
            Self::OutOfTracks => "all 32 tracks were in use",
            Self::MissingWave => "a note's wave is damaged or not loaded",
            Self::Starved => "a stream ran dry",
        })
    }
}

/// Who asked for a note.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NoteOrigin {
    /// The sound.
    pub slot: Slot,
    /// The track's number in its sequence.
    pub track: u8,
    /// The instrument.
    pub program: Program,
    /// The key, after transposing.
    pub key: Key,
}

/// Receives the engine's news. What a listener leaves empty costs nothing.
#[allow(unused_variables)]
pub trait Listener {
    /// Something happened to a sound.
    fn event(&self, slot: Slot, kind: EventKind) {}
    /// A sequence has run this many steps, or a stream this many frames.
    fn position(&self, slot: Slot, position: u32) {}
    /// A sequence's variable (0 to 15) or a shared one (16 to 31) changed.
    fn variable(&self, slot: Slot, number: usize, value: i16) {}
    /// By the next tick, the channels of stream `place` will have read this many frames.
    fn stream_played(&self, place: usize, frames: u32) {}
    /// The channels of stream `place` stop after this many frames.
    fn stream_halted(&self, place: usize, frames: u32) {}
    /// A note got a channel.
    fn note_started(&self, note: NoteOrigin, channel: Channel, tone: &Tone) {}
    /// A note is about to cut the one on `channel`, which was either held or already released.
    fn note_stolen(&self, thief: NoteOrigin, channel: Channel, was_held: bool) {}
    /// A note found no channel.
    fn note_dropped(&self, note: NoteOrigin) {}
}
