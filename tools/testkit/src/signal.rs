//! Made-up sounds.

use septet_tools::Audio;
use std::f64::consts::TAU;
use std::ops::Range;

/// Just under full scale.
const PEAK: f64 = 32000.0;

/// White noise from -1 to 1, the same for the same seed.
pub fn noise(seed: u32) -> impl FnMut() -> f64 {
    let mut state = seed;
    move || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        f64::from(state as i32) / f64::from(i32::MAX)
    }
}

/// `wave` gives -1 to 1 for a time in seconds.
pub fn synthesise(rate: f64, frames: usize, mut wave: impl FnMut(f64) -> f64) -> Audio {
    let samples = (0..frames).map(|frame| (wave(frame as f64 / rate) * PEAK) as f32);
    Audio::new(vec![samples.collect()], rate, None)
}

/// At half of full scale.
pub fn sine(hertz: f64, rate: f64, frames: usize, looped: Option<Range<usize>>) -> Audio {
    let mut audio = synthesise(rate, frames, |time| 0.5 * (TAU * hertz * time).sin());
    audio.looped = looped;
    audio
}
