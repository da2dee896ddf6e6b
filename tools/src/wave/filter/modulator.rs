//! Modulators: an envelope times an offset and an LFO.

use super::envelope::{Stage, held_level};
use std::f64::consts::TAU;

/// What a modulator moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// In semitones.
    Pitch,
    /// In fractions of the gain.
    Volume,
    /// In pan steps.
    Pan,
    /// Of a comb filter; 1 is closed.
    FilterAmount,
    /// Of a comb filter; 1 is the most.
    FilterResonance,
    /// Of a comb filter, in samples at 44.1 kHz.
    FilterDelay,
    /// Of a low-pass filter, in semitones.
    Cutoff,
}

impl Target {
    /// Whether it is a setting of a filter.
    pub fn is_of_filter(self) -> bool {
        !matches!(self, Self::Pitch | Self::Volume | Self::Pan)
    }
}

/// An LFO's waveform, in the order of the driver's codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contour {
    Triangle,
    Ramp,
    Square,
    Sine,
}

impl Contour {
    /// From -1 to 1, for a phase from 0 to 1.
    fn at(self, phase: f64) -> f64 {
        match self {
            Self::Triangle => 1.0 - (4.0 * phase - 2.0).abs(),
            Self::Ramp => 2.0 * phase - 1.0,
            Self::Square => (phase - 0.5).signum(),
            Self::Sine => (TAU * phase).sin(),
        }
    }
}

/// Adds envelope × (offset + depth × waveform) to its target.
#[derive(Clone, Debug, PartialEq)]
pub struct Modulator {
    pub target: Target,
    pub contour: Contour,
    /// In seconds; 0 if there is no LFO.
    pub period: f64,
    pub depth: f64,
    pub offset: f64,
    pub envelope: Vec<Stage>,
}

impl Modulator {
    /// One that adds nothing, until its fields are set.
    pub fn steady(target: Target) -> Self {
        Self {
            target,
            contour: Contour::Triangle,
            period: 0.0,
            depth: 0.0,
            offset: 0.0,
            envelope: Vec::new(),
        }
    }

    /// What it adds after `seconds` with the key held.
    pub fn output(&self, seconds: f64) -> f64 {
        let swing =
            if self.period == 0.0 { 0.0 } else { self.contour.at((seconds / self.period).fract()) };
        held_level(&self.envelope, seconds) * (self.offset + self.depth * swing)
    }
}
