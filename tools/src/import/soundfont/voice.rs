//! What one region sounds like: its stretch of samples, its pitch and its level.

use super::envelope::Envelope;
use super::font::{Font, Region, Sample};
use super::generator::{self, Generator, Stages, loop_mode, seconds};
use std::ops::Range;

/// The cards that fonts were made for, and FluidSynth, apply this share of an attenuation.
const ATTENUATION_SHARE: f64 = 0.4;
const COARSE_FRAMES: i64 = 32_768;
const MIDDLE_C: u8 = 60;

/// A stretch of the font's sample data.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Stretch {
    pub sample: usize,
    pub frames: Range<usize>,
    /// From the stretch's start.
    pub looped: Option<Range<usize>>,
}

impl Stretch {
    fn of(font: &Font, region: &Region, number: usize) -> Option<Self> {
        let sample = &font.samples[number];
        let moved = |frame: i64, fine: Generator, coarse: Generator| {
            let by =
                i64::from(region.values[fine]) + COARSE_FRAMES * i64::from(region.values[coarse]);
            (frame + by).clamp(0, font.data.len() as i64) as usize
        };
        let start = moved(sample.frames.start, generator::START, generator::START_COARSE);
        let mut end = moved(sample.frames.end, generator::END, generator::END_COARSE);
        let loop_start =
            moved(sample.looped.start, generator::LOOP_START, generator::LOOP_START_COARSE);
        let loop_end = moved(sample.looped.end, generator::LOOP_END, generator::LOOP_END_COARSE);
        let in_bounds = loop_start.max(start)..loop_end.min(end);

        let mode = region.values[generator::LOOP_MODE];
        let mut looped = None;
        if mode & loop_mode::ALWAYS != 0 && in_bounds.len() >= 2 {
            looped = Some(in_bounds.start - start..in_bounds.end - start);
            if mode == loop_mode::ALWAYS {
                end = in_bounds.end;
            }
        }
        (start < end).then_some(Self { sample: number, frames: start..end, looped })
    }

    /// Where a held note is after `played` frames, from the stretch's start.
    fn position(&self, played: usize) -> usize {
        match &self.looped {
            Some(looped) if played >= looped.end => {
                looped.start + (played - looped.start) % looped.len()
            }
            _ => played,
        }
    }
}

/// A region that has a sound.
pub struct Voice<'a> {
    pub region: &'a Region,
    pub sample: &'a Sample,
    pub stretch: Stretch,
}

impl<'a> Voice<'a> {
    /// `None` if its sample is empty or not in the file.
    pub fn new(font: &'a Font, region: &'a Region) -> Option<Self> {
        let number = usize::from(region.values[generator::SAMPLE] as u16);
        let sample = font.samples.get(number)?;
        if sample.is_in_rom || sample.rate == 0 {
            return None;
        }
        Some(Self { region, sample, stretch: Stretch::of(font, region, number)? })
    }

    pub fn value(&self, generator: Generator) -> f64 {
        self.region.values[generator].into()
    }

    /// From -1 to 1.
    pub fn pan(&self) -> f64 {
        (self.value(generator::PAN) / 500.0).clamp(-1.0, 1.0)
    }

    /// The key at which the sample plays as recorded, but for tuning.
    pub fn root(&self) -> u8 {
        let choices = [self.region.values[generator::ROOT_KEY], self.sample.root.into()];
        choices.into_iter().find(|key| (0..128).contains(key)).map_or(MIDDLE_C, |key| key as u8)
    }

    pub fn has_fixed_pitch(&self) -> bool {
        self.value(generator::SCALE_TUNING) == 0.0 || self.value(generator::FORCED_KEY) >= 0.0
    }

    pub fn has_fixed_velocity(&self) -> bool {
        self.value(generator::FORCED_VELOCITY) > 0.0
    }

    /// Semitones above the recorded pitch.
    pub fn interval(&self, key: f64) -> f64 {
        let forced_key = self.value(generator::FORCED_KEY);
        let key = if forced_key >= 0.0 { forced_key } else { key };
        let cents = self.value(generator::FINE_TUNE) + f64::from(self.sample.cents);
        let tuning = self.value(generator::COARSE_TUNE) + cents / 100.0;
        (key - f64::from(self.root())) * self.value(generator::SCALE_TUNING) / 100.0 + tuning
    }

    /// How many keys can share one zone, which has one envelope and a semitone between keys.
    pub fn keys_a_zone(&self) -> u8 {
        let follows_key = |stages: Stages| {
            self.value(stages.key_to_hold) != 0.0 || self.value(stages.key_to_decay) != 0.0
        };
        if !matches!(self.region.values[generator::SCALE_TUNING], 0 | 100) {
            1
        } else if follows_key(generator::MOD_ENVELOPE) || follows_key(generator::VOLUME_ENVELOPE) {
            12
        } else {
            128
        }
    }

    /// Its gain.
    pub fn decibels(&self) -> f64 {
        let mut of_velocity = 0.0;
        if self.has_fixed_velocity() {
            of_velocity = 40.0 * (self.value(generator::FORCED_VELOCITY) / 127.0).log10();
        }
        of_velocity - ATTENUATION_SHARE * self.value(generator::ATTENUATION).max(0.0) / 10.0
    }

    pub fn envelope(&self, stages: Stages, key: f64) -> Envelope {
        let keys_down = f64::from(MIDDLE_C) - key;
        let by_key = |time, scaling| seconds(self.value(time) + self.value(scaling) * keys_down);
        Envelope {
            delay: seconds(self.value(stages.delay)),
            attack: seconds(self.value(stages.attack)),
            hold: by_key(stages.hold, stages.key_to_hold),
            decay: by_key(stages.decay, stages.key_to_decay),
            sustain: self.value(stages.sustain).max(0.0),
            release: seconds(self.value(stages.release)),
        }
    }

    /// The power of its first half second, to tell which of several layers is heard most.
    pub fn power(&self, font: &Font, key: f64) -> f64 {
        const POINTS: u32 = 256;
        let envelope = self.envelope(generator::VOLUME_ENVELOPE, key);
        let data = &font.data[self.stretch.frames.clone()];
        let speed = (self.interval(key) / 12.0).exp2();
        let power_at = |point: u32| {
            let time = 0.5 * f64::from(point) / f64::from(POINTS);
            let played = (time * f64::from(self.sample.rate) * speed) as usize;
            let sample =
                data.get(self.stretch.position(played)).copied().map_or(0, i16::from_le_bytes);
            envelope.power(sample.into(), time)
        };
        // Never 0, so that layers can be weighed against each other.
        let sum = (0..POINTS).map(power_at).sum::<f64>() + 1.0;
        sum * 10f64.powf(self.decibels() / 10.0)
    }
}
