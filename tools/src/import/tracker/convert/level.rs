//! Finds how loud a song can be. The hardware adds its channels with no scaling, and clips.
//!
//! Adding up the peaks of the waves gives a bound that nothing can pass, and most songs fit under
//! it at their own volume. With many voices it is some 6 dB too cautious, so there the loud frames
//! are also mixed. Notes start on the driver's ticks, and so meet in other phases on each pass and
//! at each tempo: the mix is taken with many such shifts, and given a margin besides.

use super::course::{Course, share_of};
use super::note::Note;
use super::resonance::{filtered_peak, make_up_gain};
use super::waves::octaves_lowered;
use crate::import::tracker::module::{Module, OCTAVE, Wave};
use crate::import::tracker::play::{Filter, Moment};

/// Room for the driver's rounding of each channel's level.
const CEILING: f32 = 0.97;
/// 2 dB, for the phases that were not tried.
const MARGIN: f32 = 1.26;
/// The most by which a tick moves a note, as a share of a usual frame.
const SHIFT: f32 = 0.26;
/// Points of a frame that are mixed with the same shifts.
const POINTS: usize = 64;
const MOST_TRIALS: usize = 48;
/// Voices times trials, over all frames. It bounds the time.
const EFFORT: usize = 250_000;

/// Frames of filtered notes that are run through a filter. It bounds the time.
const FILTER_TRIALS: usize = 100_000;

/// One note during one frame.
struct Voice<'a> {
    wave: &'a Wave,
    side: usize,
    first_frame: usize,
    position: f32,
    distance: f32,
    /// A filter changes the wave, so only its peak is known.
    is_filtered: bool,
    wave_peak: f32,
    gains: [f32; 2],
}

/// Between 0 and 1, and the same for the same numbers.
fn scatter(first: usize, second: usize) -> f32 {
    let mixed =
        (first as u32).wrapping_mul(0x9E37_79B9) ^ (second as u32).wrapping_mul(0x85EB_CA6B);
    ((mixed ^ mixed >> 15).wrapping_mul(0xC2B2_AE35) >> 16) as f32 / 65536.0
}

impl Voice<'_> {
    /// Adds its wave to points spread over the frame. Notes that start together shift together.
    fn mix(&self, trial: usize, points: &mut [[f32; 2]; POINTS]) {
        let samples = &self.wave.sides()[self.side];
        let shift =
            SHIFT * (scatter(self.first_frame, trial) - 0.5) + scatter(trial, 1) / POINTS as f32;
        let step = f64::from(self.distance) / POINTS as f64;
        let mut position = f64::from(self.position + shift * self.distance);
        for point in points {
            let Some(wrapped) = self.wave.wrap(position) else { return };
            let value =
                samples.get(wrapped as usize).map_or(0.0, |&value| f32::from(value) / 32768.0);
            point[0] += value * self.gains[0];
            point[1] += value * self.gains[1];
            position = wrapped + step;
        }
    }
}

/// The most that either side can reach.
fn bound<'a>(voices: impl Iterator<Item = &'a Voice<'a>> + Clone) -> f32 {
    let side =
        |side: usize| voices.clone().map(|voice| voice.wave_peak * voice.gains[side]).sum::<f32>();
    side(0).max(side(1))
}

/// The most that either side does reach, with the margin.
fn mixed_peak(voices: &[Voice], trials: std::ops::Range<usize>) -> f32 {
    let mut peak = 0.0;
    for trial in trials {
        let mut points = [[0.0; 2]; POINTS];
        for voice in voices.iter().filter(|voice| !voice.is_filtered) {
            voice.mix(trial, &mut points);
        }
        peak = points.as_flattened().iter().map(|value| value.abs()).fold(peak, f32::max);
    }
    MARGIN * peak + bound(voices.iter().filter(|voice| voice.is_filtered))
}

/// What sounds on each frame, at full main volume.
pub struct Mix<'a> {
    module: &'a Module,
    frames: Vec<Vec<Voice<'a>>>,
    filter_trials_left: usize,
}

impl<'a> Mix<'a> {
    pub fn new(module: &'a Module, frame_count: usize) -> Self {
        let frames = (0..frame_count).map(|_| Vec::new()).collect();
        Self { module, frames, filter_trials_left: FILTER_TRIALS }
    }

    /// The most that a note's wave reaches in a frame, once through any filter.
    fn wave_peak(&mut self, note: &Note, moment: &Moment) -> f32 {
        let Some(resonance) = note.resonance else { return moment.wave_peak };
        if self.filter_trials_left == 0 {
            return moment.wave_peak * make_up_gain(resonance);
        }
        self.filter_trials_left -= 1;
        let sample = &self.module.samples[note.wave.source.sample];
        let wave = sample.wave(note.wave.source.is_sustained);
        let octaves =
            f64::from(moment.pitch) / OCTAVE - f64::from(octaves_lowered(self.module, sample));
        let hertz = self.module.rate_of(sample) * octaves.exp2();
        let filter = Filter { resonance, ..moment.filter.unwrap_or(Filter::OPEN) };
        MARGIN * filtered_peak(wave, note.wave.side, moment.position.into(), hertz, filter)
    }

    pub fn add(&mut self, note: &Note, course: &Course) {
        let source = note.wave.source;
        let wave = self.module.samples[source.sample].wave(source.is_sustained);
        let velocity = share_of(course.onset.velocity.into());
        let frames = note.first_frame..self.frames.len();
        for (index, (frame, moment)) in frames.zip(&note.moments).enumerate() {
            let wave_peak = self.wave_peak(note, moment);
            let gain = velocity * share_of(course.volume.values[index]);
            let right = f32::from(course.pan.values[index]) / 128.0;
            self.frames[frame].push(Voice {
                wave,
                side: note.wave.side,
                first_frame: note.first_frame,
                position: moment.position,
                distance: moment.distance,
                is_filtered: note.resonance.is_some(),
                wave_peak,
                gains: [gain * (1.0 - right), gain * right],
            });
        }
    }

    /// The greatest amplitude up to `wanted` that full velocity may have.
    pub fn safe_amplitude(&self, wanted: f32) -> f32 {
        let mut peak = CEILING / wanted.min(1.0);
        let bounded = self.frames.iter().map(|voices| (bound(voices.iter()), voices));
        let mut loud: Vec<_> = bounded.filter(|&(bound, _)| bound > peak).collect();
        loud.sort_by(|(a, _), (b, _)| b.total_cmp(a));
        let voice_count: usize = loud.iter().map(|(_, voices)| voices.len()).sum();
        let usual_trials = EFFORT / voice_count.max(1);
        for (place, (bound, voices)) in loud.into_iter().enumerate() {
            if bound <= peak {
                break;
            }
            // The loudest frames are the likeliest to hold the peak.
            let trials = usual_trials.max(MOST_TRIALS * 100 / (place + 100)).clamp(1, MOST_TRIALS);
            let first_trial = place * MOST_TRIALS;
            peak = peak.max(mixed_peak(voices, first_trial..first_trial + trials).min(bound));
        }
        CEILING / peak
    }
}

/// The `main_volume` that gives at most `amplitude`.
pub fn main_volume(amplitude: f32) -> u8 {
    (127.0 * amplitude.sqrt()).clamp(1.0, 127.0) as u8
}
