//! IT's resonant low-pass in the mixer's terms, and how far it lifts a wave.

use crate::import::tracker::module::Wave;
use crate::import::tracker::play::Filter;
use std::f64::consts::{FRAC_1_SQRT_2, TAU};

/// IT's cutoff 0. Each step above it is half a semitone.
pub const LOWEST_CUTOFF_HZ: f64 = 131.0;
/// The trial runs at half the console's rate, for a usual frame and as long again to settle.
const TRIAL_RATE: f64 = 16_384.0;
const TRIAL_SAMPLES: usize = 640;

/// The filter's peak as bank text gives it: above a flat response, which IT's least resonance is not.
pub fn peak_decibels(resonance: u8) -> f64 {
    2.0 + f64::from(resonance) * 24.0 / 128.0
}

/// The gain that undoes the mixer's turning a filter down by half its peak, as a tracker does not.
pub fn make_up_gain(resonance: u8) -> f32 {
    10f32.powf(peak_decibels(resonance) as f32 / 40.0)
}

/// The largest value that the mixer's filter gives for a wave at `hertz`, from `position` on.
pub fn filtered_peak(
    wave: &Wave,
    side: usize,
    mut position: f64,
    hertz: f64,
    filter: Filter,
) -> f32 {
    let cutoff = LOWEST_CUTOFF_HZ * (f64::from(filter.cutoff) / 24.0).exp2();
    let quality = FRAC_1_SQRT_2 * 10f64.powf(peak_decibels(filter.resonance) / 20.0);
    let (sine, cosine) = (TAU * cutoff / TRIAL_RATE).sin_cos();
    let damping = sine / (2.0 * quality);
    let feedback = [2.0 * cosine, damping - 1.0].map(|weight| weight / (1.0 + damping));
    let gain = 1.0 - feedback[0] - feedback[1];

    let mut outputs = [0.0; 2];
    let mut peak = 0.0;
    for _ in 0..TRIAL_SAMPLES {
        let Some(wrapped) = wave.wrap(position) else { break };
        let input = wave.sides()[side].get(wrapped as usize).map_or(0.0, |&value| value.into());
        let output: f64 = gain * input + feedback[0] * outputs[0] + feedback[1] * outputs[1];
        outputs = [output, outputs[0]];
        peak = output.abs().max(peak);
        position = wrapped + hertz / TRIAL_RATE;
    }
    peak as f32 / 32768.0 / make_up_gain(filter.resonance)
}
