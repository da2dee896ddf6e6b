//! The two filters in floating point, at the rate that their makers ran them at.

use std::f64::consts::TAU;

pub const FILTER_HZ: f64 = 44_100.0;
/// Outputs remembered; the comb's longest delay is one less.
const HISTORY: usize = 128;
/// A comb at full resonance never stops growing.
const LOUDEST: f64 = 4e6;

/// A filter's settings before anything moves them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Filter {
    /// Beatnik's: one pole, with a comb for resonance. The delay is in samples at 44.1 kHz; one of
    /// 0 or less follows the key.
    Comb { amount: f64, resonance: f64, delay: f64 },
    /// SoundFont's: two poles, turned down by half the height of the peak. In hertz and decibels.
    LowPass { cutoff: f64, peak: f64 },
}

/// The comb's delay at `key`, for a `delay` setting of 0 or less.
pub fn key_following_delay(key: f64, delay: f64) -> f64 {
    const LOWEST_KEY: f64 = 45.0;
    let key = key - 256.0 * delay;
    let key = if key < LOWEST_KEY {
        LOWEST_KEY + (key.round() - LOWEST_KEY).rem_euclid(12.0)
    } else {
        key.round()
    };
    match key {
        ..85.0 => 25.0 * ((57.0 - key) / 12.0).exp2(),
        ..105.0 => 6.5 - (key - 85.0) * 3.0 / 19.0,
        _ => 2.0,
    }
}

/// What a filter remembers from one block to the next.
pub struct FilterState {
    outputs: [f64; HISTORY],
    /// The latest first.
    inputs: [f64; 2],
    samples_done: usize,
}

impl FilterState {
    pub const SILENT: Self = Self { outputs: [0.0; HISTORY], inputs: [0.0; 2], samples_done: 0 };

    /// Filters `block` in place. A comb's delay must not be left to follow the key.
    pub fn run(&mut self, filter: Filter, block: &mut [f32]) {
        match filter {
            Filter::Comb { amount, resonance, delay } => self.comb(block, amount, resonance, delay),
            Filter::LowPass { cutoff, peak } => self.low_pass(block, cutoff, peak),
        }
    }

    fn output(&self, samples_ago: usize) -> f64 {
        self.outputs[self.samples_done.wrapping_sub(samples_ago) % HISTORY]
    }

    /// Puts `output` in place of `sample`, and remembers both.
    fn replace(&mut self, sample: &mut f32, output: f64) {
        let output = output.clamp(-LOUDEST, LOUDEST);
        self.inputs = [f64::from(*sample), self.inputs[0]];
        self.outputs[self.samples_done % HISTORY] = output;
        self.samples_done += 1;
        *sample = output as f32;
    }

    fn comb(&mut self, block: &mut [f32], amount: f64, resonance: f64, delay: f64) {
        const LEAK: f64 = 511.0 / 512.0;
        let amount = amount.clamp(-255.0 / 256.0, 255.0 / 256.0);
        let feedback = if amount < 0.0 { 0.0 } else { (1.0 - amount) * resonance.clamp(0.0, 1.0) };
        let delay = delay.clamp(2.0, (HISTORY - 1) as f64) as usize;
        for sample in block {
            let pole = (1.0 - amount.abs()) * f64::from(*sample) + amount * LEAK * self.output(1);
            self.replace(sample, pole - feedback * self.output(delay));
        }
    }

    /// A biquad, by the bilinear transform.
    fn low_pass(&mut self, block: &mut [f32], cutoff_hz: f64, peak_db: f64) {
        let (sine, cosine) = (TAU * cutoff_hz.clamp(20.0, 0.45 * FILTER_HZ) / FILTER_HZ).sin_cos();
        let quality = 10f64.powf((peak_db - 3.01) / 20.0);
        let damping = sine / (2.0 * quality);
        let gain = (1.0 - cosine) / 2.0 * 10f64.powf(-peak_db / 40.0);
        for sample in block {
            let input = gain * (f64::from(*sample) + 2.0 * self.inputs[0] + self.inputs[1]);
            let sum = input + 2.0 * cosine * self.output(1) - (1.0 - damping) * self.output(2);
            self.replace(sample, sum / (1.0 + damping));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_delay_halves_with_each_octave_and_folds_low_keys_up() {
        let delays = [33.0, 45.0, 57.0, 69.0, 120.0].map(|key| key_following_delay(key, 0.0));
        assert_eq!(delays, [50.0, 50.0, 25.0, 12.5, 2.0]);
    }

    #[test]
    fn a_low_pass_is_turned_down_by_half_its_peak() {
        let mut steady = [1000.0; 2000];
        let mut state = FilterState::SILENT;
        state.run(Filter::LowPass { cutoff: 1000.0, peak: 12.04 }, &mut steady);
        assert!((steady[1999] - 500.0).abs() < 0.1, "{}", steady[1999]);
    }
}
