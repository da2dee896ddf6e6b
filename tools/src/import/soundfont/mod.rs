//! Sampled General MIDI banks (SF2, SF3 and DLS), as bank text and WAVs.
//!
//! 1. `read` turns a file of any of the three kinds into a `font::Font`: presets of flat regions,
//!    each with SoundFont's generators and modulators. No sample is decoded until it is needed.
//! 2. `cells` cuts a preset into blocks of keys and velocities that play the same regions.
//! 3. A program has one channel a note, so `layers` chooses at most two sounds for each cell. The
//!    second goes into a program of its own, which a MIDI song adds where it has voices to spare.
//! 4. `pieces` cuts a cell further where a setting follows the key or the velocity, and `sound`
//!    works out the settings of each piece. `zones` joins these steps for one preset.
//! 5. `programs` numbers the presets, and `bank` writes the text, with `waves` for the WAVs.
//!
//! Given songs, only the cells that they play go past step 2, and `thrift` may then cut their waves.
//!
//! All output goes through `Sources`, and so does each way in which it differs from the font.
//! Where the specifications leave room, FluidSynth's sound is the one aimed at.

mod bank;
mod cells;
mod entry;
mod font;
mod layers;
mod pieces;
mod programs;
mod read;
mod sound;
mod thrift;
mod waves;
mod zones;

pub use entry::{import, import_for_program, import_for_songs};
pub use read::recognises;
