//! From a Standard MIDI File to an SSEQ.
//!
//! 1. [`file`] reads all tracks into one list of events, in order of time.
//! 2. `clock` rounds ticks to steps, and keeps to tempos that are not whole numbers.
//! 3. `channel` turns each channel's messages into a track's commands. `keyboard` pairs note-ons
//!    with note-offs for it, since a note command carries its own length.
//! 4. `markers` finds the loop, the cues and the commands written as text.
//! 5. `layout` adds the rests and the loop, and links the tracks.
//!
//! `convert` joins these, and `checks` warns of notes that will not be heard.
//!
//! The controllers have two sets of meanings. On a bank with a `@MIDI_MAP` they are General MIDI's.
//! On any other they are NITRO's, by which most controllers stand for sequence commands.

mod channel;
mod checks;
mod clock;
mod controller;
mod convert;
pub mod file;
mod keyboard;
mod layout;
mod markers;
mod timed;

pub use convert::convert;
