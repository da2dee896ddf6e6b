//! What is inside a file, and what takes the memory.
//!
//! Any file that the tools know comes in. A source or a foreign file is first built, in memory, so
//! what is described is always what a game would load. Out comes a JSON value, which [`to_text`]
//! can print for people. Nothing is written.
//!
//! Scripts read the JSON, so its keys may be added to but never renamed. A damaged item gets an
//! `error` key, and the rest of its archive is still described.

mod archive;
mod describe;
mod files;
mod text;

pub use describe::{describe, describe_song};
pub use text::to_text;
