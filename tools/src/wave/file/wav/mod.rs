//! WAV files, with the loop of their `smpl` chunk.
//!
//! Neither `hound` nor `symphonia` reads that chunk, so the container is read here.

mod adpcm;
mod codes;
mod format;
mod padded;
mod read;
mod write;

pub use read::read;
pub use write::write;
