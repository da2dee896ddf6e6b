//! Listens to recordings: level, pitch and spectrum.

use rustfft::{FftPlanner, num_complex::Complex};
use septet_tools::{Audio, preview};
use std::cell::RefCell;
use std::f64::consts::TAU;

const FULL_SCALE: f32 = 32768.0;

/// Stereo, where 1 is full scale.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sound {
    pub frames: Vec<[f32; 2]>,
    pub rate: f64,
}

/// The power of each frequency, such that a sine's bins add up to its mean square.
struct Spectrum {
    power: Vec<f64>,
    bin_hertz: f64,
}

/// The pitch of a key.
pub fn hertz(key: f64) -> f64 {
    440.0 * ((key - 69.0) / 12.0).exp2()
}

/// How sharp one pitch is of another.
pub fn cents(measured: f64, wanted: f64) -> f64 {
    1200.0 * (measured / wanted).log2()
}

/// Of a power. Silence is -120, so that levels can always be compared.
fn decibels(power: f64) -> f64 {
    10.0 * (power + 1e-12).log10()
}

fn covariance(first: &[f64], second: &[f64]) -> f64 {
    let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
    let first_mean = mean(first);
    let second_mean = mean(second);
    let products = first.iter().zip(second).map(|(x, y)| (x - first_mean) * (y - second_mean));
    products.sum::<f64>() / first.len() as f64
}

/// Pearson's, over the length of the shorter.
pub fn correlation(first: &[f64], second: &[f64]) -> f64 {
    let len = first.len().min(second.len());
    let first = &first[..len];
    let second = &second[..len];
    covariance(first, second) / (covariance(first, first) * covariance(second, second)).sqrt()
}

impl From<preview::Rendering> for Sound {
    fn from(rendering: preview::Rendering) -> Self {
        Self::new(&rendering.frames, preview::SAMPLE_RATE, 1.0)
    }
}

impl From<Audio> for Sound {
    fn from(audio: Audio) -> Self {
        let left = &audio.channels[0];
        let right = &audio.channels[audio.channels.len() - 1];
        let frames =
            left.iter().zip(right).map(|(left, right)| [left / FULL_SCALE, right / FULL_SCALE]);
        Self { frames: frames.collect(), rate: audio.rate }
    }
}

impl Sound {
    pub fn new(frames: &[[i16; 2]], rate: f64, gain: f32) -> Self {
        let scale = |sample: i16| f32::from(sample) * gain / FULL_SCALE;
        Self { frames: frames.iter().map(|frame| frame.map(scale)).collect(), rate }
    }

    pub fn to_wav(&self) -> Vec<u8> {
        let channel =
            |side: usize| self.frames.iter().map(|frame| frame[side] * FULL_SCALE).collect();
        Audio::new(vec![channel(0), channel(1)], self.rate, None).to_wav()
    }

    pub fn seconds(&self) -> f64 {
        self.frames.len() as f64 / self.rate
    }

    /// What there is from `start` to `end`, in seconds.
    pub fn part(&self, start: f64, end: f64) -> Self {
        let frame = |seconds: f64| ((seconds * self.rate).round() as usize).min(self.frames.len());
        Self { frames: self.frames[frame(start)..frame(end)].into(), rate: self.rate }
    }

    /// From the first sound on, after the `skip` seconds in which the hardware is switched on.
    pub fn from_onset(&self, skip: f64) -> Self {
        let rest = self.part(skip, f64::MAX);
        let moves =
            |pair: &[[f32; 2]]| (0..2).any(|side| (pair[1][side] - pair[0][side]).abs() > 1e-4);
        let last_still = rest.frames.windows(2).position(moves).expect("nothing is heard");
        Self { frames: rest.frames[last_still + 1..].into(), rate: self.rate }
    }

    /// One side's variance, in decibels below full scale.
    pub fn side_level(&self, side: usize) -> f64 {
        assert!(!self.frames.is_empty(), "the recording is too short");
        let samples: Vec<_> = self.frames.iter().map(|frame| f64::from(frame[side])).collect();
        decibels(covariance(&samples, &samples))
    }

    /// Both sides together.
    pub fn level(&self) -> f64 {
        10.0 * (0..2).map(|side| 10f64.powf(self.side_level(side) / 10.0)).sum::<f64>().log10()
    }

