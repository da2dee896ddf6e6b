//! The things that can be played.

use super::ids::{BankId, EffectId, Item, SequenceId, StreamId, WaveId};
use crate::engine::BankRegions;
use crate::{Hertz, Key, Program, Region, Velocity};

/// A bank to play notes from: a [`BankId`], or the result of [`Sound::embed_bank`](crate::Sound::embed_bank).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bank(pub(super) Place<BankId, BankRegions>);

/// A wave to play: a [`WaveId`], or the result of [`Sound::embed_wave`](crate::Sound::embed_wave).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wave(pub(super) Place<WaveId, Region>);

/// An embedded thing has its address worked out once, when it is readied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place<Id, Address> {
    InArchive(Id),
    Embedded(Address),
}

impl<Id: Into<Item>, Address> Place<Id, Address> {
    /// What must stay loaded while it plays.
    pub fn item(self) -> Option<Item> {
        match self {
            Self::InArchive(id) => Some(id.into()),
            Self::Embedded(_) => None,
        }
    }
}

impl From<BankId> for Bank {
    fn from(id: BankId) -> Self {
        Self(Place::InArchive(id))
    }
}

/// One note of an instrument. It lasts until [`Sound::note_off`](crate::Sound::note_off).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Note {
    /// The bank.
    pub bank: Bank,
    /// The instrument.
    pub program: Program,
    /// The key.
    pub key: Key,
    /// How hard it is struck.
    pub velocity: Velocity,
}

/// A stream whose samples come from the game, through [`Sound::update_with`](crate::Sound::update_with).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Feed {
    /// 256 to 65535.
    pub rate: Hertz,
    /// Whether a frame has two samples.
    pub stereo: bool,
}

/// What a feeder has written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fed {
    /// This many frames. If they do not fill the room, it is asked again at the next update.
    Frames(usize),
    /// This many frames, and they are the last.
    Last(usize),
}

macro_rules! sources {
    ($(#[$doc:meta] $name:ident($type:ty),)*) => {
        /// Anything that can play.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Source {
            $(#[$doc] $name($type),)*
        }

        $(impl From<$type> for Source {
            fn from(source: $type) -> Self {
                Self::$name(source)
            }
        })*
    };
}

sources! {
    /// A song or a jingle.
    Sequence(SequenceId),
    /// A sequence from a sequence archive.
    Effect(EffectId),
    /// A stream from the archive.
    Stream(StreamId),
    /// A stream whose samples the game makes.
    Feed(Feed),
    /// A plain wave.
    Wave(Wave),
    /// A note.
    Note(Note),
}

impl From<WaveId> for Source {
    fn from(id: WaveId) -> Self {
        Self::Wave(Wave(Place::InArchive(id)))
    }
}
