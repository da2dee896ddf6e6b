//! What one region sounds like: its stretch of samples, its envelope and its modulation.

use super::file::generator::*;
use super::file::{Font, Region, Sample};
use crate::bank::adsr::{attack_for, fall_for, sustain_for};
use crate::bank::shape::*;
use septet::format::bank::Adsr;
use std::ops::Range;

/// The cards that fonts were made for, and FluidSynth, apply this share of an attenuation.
const ATTENUATION_SHARE: f64 = 0.4;
/// A decay or release time is that of a fall by this many decibels.
const FULL_FALL: f64 = 96.0;
/// A sustain this many decibels down is as good as silence.
const SILENT_SUSTAIN: f64 = 45.0;
/// A filter that stays above this cannot be heard on the console.
const OPEN_HZ: f64 = 12_000.0;

/// A stretch of the font's sample data.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Stretch {
    pub sample: usize,
    pub frames: Range<usize>,
    /// From the stretch's start.
    pub looped: Option<Range<usize>>,
}

pub struct Voice<'a> {
    pub region: &'a Region,
    pub sample: &'a Sample,
    pub stretch: Stretch,
}

/// In seconds, but for the sustain, which is in the file's thousandths.
struct Envelope {
    delay: f64,
    attack: f64,
    hold: f64,
    decay: f64,
    sustain: f64,
    release: f64,
}

fn seconds(timecents: f64) -> f64 {
    if timecents <= -11_000.0 { 0.0 } else { (timecents.min(8000.0) / 1200.0).exp2() }
}

fn hertz(cents: f64) -> f64 {
    8.176 * (cents / 1200.0).exp2()
}

fn line(level: f64, seconds: f64) -> Stage {
    Stage { kind: StageKind::Line, level, seconds }
}

impl<'a> Voice<'a> {
    /// `None` if its sample is not in the file.
    pub fn new(font: &'a Font, region: &'a Region) -> Option<Self> {
        let number = usize::from(region.values[SAMPLE] as u16);
        let sample =
            font.samples.get(number).filter(|sample| !sample.is_in_rom && sample.rate != 0)?;
        let moved = |base: i64, fine: usize, coarse: usize| {
            (base + i64::from(region.values[fine]) + 32768 * i64::from(region.values[coarse]))
                .clamp(0, font.data.len() as i64) as usize
        };
        let mut frames = moved(sample.frames.start, START, START_COARSE)
            ..moved(sample.frames.end, END, END_COARSE);
        let start = moved(sample.looped.start, LOOP_START, LOOP_START_COARSE).max(frames.start);
        let looped = start..moved(sample.looped.end, LOOP_END, LOOP_END_COARSE).min(frames.end);
        let looped =
            Some(looped).filter(|looped| region.values[LOOP_MODE] & 1 != 0 && looped.len() >= 2);
        if let Some(looped) = looped.as_ref().filter(|_| region.values[LOOP_MODE] == 1) {
            frames.end = looped.end;
        }
        let looped = looped.map(|looped| looped.start - frames.start..looped.end - frames.start);
        (!frames.is_empty()).then_some(Self {
            region,
            sample,
            stretch: Stretch { sample: number, frames, looped },
        })
    }

    fn value(&self, generator: usize) -> f64 {
        self.region.values[generator].into()
    }

    /// From -1 to 1.
    pub fn pan(&self) -> f64 {
        (self.value(PAN) / 500.0).clamp(-1.0, 1.0)
    }

    pub fn root(&self) -> u8 {
        [self.region.values[ROOT_KEY], self.sample.root.into()]
            .into_iter()
            .find(|key| (0..128).contains(key))
            .unwrap_or(60) as u8
    }

    /// Semitones above the recorded pitch.
    pub fn interval(&self, key: f64) -> f64 {
        let key = if self.value(FORCED_KEY) >= 0.0 { self.value(FORCED_KEY) } else { key };
        let tuning = self.value(COARSE_TUNE)
            + (self.value(FINE_TUNE) + f64::from(self.sample.cents)) / 100.0;
        (key - f64::from(self.root())) * self.value(SCALE_TUNING) / 100.0 + tuning
    }

    /// How many keys can share one zone.
    pub fn span(&self) -> u8 {
        let follows_key = [MOD_ENVELOPE, VOLUME_ENVELOPE]
            .iter()
            .any(|first| self.value(first + 6) != 0.0 || self.value(first + 7) != 0.0);
        match self.region.values[SCALE_TUNING] {
            0 | 100 if follows_key => 12,
            0 | 100 => 128,
            _ => 1,
        }
    }

