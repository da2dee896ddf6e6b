//! Sounds that the game plays without a sequence: notes, waves and streams.
//!
//! In come the game's calls; out go notes on [`Voices`](super::voices::Voices), owned by the
//! sound's slot and not by a track. A note or a wave starts between ticks, so that the game hears
//! it at once, and needs no state here: it lasts as long as its voice.
//!
//! A stream is a looped voice or two over ring buffers that the ARM9 keeps filling. No register
//! says how far a channel has read, so [`Streams`] counts it. That count holds only if every tick
//! is run, and run right after the registers are written.

mod notes;
mod stream;
mod streams;

pub use notes::{NoteSetup, apply_mix, set_priority, silent_among, start_note, start_wave};
pub use stream::{StreamSetup, StreamSupply};
pub use streams::{STREAMS, Streams};
