//! The plain envelope's values that come nearest to given times and levels.

use septet::engine::Envelope;
use septet::format::bank::Adsr;
use septet::{BUS_HZ, TICK_CYCLES};
use std::sync::LazyLock;

pub const TICK_SECONDS: f64 = TICK_CYCLES as f64 / BUS_HZ as f64;

/// For each attack value, the seconds until half of full amplitude.
static HALF_WAY: LazyLock<[f64; 128]> = LazyLock::new(|| {
    std::array::from_fn(|attack| {
        let mut envelope = Envelope::new(Adsr { attack: attack as u8, ..Adsr::GATE });
        let is_below = |_: &u32| {
            envelope.advance();
            envelope.level() < -60
        };
        (0..).take_while(is_below).count() as f64 * TICK_SECONDS
    })
});

fn nearest(distance: impl Fn(u8) -> f64) -> u8 {
    (0..=127).rev().min_by(|&a, &b| distance(a).abs().total_cmp(&distance(b).abs())).unwrap_or(127)
}

/// For a straight rise in amplitude that takes `seconds`.
pub fn attack_for(seconds: f64) -> u8 {
    nearest(|attack| HALF_WAY[usize::from(attack)] - seconds / 2.0)
}

/// For a decay or release.
pub fn fall_for(decibels_a_second: f64) -> u8 {
    nearest(|release| {
        let mut envelope = Envelope::new(Adsr { release, ..Adsr::GATE });
        envelope.advance();
        envelope.release();
        envelope.advance();
        (envelope.level().to_num::<f64>()
            / -10.0
            / TICK_SECONDS
            / decibels_a_second.clamp(1e-3, 1e5))
        .ln()
    })
}

/// For a fraction of full amplitude.
pub fn sustain_for(level: f64) -> u8 {
    (127.0 * level.clamp(0.0, 1.0).sqrt()).round() as u8
}
