//! The computer's sound device, for `septet play`.
//!
//! Frames at the console's rate go in, and play in the background until their `Playback` is
//! dropped. The audio library is optional, because on Linux it needs ALSA's headers to build;
//! without it, opening a `Speaker` fails and says how to get one.

#[cfg(not(feature = "play"))]
mod absent;
#[cfg(feature = "play")]
mod device;

#[cfg(not(feature = "play"))]
pub use absent::{Playback, Speaker};
#[cfg(feature = "play")]
pub use device::{Playback, Speaker};
