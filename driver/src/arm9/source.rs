//! The things that can be played.

use super::ids::{BankId, EffectId, Item, SequenceId, StreamId, WaveId};
use crate::engine::BankRegions;
use crate::format::wave::{Coding, WaveHeader};
use crate::protocol::AddedCommand;
use crate::{CHANNEL_HZ, Hertz, Key, Program, Region, Velocity};

/// A bank to play notes from: a [`BankId`], or the result of [`Sound::embed_bank`](crate::Sound::embed_bank).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bank(pub(super) Place<BankId, BankRegions>);

/// A wave to play: a [`WaveId`], or the result of [`Sound::embed_wave`](crate::Sound::embed_wave).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wave(pub(super) Place<WaveId, EmbeddedWave>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum EmbeddedWave {
    /// A header and then samples.
    Record(Region),
    /// Samples alone, in a format that has been checked.
    Samples(Region, SampleFormat),
}

/// How samples that have no header are played, for [`Sound::embed_samples`](crate::Sound::embed_samples).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SampleFormat {
    /// How they are stored.
    pub coding: Coding,
    /// 256 to 65535.
    pub rate: Hertz,
    /// The byte to which they loop back: a multiple of four, below 256 KiB.
    pub loop_start: Option<u32>,
}

impl SampleFormat {
    /// Samples that play once.
    pub const fn new(coding: Coding, rate: Hertz) -> Self {
        Self { coding, rate, loop_start: None }
    }

    /// Whether a channel can play `len` bytes so.
    pub(super) fn fits(&self, len: u32) -> bool {
        let lead = self.loop_start.unwrap_or(0);
        period_of(self.rate).is_some()
            && lead.is_multiple_of(4)
            && lead / 4 <= u32::from(u16::MAX)
            && lead / 4 < len / 4
            && (WaveHeader::MIN_WORDS..=WaveHeader::MAX_BODY_WORDS).contains(&(len / 4))
    }

    pub(super) fn command(&self, priority: u8) -> AddedCommand {
        AddedCommand::Samples {
            format: [self.coding as u8, self.loop_start.is_some().into(), priority, 0],
            lead_words: self.loop_start.unwrap_or(0) / 4,
            period: period_of(self.rate).unwrap_or(0),
        }
    }
}

/// A channel's period for a rate that a game may ask for.
pub(super) fn period_of(Hertz(rate): Hertz) -> Option<u32> {
    (256..=0xFFFF).contains(&rate).then(|| (CHANNEL_HZ + rate / 2) / rate)
}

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
