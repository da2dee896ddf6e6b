//! The mixer's inner loops, twice over: tuned assembly for the DS, and plain Rust that says what the
//! assembly does. Every other machine runs the Rust. A test ROM holds the two to each other, sample
//! for sample, which is the only reason that this module is public.
//!
//! One voice's block takes two steps. Its samples are copied into the [`Workspace`], with any loop
//! written out, so that no inner loop ever looks for the end of a wave. Then `mix` resamples,
//! filters and pans them into the sums. After the last voice, `drain` turns the sums into PCM16.

#[cfg(all(target_arch = "arm", target_os = "none"))]
pub mod assembly;
pub mod portable;
mod workspace;

#[cfg(all(target_arch = "arm", target_os = "none"))]
pub(super) use assembly::{copy_words, drain, mix};
#[cfg(not(all(target_arch = "arm", target_os = "none")))]
pub(super) use portable::{copy_words, drain, mix};
pub use workspace::{
    BlockLength, Feed, FilterKind, LONGEST_DELAY, Pass, Recursion, SOURCE_WORDS, Sum, UNIT_GAIN,
    Workspace,
};
