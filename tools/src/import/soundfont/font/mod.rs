//! A font of any format, in SoundFont's terms and with its two levels of zones made flat.

pub mod generator;
pub mod modulator;
mod preset;
mod sample;

pub use preset::{Changes, Credit, DRUM_BANK, Font, MOST_PRESETS, MOST_REGIONS, Preset, Region};
pub use sample::{Frames, Sample, Samples, Storage};
