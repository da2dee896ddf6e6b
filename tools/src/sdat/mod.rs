//! SDAT archives on the host: writing them, and listing what they hold.
//!
//! An archive has eight numbered lists, one for each [`Kind`](septet::format::archive::Kind) of
//! item. `Contents` holds them while they are filled in, `record` spells each kind's INFO
//! record, and `write` lays out the four blocks: names, records, the file table and the files.
//! `catalogue` reads a finished archive, and finds its items by name.
//!
//! Files arrive here finished; nothing in this folder compiles or reads one. Equal contents give
//! equal bytes, and a file that several entries hold is stored once.

pub mod catalogue;
mod contents;
mod entry;
pub mod record;
mod write;

pub use contents::Contents;
pub use entry::Entry;
