//! Decodes what a Macintosh or Beatnik file stores, in its own units.
//!
//! Bytes come in and plain records come out. Nothing here knows the dialect, the console or the
//! summary. No length or count in a file is trusted: each is checked against the bytes that are
//! there before anything is allocated for it.

mod binhex;
pub mod inst;
pub mod packing;
pub mod resources;
pub mod song;
pub mod sound;
pub mod units;
pub mod wrappers;
