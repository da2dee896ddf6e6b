//! Listens to recordings: level, pitch and spectrum.

use rustfft::{FftPlanner, num_complex::Complex};
use septet_tools::{Audio, preview};
use std::f64::consts::TAU;

/// Stereo, where 1 is full scale.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sound {
    pub frames: Vec<[f32; 2]>,
    pub rate: f64,
}

pub fn hertz(key: f64) -> f64 {
    440.0 * ((key - 69.0) / 12.0).exp2()
}

pub fn cents(measured: f64, wanted: f64) -> f64 {
    1200.0 * (measured / wanted).log2()
}

pub fn correlation(a: &[f64], b: &[f64]) -> f64 {
    let len = a.len().min(b.len());
    let (a, b) = (&a[..len], &b[..len]);
    let (mean_a, mean_b) = (a.iter().sum::<f64>() / len as f64, b.iter().sum::<f64>() / len as f64);
    let product = |x: &[f64], mean_x: f64, y: &[f64], mean_y: f64| {
        x.iter().zip(y).map(|(x, y)| (x - mean_x) * (y - mean_y)).sum::<f64>()
    };
    product(a, mean_a, b, mean_b)
        / (product(a, mean_a, a, mean_a) * product(b, mean_b, b, mean_b)).sqrt()
}

impl From<preview::Rendering> for Sound {
    fn from(rendering: preview::Rendering) -> Self {
        Self::new(&rendering.frames, preview::SAMPLE_RATE, 1.0)
    }
}

impl From<Audio> for Sound {
    fn from(audio: Audio) -> Self {
        let frame = |index: usize| {
            [0, audio.channels.len() - 1].map(|side| audio.channels[side][index] / 32768.0)
        };
        Self { frames: (0..audio.frames()).map(frame).collect(), rate: audio.rate }
    }
}

impl Sound {
    pub fn new(frames: &[[i16; 2]], rate: f64, gain: f32) -> Self {
        Self {
            frames: frames
                .iter()
                .map(|frame| frame.map(|sample| f32::from(sample) * gain / 32768.0))
                .collect(),
            rate,
        }
    }

    pub fn to_wav(&self) -> Vec<u8> {
        Audio::new(
            [0, 1]
                .map(|side| self.frames.iter().map(|frame| frame[side] * 32768.0).collect())
                .into(),
            self.rate,
            None,
        )
        .to_wav()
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
        let onset = rest
            .frames
            .windows(2)
            .position(|pair| (0..2).any(|side| (pair[1][side] - pair[0][side]).abs() > 1e-4));
        Self { frames: rest.frames[onset.expect("nothing is heard") + 1..].into(), rate: self.rate }
    }

    /// One side's variance, in decibels below full scale.
    pub fn side_level(&self, side: usize) -> f64 {
        assert!(!self.frames.is_empty(), "the recording is too short");
        let samples = || self.frames.iter().map(|frame| f64::from(frame[side]));
        let mean = samples().sum::<f64>() / self.frames.len() as f64;
        10.0 * (samples().map(|sample| (sample - mean).powi(2)).sum::<f64>()
            / self.frames.len() as f64
            + 1e-12)
            .log10()
    }

    /// Both sides together.
    pub fn level(&self) -> f64 {
        10.0 * (0..2).map(|side| 10f64.powf(self.side_level(side) / 10.0)).sum::<f64>().log10()
    }

    pub fn is_silent(&self) -> bool {
        self.level() < -85.0
    }

    pub fn windows(&self, seconds: f64) -> impl Iterator<Item = Self> {
        (0..(self.seconds() / seconds) as u32)
            .map(move |index| self.part(f64::from(index) * seconds, f64::from(index + 1) * seconds))
    }

    /// Each bin's power, such that a sine's bins add up to its mean square; and a bin's width.
    fn spectrum(&self, padding: usize) -> (Vec<f64>, f64) {
        thread_local!(static PLANNER: std::cell::RefCell<FftPlanner<f64>> = FftPlanner::new().into());
        let (len, size) =
            (self.frames.len() as f64, (self.frames.len() * padding).next_power_of_two());
        let windowed = |(index, frame): (usize, &[f32; 2])| {
            f64::from(frame[0] + frame[1]) * (0.5 - 0.5 * (TAU * index as f64 / len).cos())
        };
        let mut bins: Vec<_> =
            self.frames.iter().enumerate().map(windowed).map(Complex::from).collect();
        bins.resize(size, Complex::default());
        PLANNER.with_borrow_mut(|planner| planner.plan_fft_forward(size)).process(&mut bins);
        (
            bins[..size / 2]
                .iter()
                .map(|bin| bin.norm_sqr() * 16.0 / 3.0 / len / size as f64)
                .collect(),
            self.rate / size as f64,
        )
    }

    /// The strongest frequency above 40 Hz.
    pub fn pitch(&self) -> f64 {
        let (power, width) = self.spectrum(4);
        let peak = ((40.0 / width) as usize + 1..power.len() - 1)
            .max_by(|&a, &b| power[a].total_cmp(&power[b]))
            .expect("too short");
        let [below, at, above] = [peak - 1, peak, peak + 1].map(|bin| power[bin].ln());
        (peak as f64 + 0.5 * (below - above) / (below - 2.0 * at + above)) * width
    }

    /// The power within half a semitone of each key, in decibels.
    pub fn key_levels(&self, keys: impl Iterator<Item = u8>) -> Vec<f64> {
        let (power, width) = self.spectrum(2);
        let bin = |key: f64| ((hertz(key) / width).ceil() as usize).min(power.len());
        keys.map(f64::from)
            .map(|key| {
                10.0 * (power[bin(key - 0.5)..bin(key + 0.5)].iter().sum::<f64>() + 1e-12).log10()
            })
            .collect()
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
