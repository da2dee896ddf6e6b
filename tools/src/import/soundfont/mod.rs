//! SoundFont 2, as bank text and WAVs.
//!
//! 1. `sf2` reads the file into a `font::Font`: presets of flat regions, each with a value for every
//!    `generator`.
//! 2. A `voice` is a region with its stretch of samples. It knows its pitch, level and `envelope`.
//! 3. `cells` cuts a preset into blocks of keys and velocities that play the same voices.
//! 4. A note has one channel here, so `layers` chooses among the voices of each cell.
//! 5. `zones` makes zones of that choice, with `shape` for their settings and `waves` for their WAVs.
//! 6. `bank` numbers the presets and writes the text.
//!
//! All output goes through `Sources`, and so does each way in which it differs from the font.
//! Where the specification leaves room, FluidSynth's sound is the one aimed at.

mod bank;
mod cells;
mod envelope;
mod font;
mod generator;
mod layers;
mod sf2;
mod shape;
mod voice;
mod waves;
mod zones;

pub use bank::import;
