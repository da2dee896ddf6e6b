//! Reads binary files of either byte order, and writes little-endian ones.
//!
//! A reader never indexes a file itself: it goes through [`Fields`], where running out of bytes is
//! an error and not a panic.

mod read;
mod write;

pub use read::{Chunk, Fields, Words};
pub use write::{Put, data_file, file_header};
