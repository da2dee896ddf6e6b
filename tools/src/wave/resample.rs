//! Windowed-sinc resampling with no delay and an exact phase, which a seamless loop depends on.
//!
//! `rubato` delays its output by part of a frame and reports only the whole frames.

use std::f64::consts::PI;
use std::sync::LazyLock;

/// Zero crossings of the kernel on each side.
const CROSSINGS: usize = 16;
/// Entries of the kernel's table from one crossing to the next.
const ENTRIES_PER_CROSSING: usize = 512;

/// One side of a sinc under a Blackman window, and then some zeros.
static KERNEL: LazyLock<Vec<f32>> =
    LazyLock::new(|| (0..=(CROSSINGS + 1) * ENTRIES_PER_CROSSING).map(kernel_entry).collect());

fn kernel_entry(index: usize) -> f32 {
    // Never quite 0, where the formula would divide by it.
    let distance = (index as f64 / ENTRIES_PER_CROSSING as f64).max(1e-9);
    let width = CROSSINGS as f64;
    if distance >= width {
        return 0.0;
    }
    let sinc = (PI * distance).sin() / (PI * distance);
    let window =
        0.42 + 0.5 * (PI * distance / width).cos() + 0.08 * (2.0 * PI * distance / width).cos();
    (sinc * window) as f32
}

/// The kernel between two of its entries.
fn weight(kernel: &[f32], position: f32) -> f32 {
    let index = (position as usize).min(kernel.len() - 2);
    let fraction = position - index as f32;
    kernel[index] + (kernel[index + 1] - kernel[index]) * fraction
}

/// How many input samples on each side of its own place an output sample depends on.
pub fn reach(ratio: f64) -> usize {
    if ratio == 1.0 { 0 } else { (CROSSINGS as f64 / ratio.min(1.0)).ceil() as usize }
}

/// Output sample n is the input at n / `ratio`.
pub fn resample(input: &[f32], ratio: f64) -> Vec<f32> {
    if ratio == 1.0 {
        return input.to_vec();
    }
    let kernel = KERNEL.as_slice();
    let reach = reach(ratio);
    // A lower rate cannot hold the highest pitches, so the kernel is stretched to cut them.
    let cutoff = ratio.min(1.0);
    let entries_per_tap = cutoff as f32 * ENTRIES_PER_CROSSING as f32;
    let output_sample = |index: usize| {
        let centre = index as f64 / ratio;
        let first = (centre.ceil() as usize).saturating_sub(reach).min(input.len());
        let end = (centre as usize + reach + 1).min(input.len());
        let first_position =
            ((first as f64 - centre) * cutoff) as f32 * ENTRIES_PER_CROSSING as f32;
        let weighed = input[first..end].iter().enumerate().map(|(tap, sample)| {
            let position = first_position + tap as f32 * entries_per_tap;
            sample * weight(kernel, position.abs())
        });
        weighed.sum::<f32>() * cutoff as f32
    };
    let output_len = (input.len() as f64 * ratio).ceil() as usize;
    (0..output_len).map(output_sample).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sine(radians_a_sample: f64, len: usize) -> Vec<f32> {
        (0..len).map(|index| (index as f64 * radians_a_sample).sin() as f32).collect()
    }

    #[test]
    fn a_sine_keeps_its_phase_and_level() {
        for ratio in [0.37, 1.61] {
            let heard = resample(&sine(0.3, 1000), ratio);
            let wanted = sine(0.3 / ratio, 300);
            for index in 100..300 {
                assert!((heard[index] - wanted[index]).abs() < 1e-3, "{ratio}: sample {index}");
            }
        }
    }

    #[test]
    fn what_the_lower_rate_cannot_hold_is_cut() {
        let heard = resample(&sine(2.5, 1000), 0.5);
        assert!(heard[100..400].iter().all(|sample| sample.abs() < 1e-3));
    }
}
