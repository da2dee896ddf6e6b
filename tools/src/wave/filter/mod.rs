//! Filters, what moves them, and baking one into a wave.
//!
//! `envelope` and `modulator` describe movement in the author's units. They live here, below the
//! bank compiler that also uses them, because a baked wave has to follow them. `models` has the two
//! filters in floating point, and `bake` runs a wave through one.

mod bake;
mod envelope;
mod models;
mod modulator;

pub use bake::Bake;
pub use envelope::{Stage, StageKind, find_stage, release_stage};
pub use models::{Filter, key_following_delay};
pub use modulator::{Contour, Modulator, Target};