    pub fn decibels(&self) -> f64 {
        let forced = Some(self.value(FORCED_VELOCITY))
            .filter(|&it| it > 0.0)
            .map_or(0.0, |it| 40.0 * (it / 127.0).log10());
        forced - ATTENUATION_SHARE * self.value(ATTENUATION).max(0.0) / 10.0
    }

    fn envelope(&self, first: usize, key: f64) -> Envelope {
        let time = |offset: usize| seconds(self.value(first + offset));
        let by_key = |offset: usize| {
            seconds(self.value(first + offset) + self.value(first + offset + 4) * (60.0 - key))
        };
        Envelope {
            delay: time(0),
            attack: time(1),
            hold: by_key(2),
            decay: by_key(3),
            sustain: self.value(first + 4).max(0.0),
            release: time(5),
        }
    }

    /// The power of its first half second, to tell which of several layers is heard most.
    pub fn power(&self, font: &Font, key: f64) -> f64 {
        const POINTS: usize = 256;
        let (envelope, Stretch { frames, looped, .. }) =
            (self.envelope(VOLUME_ENVELOPE, key), &self.stretch);
        let at = |point: usize| {
            let time = 0.5 * point as f64 / POINTS as f64;
            let frame =
                (time * f64::from(self.sample.rate) * (self.interval(key) / 12.0).exp2()) as usize;
            let frame = looped
                .as_ref()
                .filter(|it| frame >= it.end)
                .map_or(frame, |it| it.start + (frame - it.start) % it.len());
            let sample = font.data[frames.clone()]
                .get(frame)
                .map_or(0.0, |&bytes| f64::from(i16::from_le_bytes(bytes)));
            let fallen = FULL_FALL
                * (time - envelope.delay - envelope.attack - envelope.hold).max(0.0)
                / envelope.decay.max(1e-3);
            let risen = ((time - envelope.delay) / envelope.attack.max(1e-3)).clamp(0.0, 1.0);
            (sample * risen).powi(2) * 10f64.powf(-fallen.min(envelope.sustain / 10.0) / 10.0)
        };
        ((0..POINTS).map(at).sum::<f64>() + 1.0) * 10f64.powf(self.decibels() / 10.0)
    }

    /// The plain envelope, and the settings for the zone around `key`.
    pub fn shape(&self, key: f64) -> (Adsr, Shape) {
        let is_fixed = self.value(SCALE_TUNING) == 0.0 || self.value(FORCED_KEY) >= 0.0;
        let mut shape = Shape {
            tune: self.interval(key) - if is_fixed { 0.0 } else { key - f64::from(self.root()) },
            fixed_pitch: is_fixed,
            gain: self.decibels(),
            velocity: if self.value(FORCED_VELOCITY) > 0.0 {
                VelocityLaw::Off
            } else {
                VelocityLaw::Squared
            },
            leave_loop: self.region.values[LOOP_MODE] == 3,
            exclusive: self.region.values[EXCLUSIVE_CLASS] as u8,
            ..Shape::default()
        };
        self.add_modulators(&mut shape, key);
        self.add_filter(&mut shape);
        let envelope = self.envelope(VOLUME_ENVELOPE, key);
        let (drop, rate) = (envelope.sustain / 10.0, |seconds: f64| FULL_FALL / seconds.max(1e-3));
        // The plain envelope falls evenly in decibels as a font's does, but cannot wait or hold.
        if envelope.delay > 0.02 || envelope.attack > 0.1 || (envelope.hold > 0.03 && drop > 1.0) {
            shape.envelope = staged(&envelope);
        }
        let sustain = sustain_for(10f64.powf(-drop / 20.0));
        (
            Adsr {
                attack: attack_for(envelope.attack),
                decay: fall_for(rate(envelope.decay)),
                sustain,
                release: fall_for(rate(envelope.release)),
            },
            shape,
        )
    }

