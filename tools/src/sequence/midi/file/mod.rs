//! A MIDI file as one list of events.
//!
//! [`Song::read`] takes files as sequencers really write them, and warns of what it had to pass
//! over. [`Song::to_bytes`] writes a song that an importer has changed. Neither knows of banks or
//! of sequence commands.

mod reader;
mod rmid;
mod song;
mod writer;

pub use rmid::{OwnBank, is_midi, without_wrapper};
pub use song::{DEFAULT_TEMPO, Event, Kind, Song};
