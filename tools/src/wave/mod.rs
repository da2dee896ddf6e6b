//! From sound files to the console's wave records and streams.
//!
//! ```text
//! WAV, AIFF, FLAC, Ogg, MP3 ─ file ─▶ Audio ─ recipe ─▶ Mono ─ fit ─▶ Plan ─ record ─▶ Record
//!                                       └──── stream ─▶ STRM
//! ```
//!
//! A bank describes each wave that it needs as a [`recipe::Recipe`], and this module makes it: reads
//! the file, treats it, fits it to what a channel can play and encodes it. Importers go the other
//! way, from records and streams to [`Audio`] and WAV files.
//!
//! Samples are floats on the scale of 16 bits until they are encoded. A wave's bytes depend on its
//! own file and recipe alone, so waves are made in parallel and a change to one moves no other.
//! A record that was imported and not edited is given back byte for byte.

pub(crate) mod adpcm;
mod audio;
pub(crate) mod coding;
mod file;
pub(crate) mod filter;
pub(crate) mod fit;
pub(crate) mod modifier;
pub(crate) mod recipe;
pub(crate) mod record;
pub(crate) mod resample;
pub(crate) mod stream;

pub use audio::Audio;
pub(crate) use audio::Mono;
pub(crate) use file::{compressed, pcm};
