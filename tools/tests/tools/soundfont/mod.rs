//! Fonts and General MIDI: small files that are made here, and real ones beside FluidSynth.

mod builder;
mod contours;
mod dls;
mod formats;
mod general_midi;
mod generators;
mod real_fonts;
pub mod seeds;
mod sounds;
