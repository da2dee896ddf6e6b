//! The events of a song.

use midly::MidiMessage;

/// Microseconds in a quarter note, until a file says otherwise.
pub const DEFAULT_TEMPO: u32 = 500_000;

/// What an event says.
#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// A message, and its channel from 0 to 15.
    Channel(u8, MidiMessage),
    /// Microseconds in a quarter note.
    Tempo(u32),
    /// A time signature.
    Metre {
        beats: u8,
        /// A whole note has two to this power of beats.
        unit_power: u8,
    },
    /// A marker or a cue point.
    Marker(String),
    Text(String),
    /// What follows the `F0`.
    SystemExclusive(Vec<u8>),
    /// The port that its track's messages go to, each of which has 16 channels of its own.
    Port(u8),
    /// The same, by name.
    Device(String),
}

/// Something that happens at a time.
#[derive(Clone, Debug)]
pub struct Event {
    pub tick: u64,
    /// The file's track, from 0.
    pub track: usize,
    pub kind: Kind,
}

/// All the tracks of a file together.
pub struct Song {
    pub ticks_per_beat: u32,
    /// In order of time, then of track.
    pub events: Vec<Event>,
    /// The tick at which the longest track ends.
    pub end: u64,
}
