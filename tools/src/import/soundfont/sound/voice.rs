//! A region as one note plays it.

use super::envelope::Envelope;
use crate::import::soundfont::font::generator::{
    self, Generator, Generators, MOD_ENVELOPE, Stages, VOLUME_ENVELOPE, loop_mode, seconds,
};
use crate::import::soundfont::font::modulator::Touch;
use crate::import::soundfont::font::{Frames, Region, Sample};
use std::ops::{Range, RangeInclusive};

const COARSE_FRAMES: f64 = 32_768.0;
const MIDDLE_C: u8 = 60;
/// The cutoffs that a filter can have, in cents.
const CUTOFFS: RangeInclusive<f64> = 1500.0..=13_500.0;

/// The part of a sample that a voice plays.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Stretch {
    pub sample: usize,
    pub frames: Range<usize>,
    /// From the stretch's start.
    pub looped: Option<Range<usize>>,
}

impl Stretch {
    /// Where a held note is after `played` frames, from the stretch's start.
    pub fn position(&self, played: usize) -> usize {
        match &self.looped {
            Some(looped) if played >= looped.end => {
                looped.start + (played - looped.start) % looped.len()
            }
            _ => played,
        }
    }
}

/// A region with its sample decoded.
#[derive(Clone, Copy)]
pub struct Playable<'a> {
    pub region: &'a Region,
    pub sample: &'a Sample<'a>,
    pub frames: &'a Frames,
}

impl<'a> Playable<'a> {
    pub fn at(self, touch: Touch) -> Voice<'a> {
        let stated = &self.region.values;
        let unless_forced = |generator, played| match stated[generator] {
            forced @ 0..=127 => f64::from(forced),
            _ => played,
        };
        let key = unless_forced(generator::FORCED_KEY, touch.key);
        let velocity = unless_forced(generator::FORCED_VELOCITY, touch.velocity).max(1.0);
        let mut values = Generators::filled(0.0);
        for generator in Generator::all() {
            values[generator] = stated[generator].into();
        }
        for modulator in self.region.modulators.iter().chain(self.region.preset_modulators.iter()) {
            values[modulator.target] += modulator.output(Touch { key, velocity, ..touch });
        }
        let keys_down = f64::from(MIDDLE_C) - key;
        for stages in [MOD_ENVELOPE, VOLUME_ENVELOPE] {
            values[stages.hold] += values[stages.key_to_hold] * keys_down;
            values[stages.decay] += values[stages.key_to_decay] * keys_down;
        }
        Voice { playable: self, touch, sounding_key: key, values }
    }
}

#[derive(Clone)]
pub struct Voice<'a> {
    pub playable: Playable<'a>,
    pub touch: Touch,
    sounding_key: f64,
    /// With the modulators and the envelopes' key scaling added in.
    values: Generators<f64>,
}

