//! Windowed-sinc resampling with no delay and an exact phase, which a seamless loop depends on.

use std::f64::consts::PI;
use std::sync::LazyLock;

/// Zero crossings of the kernel on each side.
const CROSSINGS: usize = 16;
const STEPS: usize = 512;

static KERNEL: LazyLock<Vec<f32>> = LazyLock::new(|| {
    let value = |step: usize| {
        let x = (step as f64 / STEPS as f64).max(1e-9);
        let window = 0.42
            + 0.5 * (PI * x / CROSSINGS as f64).cos()
            + 0.08 * (2.0 * PI * x / CROSSINGS as f64).cos();
        if x < CROSSINGS as f64 { ((PI * x).sin() / (PI * x) * window) as f32 } else { 0.0 }
    };
    (0..=(CROSSINGS + 1) * STEPS).map(value).collect()
});

/// How many input samples on each side of its own place an output sample depends on.
pub fn reach(ratio: f64) -> usize {
    if ratio == 1.0 { 0 } else { (CROSSINGS as f64 / ratio.min(1.0)).ceil() as usize }
}

/// Output sample n is the input at n / `ratio`.
pub fn resample(input: &[f32], ratio: f64) -> Vec<f32> {
    if ratio == 1.0 {
        return input.to_vec();
    }
    let (kernel, cutoff, reach) = (&*KERNEL, ratio.min(1.0), reach(ratio));
    let sample = |index: usize| {
        let centre = index as f64 / ratio;
        let first = (centre.ceil() as usize).saturating_sub(reach).min(input.len());
        let taps = &input[first..(centre as usize + reach + 1).min(input.len())];
        let (start, step) = (
            ((first as f64 - centre) * cutoff) as f32 * STEPS as f32,
            cutoff as f32 * STEPS as f32,
        );
        let weigh = |(tap, sample): (usize, &f32)| {
            let distance = (start + tap as f32 * step).abs();
            let whole = (distance as usize).min(kernel.len() - 2);
            sample
                * (kernel[whole] + (kernel[whole + 1] - kernel[whole]) * (distance - whole as f32))
        };
        taps.iter().enumerate().map(weigh).sum::<f32>() * cutoff as f32
    };
    (0..(input.len() as f64 * ratio).ceil() as usize).map(sample).collect()
}
