//! Rewrites a song's MIDI data so that it plays under our rules as it did under its own.
//!
//! MIDI events and their `SONG` come in. Out come events that need no knowledge of either dialect,
//! with the instruments that they play. The song's tempo, transpose and remaps are worked in, each
//! note is preceded by the selection of its instrument's program, and controllers are converted or
//! dropped. Times never change, so the result still opens in a sequencer as the same music.
//!
//! `channel` is what the original engine remembers, `routing` picks each note's instrument and key,
//! `controllers` converts Beatnik's controllers, and `rewrite` walks the events.

mod channel;
mod controllers;
mod rewrite;
mod routing;

pub use controllers::NO_REVERB;
pub use rewrite::{Rewritten, rewrite};
pub use routing::polyphony;
