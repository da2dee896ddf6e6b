//! Two rings at fixed places in main RAM, for an emulator or a debugger to read.
//!
//! Each is a word that counts the bytes ever written, then [`RING_BYTES`] of the latest. Each has
//! one CPU as its writer, and the memory maps keep both programs clear of them.

#[cfg(all(arm7, feature = "defmt"))]
mod defmt_logger;
mod layout;
#[cfg(any(not(arm7), feature = "defmt"))]
pub(crate) mod ring;

pub use layout::{DEFMT_ADDRESS, RING_BYTES, TEXT_ADDRESS};