impl Voice<'_> {
    pub fn with_key(&self, key: u8) -> Self {
        self.playable.at(Touch { key: key.into(), ..self.touch })
    }

    pub fn with_velocity(&self, velocity: u8) -> Self {
        self.playable.at(Touch { velocity: velocity.into(), ..self.touch })
    }

    pub fn with_wheel(&self, wheel: f64) -> Self {
        self.playable.at(Touch { wheel, ..self.touch })
    }

    pub fn value(&self, generator: Generator) -> f64 {
        self.values[generator]
    }

    /// What the region says of a generator that no modulator may move.
    pub fn stated(&self, generator: Generator) -> i32 {
        self.playable.region.values[generator]
    }

    /// Its frames may be none.
    pub fn stretch(&self) -> Stretch {
        let len = self.playable.frames.len() as f64;
        let looped = &self.playable.sample.looped;
        let moved = |frame: f64, fine, coarse| {
            (frame + self.value(fine) + COARSE_FRAMES * self.value(coarse)).clamp(0.0, len) as usize
        };
        let start = moved(0.0, generator::START, generator::START_COARSE);
        let mut end = moved(len, generator::END, generator::END_COARSE).max(start);
        let loop_start =
            moved(looped.start as f64, generator::LOOP_START, generator::LOOP_START_COARSE);
        let loop_end = moved(looped.end as f64, generator::LOOP_END, generator::LOOP_END_COARSE);
        let in_bounds = loop_start.max(start)..loop_end.min(end);

        let mut looped = None;
        if self.asks_for_a_loop() && in_bounds.len() >= 2 {
            looped = Some(in_bounds.start - start..in_bounds.end - start);
            if !self.leaves_its_loop() {
                end = in_bounds.end;
            }
        }
        Stretch { sample: self.playable.region.sample, frames: start..end, looped }
    }

    /// The frames that pass before a note has died away, if it is `held` for so many seconds and
    /// bent up by `bend` semitones.
    pub fn frames_heard(&self, held: f64, bend: f64) -> usize {
        let sweep = self.value(generator::MOD_ENVELOPE_TO_PITCH).max(0.0) / 100.0;
        let speed = ((self.interval() + bend + sweep) / 12.0).exp2();
        let seconds = self.envelope(VOLUME_ENVELOPE).seconds_heard(held);
        (seconds * speed * f64::from(self.playable.sample.rate)).ceil() as usize
    }

    pub fn asks_for_a_loop(&self) -> bool {
        self.stated(generator::LOOP_MODE) & loop_mode::ALWAYS != 0
    }

    pub fn leaves_its_loop(&self) -> bool {
        self.stated(generator::LOOP_MODE) == loop_mode::UNTIL_NOTE_OFF
    }

    /// From -1 to 1.
    pub fn pan(&self) -> f64 {
        (self.value(generator::PAN) / 500.0).clamp(-1.0, 1.0)
    }

    /// The key at which the sample plays as recorded, but for tuning.
    pub fn root(&self) -> u8 {
        let choices = [self.stated(generator::ROOT_KEY), self.playable.sample.root.into()];
        choices.into_iter().find(|key| (0..128).contains(key)).map_or(MIDDLE_C, |key| key as u8)
    }

    pub fn has_fixed_pitch(&self) -> bool {
        self.stated(generator::SCALE_TUNING) == 0 || self.stated(generator::FORCED_KEY) >= 0
    }

    /// Semitones above the recorded pitch.
    pub fn interval(&self) -> f64 {
        let cents = self.value(generator::FINE_TUNE) + f64::from(self.playable.sample.cents);
        let tuning = self.value(generator::COARSE_TUNE) + cents / 100.0;
        let keys_up = self.sounding_key - f64::from(self.root());
        keys_up * self.value(generator::SCALE_TUNING) / 100.0 + tuning
    }

    /// The semitones of its interval that a zone's key does not give.
    pub fn tune(&self) -> f64 {
        let keys_up = self.touch.key - f64::from(self.root());
        self.interval() - if self.has_fixed_pitch() { 0.0 } else { keys_up }
    }

    /// Its gain, velocity included.
    pub fn decibels(&self) -> f64 {
        -self.value(generator::ATTENUATION).clamp(-240.0, 1440.0) / 10.0
    }

    /// In cents, once it is moved by `cents`.
    pub fn cutoff(&self, cents: f64) -> f64 {
        (self.value(generator::CUTOFF) + cents).clamp(*CUTOFFS.start(), *CUTOFFS.end())
    }

    /// The height of the filter's resonance, in decibels.
    pub fn peak(&self) -> f64 {
        self.value(generator::RESONANCE).clamp(0.0, 480.0) / 10.0
    }

    pub fn envelope(&self, stages: Stages) -> Envelope {
        let time = |generator| seconds(self.value(generator));
        Envelope {
            delay: time(stages.delay),
            attack: time(stages.attack),
            hold: time(stages.hold),
            decay: time(stages.decay),
            sustain: self.value(stages.sustain).max(0.0),
            release: time(stages.release),
        }
    }
}
