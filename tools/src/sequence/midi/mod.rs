//! From a Standard MIDI File to an SSEQ.
//!
//! 1. [`file`] reads all tracks into one list of events, and `clock` rounds their ticks to steps.
//! 2. `routing` deals the messages out to parts. A part is one channel of one port.
//! 3. `channel` turns a part's messages into commands. `keyboard` pairs note-ons with note-offs for
//!    it, since a note command carries its own length; `program` and `tuning` keep the rest of its state.
//! 4. `tracks` gives the parts their tracks, and `layers` adds second layers where voices are free.
//! 5. `markers` finds the loop, the cues and the commands written as text, and `loop_state` makes
//!    every pass of the loop start alike.
//! 6. `layout` adds the rests and the loop, and links the tracks.
//!
//! `convert` joins these, and `checks` warns of what will not be heard. `survey` stops after the
//! third, to tell an importer which notes a song needs.
//!
//! Messages have two sets of meanings. On a bank with a `@MIDI_MAP` they are General MIDI's, as
//! FluidSynth plays them. On any other they are NITRO's, by which most controllers stand for
//! sequence commands.
//!
//! Many ticks round to one step, so every command keeps its tick too. The file's order then holds
//! within a step, and so does the side of a loop point that an event is on.

mod channel;
mod checks;
mod clock;
mod controller;
mod convert;
pub mod file;
mod keyboard;
mod layers;
mod layout;
mod loop_state;
mod markers;
mod part;
mod performance;
mod program;
mod routing;
mod survey;
mod system;
mod timed;
mod tracks;
mod tuning;

pub use convert::convert;
pub use survey::{Notes, Played, Reach, survey};
