//! What swings about a note without changing it: vibrato, tremolo, panbrello and tremor.

use super::stage::Stage;
use crate::import::tracker::effect::Oscillation;
use crate::import::tracker::module::{Format, Waveform};
use std::f64::consts::TAU;

/// A waveform's value, from -1 to 1, at a phase in 256ths of its cycle.
pub fn shape(waveform: Waveform, phase: u8, stage: &mut Stage) -> f64 {
    let is_impulse = stage.format() == Format::It;
    // This rises from 0, and drops half-way.
    let saw = f64::from(phase as i8) / 128.0;
    match waveform {
        Waveform::Sine => (TAU * f64::from(phase) / 256.0).sin(),
        Waveform::RampDown if is_impulse => 1.0 - f64::from(phase) / 128.0,
        Waveform::RampDown if stage.format() == Format::S3m => -saw,
        // The older trackers add their waves to the period, so it is the pitch that falls.
        Waveform::RampDown => saw,
        Waveform::RampUp => -saw,
        Waveform::Square if phase < 128 => 1.0,
        Waveform::Square if is_impulse => 0.0,
        Waveform::Square => -1.0,
        Waveform::Random => stage.random.draw(),
    }
}

#[derive(Clone, Default)]
pub struct Oscillator {
    settings: Oscillation,
    waveform: Waveform,
    /// A new note leaves the phase alone.
    runs_free: bool,
    phase: u8,
}

impl Oscillator {
    pub fn set(&mut self, settings: Oscillation) {
        if settings.speed != 0 {
            self.settings.speed = settings.speed;
        }
        if settings.depth != 0 {
            self.settings.depth = settings.depth;
        }
    }

    pub fn set_waveform(&mut self, waveform: Waveform, restarts: bool) {
        self.waveform = waveform;
        self.runs_free = !restarts;
    }

    pub fn restart(&mut self) {
        if !self.runs_free {
            self.phase = 0;
        }
    }

    pub fn advance(&mut self) {
        self.phase = self.phase.wrapping_add(self.settings.speed);
    }

    /// The swing at the present phase, in whole units.
    pub fn value(&self, stage: &mut Stage) -> f64 {
        (shape(self.waveform, self.phase, stage) * f64::from(self.settings.depth)).round()
    }
}

#[derive(Clone, Default)]
pub struct Tremor {
    /// `None` until it first runs.
    is_on: Option<bool>,
    frames_left: u8,
}

impl Tremor {
    pub fn advance(&mut self, on: u8, off: u8) {
        if self.frames_left == 0 {
            let is_on = self.is_on != Some(true);
            self.is_on = Some(is_on);
            self.frames_left = if is_on { on } else { off };
        }
        self.frames_left = self.frames_left.saturating_sub(1);
    }

    pub fn is_silent(&self) -> bool {
        self.is_on == Some(false)
    }
}
