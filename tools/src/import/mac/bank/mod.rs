//! Instruments and sounds become bank text and WAVs.
//!
//! A set of instruments comes in, with the song that plays them, since a classic song sets its
//! instruments' release and loudness. Out comes the text of one bank; its WAVs go to the sources.
//!
//! `library` finds resources across a song's file and its bank's. `classic` and `beatnik` say how
//! an instrument moves in each dialect, `zone` how a sound is tuned and looped, `instrument` joins
//! those, and `text` lists the programs. An instrument or a sound that cannot be used is left out
//! with a warning, and its notes are silent: they never fall to another program.

mod beatnik;
mod classic;
mod curve;
mod envelope;
mod instrument;
mod library;
mod modulator;
mod sounds;
mod text;
mod tremolo;
mod zone;

pub use library::Library;
pub use sounds::Sounds;
pub use text::bank_text;
