//! A font's envelopes, and the nearest that a bank has.

use crate::bank::adsr::{attack_for, fall_for, sustain_for};
use crate::bank::shape::{Stage, StageKind};
use septet::format::bank::Adsr;

/// A decay or release time is that of a fall by this many decibels.
const FULL_FALL: f64 = 96.0;
/// A sustain this many decibels down is as good as silence.
const SILENT_SUSTAIN: f64 = 45.0;
/// Stands for no time at all where a time is divided by.
const SHORTEST_SECONDS: f64 = 1e-3;

/// An envelope at one key. Times are in seconds.
pub struct Envelope {
    pub delay: f64,
    pub attack: f64,
    pub hold: f64,
    pub decay: f64,
    /// How far below the peak: in tenths of a decibel for the volume, and else of a percent.
    pub sustain: f64,
    pub release: f64,
}

pub fn line(level: f64, seconds: f64) -> Stage {
    Stage { kind: StageKind::Line, level, seconds }
}

/// With a `half_life` of 0 it does not decay.
pub fn sustain(half_life: f64) -> Stage {
    Stage { kind: StageKind::Sustain, level: 0.0, seconds: half_life }
}

fn last(seconds: f64) -> Stage {
    Stage { kind: StageKind::Last, level: 0.0, seconds }
}

fn amplitude(decibels_down: f64) -> f64 {
    10f64.powf(-decibels_down / 20.0)
}

impl Envelope {
    fn sustain_decibels(&self) -> f64 {
        self.sustain / 10.0
    }

    /// The power of `sample` under this volume envelope, `seconds` into a held note.
    pub fn power(&self, sample: f64, seconds: f64) -> f64 {
        let risen = ((seconds - self.delay) / self.attack.max(SHORTEST_SECONDS)).clamp(0.0, 1.0);
        let decaying = (seconds - self.delay - self.attack - self.hold).max(0.0);
        let fallen = FULL_FALL * decaying / self.decay.max(SHORTEST_SECONDS);
        (sample * risen).powi(2) * 10f64.powf(-fallen.min(self.sustain_decibels()) / 10.0)
    }

    /// The nearest plain volume envelope. It falls evenly in decibels, as a font's does.
    pub fn adsr(&self) -> Adsr {
        let fall = |seconds: f64| fall_for(FULL_FALL / seconds.max(SHORTEST_SECONDS));
        Adsr {
            attack: attack_for(self.attack),
            decay: fall(self.decay),
            sustain: sustain_for(amplitude(self.sustain_decibels())),
            release: fall(self.release),
        }
    }

    /// Whether it waits, holds or rises slowly, which the plain envelope cannot.
    pub fn needs_stages(&self) -> bool {
        self.delay > 0.02
            || self.attack > 0.1
            || (self.hold > 0.03 && self.sustain_decibels() > 1.0)
    }

    /// As a volume envelope. Falls that are even in decibels are followed with two lines each.
    pub fn volume_stages(&self) -> Vec<Stage> {
        let mut stages = self.rise();
        let drop = self.sustain_decibels();
        let decay_seconds = |decibels: f64| self.decay * decibels / FULL_FALL;
        let release_seconds = |decibels: f64| self.release * decibels / FULL_FALL;
        let held = if drop >= SILENT_SUSTAIN { 1.0 } else { amplitude(drop) };
        if held < 1.0 {
            let first_drop = drop * 0.4;
            stages.push(line(amplitude(first_drop), decay_seconds(first_drop)));
            stages.push(line(held, decay_seconds(drop - first_drop)));
        }
        let half_life = if drop >= SILENT_SUSTAIN { decay_seconds(6.02).max(0.005) } else { 0.0 };
        stages.push(sustain(half_life));
        stages.push(line(held * amplitude(14.0), release_seconds(12.0)));
        stages.push(last(release_seconds(24.0)));
        stages
    }

    /// As the other envelope, which is straight throughout.
    pub fn modulation_stages(&self) -> Vec<Stage> {
        let held = (1.0 - self.sustain / 1000.0).max(0.0);
        let mut stages = self.rise();
        stages.push(line(held, self.decay * (1.0 - held)));
        stages.push(sustain(0.0));
        stages.push(last(self.release * held));
        stages
    }

    /// The delay, the attack and the hold.
    fn rise(&self) -> Vec<Stage> {
        let mut stages = Vec::new();
        if self.delay > 0.0 {
            stages.push(line(0.0, self.delay));
        }
        stages.push(line(1.0, self.attack));
        if self.hold > 0.0 {
            stages.push(line(1.0, self.hold));
        }
        stages
    }
}
