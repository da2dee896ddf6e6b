//! Turns each format's command bytes into one set of [`Effect`]s.
//!
//! Which letter means what, which parameters are remembered, and which commands share a memory all
//! differ by format, and all end here. A channel owns one [`Decoder`], and must show it every cell
//! that it plays, in order.

mod decoder;
mod kinds;
mod memory;
mod protracker;
mod screamtracker;

pub use decoder::Decoder;
pub use kinds::{
    Effect, EnvelopeKind, FlowEffect, Oscillation, OscillatorKind, Slide, VolumeChange,
};
