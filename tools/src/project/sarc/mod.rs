//! Reads an archive definition, a `.sarc`, into a draft. `docs/archives.md` has the language.
//!
//! Entries may name one another in any order, so there are two passes. The `outline` gives every
//! entry its number and label, and sets its fields aside. `read` then takes the sections in the
//! order in which they need one another, and hands each `definition` to the file for its section:
//! `players`, `banks`, `wave_archives`, `sequences`, `own_songs`, `effects`, `streams` or `groups`.
//!
//! An error in one entry is reported at its place, and the rest are still read. A draft from a job
//! with errors has blank entries, and `Archive::compile` refuses it.

mod banks;
mod definition;
mod effects;
mod groups;
mod outline;
mod own_songs;
mod players;
mod read;
mod sequences;
mod streams;
mod volume;
mod wave_archives;

pub use read::{build, read_imported};
