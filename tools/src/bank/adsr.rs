//! The plain envelope's values that come nearest to given times and levels.
//!
//! They are found by running the driver's own envelope, so they cannot drift from it.

use septet::engine::Envelope;
use septet::format::bank::Adsr;
use septet::{BUS_HZ, TICK_CYCLES};
use std::sync::LazyLock;

pub const TICK_SECONDS: f64 = TICK_CYCLES as f64 / BUS_HZ as f64;
/// Half of full amplitude, in the envelope's tenths of a decibel.
const HALF_AMPLITUDE: i32 = -60;

fn seconds_to_half_amplitude(attack: u8) -> f64 {
    let mut envelope = Envelope::new(Adsr { attack, ..Adsr::GATE });
    let mut ticks = 0;
    envelope.advance();
    while envelope.level() < HALF_AMPLITUDE {
        envelope.advance();
        ticks += 1;
    }
    f64::from(ticks) * TICK_SECONDS
}

fn decibels_a_second(release: u8) -> f64 {
    let mut envelope = Envelope::new(Adsr { release, ..Adsr::GATE });
    envelope.advance();
    envelope.release();
    envelope.advance();
    envelope.level().to_num::<f64>() / -10.0 / TICK_SECONDS
}

/// The value whose error is nearest to zero; of equals, the fastest.
fn nearest(error: impl Fn(u8) -> f64) -> u8 {
    let values = (0..=127).rev();
    values.min_by(|&left, &right| error(left).abs().total_cmp(&error(right).abs())).unwrap_or(127)
}

/// The attack for a straight rise in amplitude that takes `seconds`.
pub fn attack_for(seconds: f64) -> u8 {
    static HALF_WAY: LazyLock<Vec<f64>> =
        LazyLock::new(|| (0..=127).map(seconds_to_half_amplitude).collect());
    nearest(|attack| HALF_WAY[usize::from(attack)] - seconds / 2.0)
}

/// The decay or release for a fall of so many decibels a second.
pub fn fall_for(wanted: f64) -> u8 {
    let wanted = wanted.clamp(1e-3, 1e5);
    nearest(|release| (decibels_a_second(release) / wanted).ln())
}

/// The sustain for a fraction of full amplitude.
pub fn sustain_for(level: f64) -> u8 {
    (127.0 * level.clamp(0.0, 1.0).sqrt()).round() as u8
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_match_the_manuals_table() {
        assert_eq!(attack_for(0.0), 127);
        assert_eq!(fall_for(72.0 / 7.4), 32);
        assert_eq!(fall_for(72.0 / 0.38), 120);
        assert_eq!([0.0, 0.25, 2.0].map(sustain_for), [0, 64, 127]);
    }
}
