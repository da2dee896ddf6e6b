//! The file formats. Each reader checks its tables and its limits, and leaves the samples as they are.

mod articulation;
mod dls;
mod kind;
mod riff;
mod sf2;
mod sf2_zones;

pub use kind::{read, recognises};
