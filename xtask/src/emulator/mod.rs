//! Boots ROMs with no screen, and records what they do.
//!
//! A ROM, a length and some [`Controls`] go in, and a [`Recording`] of the sound, main RAM and the
//! screen comes out. Each core keeps global state, so each run is a process of its own, in a
//! temporary folder. The same input always gives the same recording.

mod controls;
pub mod desmume;
mod recording;
mod run;

pub use controls::{Button, Controls, FRAMES_A_SECOND};
pub use recording::Recording;
pub use run::{BOTH, Emulator};
