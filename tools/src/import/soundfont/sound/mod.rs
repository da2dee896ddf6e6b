//! How one region sounds, and the settings that give a zone that sound.
//!
//! A `voice` is a region at one key, velocity and place of the wheel, with its modulators added in.
//! Everything else asks voices: a curve is a row of them, and `listen` renders short pieces of one
//! to judge what would be heard. `envelope`, `swings` and `filter` each make a part of the settings,
//! and `shape` puts the parts together.

mod curves;
mod envelope;
mod filter;
pub mod listen;
mod shape;
mod swings;
mod voice;

pub use filter::Fidelity;
pub use shape::{Settings, settings};
pub use voice::{Playable, Stretch, Voice};
