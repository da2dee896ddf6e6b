//! What the engine tells the world.

use super::event::EventKind;
use super::slot::Slot;
use super::software_voice::SoftwareVoice;
use crate::format::bank::Tone;
use crate::units::{Channel, Key, Program};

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

/// Is told what happens in the engine. What a listener leaves empty costs nothing.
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
    /// The note that has just got `channel` plays there without its live filter.
    fn note_unfiltered(&self, channel: Channel) {}
    /// A note got a software voice.
    fn software_note_started(&self, note: NoteOrigin, voice: SoftwareVoice, has_filter: bool) {}
    /// The note on `voice` is about to be cut, for another note or for the mixer's budget.
    fn software_note_stolen(&self, voice: SoftwareVoice, was_held: bool) {}
    /// The mixer has no time for the note on `voice`, which goes on unfiltered on `channel`.
    fn note_moved(&self, voice: SoftwareVoice, channel: Channel) {}
    /// The note on `channel` is about to be cut, for the mixer or for a note that leaves it.
    fn note_displaced(&self, channel: Channel, was_held: bool) {}
    /// `channel` now plays one side of the software voices.
    fn mixer_took(&self, channel: Channel) {}
}
