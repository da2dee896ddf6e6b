//! Made-up sounds.

use septet_tools::Audio;

pub fn noise(seed: u32) -> impl FnMut() -> f64 {
    let mut state = seed;
    move || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        f64::from(state as i32) / f64::from(i32::MAX)
    }
}

/// `wave` gives -1 to 1 for a time in seconds.
pub fn synthesise(rate: f64, frames: usize, mut wave: impl FnMut(f64) -> f64) -> Audio {
    Audio::new(
        vec![(0..frames).map(|frame| (wave(frame as f64 / rate) * 32000.0) as f32).collect()],
        rate,
        None,
    )
}