    fn add_modulators(&self, shape: &mut Shape, key: f64) {
        let tremolo = 10f64.powf(self.value(MOD_LFO_TO_VOLUME).abs() / 200.0);
        let swings = [
            (VIBRATO, Target::Pitch, self.value(VIBRATO_TO_PITCH) / 100.0),
            (MOD_LFO, Target::Pitch, self.value(MOD_LFO_TO_PITCH) / 100.0),
            (
                MOD_LFO,
                Target::Volume,
                ((tremolo - 1.0 / tremolo) / 2.0).min(1.0).copysign(self.value(MOD_LFO_TO_VOLUME)),
            ),
            (MOD_LFO, Target::Cutoff, self.value(MOD_LFO_TO_CUTOFF) / 100.0),
        ];
        for (first, target, depth) in swings.into_iter().filter(|swing| swing.2 != 0.0) {
            let (delay, period) = (seconds(self.value(first)), 1.0 / hertz(self.value(first + 1)));
            let envelope = if delay > 0.01 {
                vec![
                    line(0.0, delay),
                    line(1.0, 0.0),
                    Stage { kind: StageKind::Sustain, ..line(0.0, 0.0) },
                ]
            } else {
                Vec::new()
            };
            shape.modulators.push(Modulator {
                contour: Contour::Sine,
                period,
                depth,
                envelope,
                ..Modulator::steady(target)
            });
        }
        let Envelope { delay, attack, hold, decay, sustain, release } =
            self.envelope(MOD_ENVELOPE, key);
        let level = (1.0 - sustain / 1000.0).max(0.0);
        let mut envelope = vec![
            line(0.0, delay),
            line(1.0, attack),
            line(1.0, hold),
            line(level, decay * (1.0 - level)),
        ];
        envelope.extend([
            Stage { kind: StageKind::Sustain, ..line(0.0, 0.0) },
            Stage { kind: StageKind::Last, ..line(0.0, release * level) },
        ]);
        envelope = envelope
            .into_iter()
            .enumerate()
            .filter(|&(place, stage)| !matches!(place, 0 | 2) || stage.seconds > 0.0)
            .map(|it| it.1)
            .collect();
        for (generator, target) in
            [(MOD_ENVELOPE_TO_PITCH, Target::Pitch), (MOD_ENVELOPE_TO_CUTOFF, Target::Cutoff)]
        {
            let offset = self.value(generator) / 100.0;
            shape.modulators.extend((offset != 0.0).then(|| Modulator {
                offset,
                envelope: envelope.clone(),
                ..Modulator::steady(target)
            }));
        }
    }

    fn add_filter(&self, shape: &mut Shape) {
        const BUDGET: usize = 12 << 10;
        let (cutoff, peak) = (
            hertz(self.value(CUTOFF).clamp(1500.0, 13500.0)),
            self.value(RESONANCE).clamp(0.0, 480.0) / 10.0,
        );
        let moves = shape.modulators.iter().filter(|it| it.target == Target::Cutoff);
        let lowest = cutoff
            * (moves.map(|it| it.offset.min(0.0) - it.depth.abs()).sum::<f64>() / 12.0).exp2();
        if lowest < OPEN_HZ {
            (shape.filter, shape.filter_budget) =
                (Some(Filter::LowPass { cutoff, peak }), Some(BUDGET));
        } else {
            shape.modulators.retain(|it| it.target != Target::Cutoff);
            shape.gain -= peak / 2.0;
        }
    }
}

/// Falls that are even in decibels are followed with two straight lines each.
fn staged(envelope: &Envelope) -> Vec<Stage> {
    let (drop, level) = (envelope.sustain / 10.0, |decibels: f64| 10f64.powf(-decibels / 20.0));
    let mut stages = Vec::from_iter((envelope.delay > 0.0).then(|| line(0.0, envelope.delay)));
    stages.push(line(1.0, envelope.attack));
    stages.extend((envelope.hold > 0.0).then(|| line(1.0, envelope.hold)));
    let (held, half_life) = if drop >= SILENT_SUSTAIN {
        (1.0, (envelope.decay * 6.02 / FULL_FALL).max(0.005))
    } else {
        (level(drop), 0.0)
    };
    if held < 1.0 {
        let (first, time) = (drop * 0.4, |decibels: f64| envelope.decay * decibels / FULL_FALL);
        stages.extend([line(level(first), time(first)), line(held, time(drop - first))]);
    }
    let release = |decibels: f64| envelope.release * decibels / FULL_FALL;
    let last = Stage { kind: StageKind::Last, ..line(0.0, release(24.0)) };
    stages.extend([
        Stage { kind: StageKind::Sustain, ..line(0.0, half_life) },
        line(held * level(14.0), release(12.0)),
        last,
    ]);
    stages
}