    pub fn is_silent(&self) -> bool {
        self.level() < -85.0
    }

    /// Whole stretches of this length, one after the other.
    pub fn windows(&self, seconds: f64) -> impl Iterator<Item = Self> {
        (0..(self.seconds() / seconds) as u32)
            .map(move |index| self.part(f64::from(index) * seconds, f64::from(index + 1) * seconds))
    }

    /// Of both sides' sum under a Hann window, padded with zeros to `padding` times its length.
    fn spectrum(&self, padding: usize) -> Spectrum {
        thread_local!(static PLANNER: RefCell<FftPlanner<f64>> = FftPlanner::new().into());
        /// Makes up for the window, and for the bins of negative frequencies.
        const POWER_SCALE: f64 = 16.0 / 3.0;
        let len = self.frames.len() as f64;
        let size = (self.frames.len() * padding).next_power_of_two();
        let mut bins = vec![Complex::default(); size];
        for (index, [left, right]) in self.frames.iter().enumerate() {
            let window = 0.5 - 0.5 * (TAU * index as f64 / len).cos();
            bins[index].re = f64::from(left + right) * window;
        }
        PLANNER.with_borrow_mut(|planner| planner.plan_fft_forward(size)).process(&mut bins);
        let power =
            bins[..size / 2].iter().map(|bin| bin.norm_sqr() * POWER_SCALE / len / size as f64);
        Spectrum { power: power.collect(), bin_hertz: self.rate / size as f64 }
    }

    /// The strongest frequency above 40 Hz.
    pub fn pitch(&self) -> f64 {
        let Spectrum { power, bin_hertz } = self.spectrum(4);
        let bins = (40.0 / bin_hertz) as usize + 1..power.len() - 1;
        let peak =
            bins.max_by(|&one, &other| power[one].total_cmp(&power[other])).expect("too short");
        // The top of a parabola through the peak and its neighbours.
        let [below, at, above] = [peak - 1, peak, peak + 1].map(|bin| power[bin].ln());
        let offset = 0.5 * (below - above) / (below - 2.0 * at + above);
        (peak as f64 + offset) * bin_hertz
    }

    /// The power within half a semitone of each key, in decibels.
    pub fn key_levels(&self, keys: impl Iterator<Item = u8>) -> Vec<f64> {
        let Spectrum { power, bin_hertz } = self.spectrum(2);
        let bin = |key: f64| ((hertz(key) / bin_hertz).ceil() as usize).min(power.len());
        let level = |key: f64| decibels(power[bin(key - 0.5)..bin(key + 0.5)].iter().sum());
        keys.map(f64::from).map(level).collect()
    }

    pub fn key_level(&self, key: u8) -> f64 {
        self.key_levels(key..=key)[0]
    }

    /// Keys 36 to 107 in windows of 0.2 s, in decibels down to 60 below the loudest.
    pub fn semitone_spectrogram(&self) -> Vec<f64> {
        let levels: Vec<_> =
            self.windows(0.2).flat_map(|window| window.key_levels(36..108)).collect();
        let loudest = levels.iter().copied().fold(f64::MIN, f64::max);
        levels.into_iter().map(|level| (level - loudest).max(-60.0)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::signal::sine;

    #[test]
    fn a_known_sine_is_measured_right() {
        let sound = Sound::from(sine(440.0, 32000.0, 16000, None));
        let mean_square: f64 = (16000.0f64 / 32768.0).powi(2) / 2.0;
        assert!(cents(sound.pitch(), 440.0).abs() < 0.1);
        assert!((sound.side_level(0) - decibels(mean_square)).abs() < 0.01);
        // The spectrum is of both sides' sum, which has twice the amplitude.
        assert!((sound.key_level(69) - decibels(4.0 * mean_square)).abs() < 0.01);
        assert!(sound.key_level(71) < -70.0);
    }

    #[test]
    fn correlation_ignores_level_and_offset() {
        assert!((correlation(&[1.0, 2.0, 4.0], &[15.0, 25.0, 45.0, 0.0]) - 1.0).abs() < 1e-12);
        assert!((correlation(&[1.0, 2.0], &[2.0, 1.0]) + 1.0).abs() < 1e-12);
    }
}
