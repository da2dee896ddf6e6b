//! A request for a voice.

use super::id::VoiceSet;
use super::mix::Mix;
use super::ownership::Owner;
use crate::engine::io::{NoteOrigin, Slot};
use crate::units::{Channels, Key, Program, Velocity};

/// A note to be played. Each track keeps its latest, since little changes from one to the next.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Note {
    pub mix: Mix,
    /// The voices that it may take.
    pub voices: VoiceSet,
    /// The step of its sequence at which its length is up, if it [has one](Self::is_timed).
    pub end: u32,
    pub origin: NoteOrigin,
    pub priority: u16,
    pub velocity: Velocity,
    pub owner: Owner,
    /// Otherwise it sounds until it is released.
    pub is_timed: bool,
}

impl Note {
    /// Middle C of the first program, on any voice, for the sound in `slot`.
    #[inline(always)]
    pub const fn new(slot: Slot, priority: u16) -> Self {
        Self {
            mix: Mix::NEUTRAL,
            voices: VoiceSet::on(Channels::ALL),
            end: 0,
            origin: NoteOrigin { slot, track: 0, program: Program(0), key: Key::MIDDLE_C },
            priority,
            velocity: Velocity::MAX,
            owner: Owner::sound(slot),
            is_timed: false,
        }
    }
}
