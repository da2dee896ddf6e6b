//! Beatnik's modulators.

use super::envelope::{Approximate, envelope};
use crate::bank::shape::{Contour, Modulator, Target};
use crate::import::mac::read::resources::Tag;
use crate::import::mac::read::units;

/// Beatnik looks at its modulators this often, and moves them on by this much each time.
const UPDATES_HZ: f64 = 86.13;
const MICROS_PER_UPDATE: f64 = 11_014.0;
/// Slower than this is as good as still.
const SLOWEST_HZ: f64 = 0.003;
const FULL_LEVEL: f64 = 65536.0;

/// `None` if it does nothing.
pub fn modulator(unit: &units::Modulator, approximate: Approximate) -> Option<Modulator> {
    let target = target_of(&unit.target);
    let per_unit = match target {
        Target::Volume => 4096.0,
        Target::Pan => 1.0,
        _ => 256.0,
    };
    let mut modulator = Modulator {
        contour: contour_of(&unit.waveform),
        offset: f64::from(unit.offset) / per_unit,
        envelope: envelope(&unit.envelope, FULL_LEVEL, approximate),
        ..Modulator::steady(target)
    };
    if unit.period_micros > 0 && unit.depth != 0 {
        let hertz = heard_hertz(unit.period_micros);
        modulator.period = 1.0 / hertz.abs().max(SLOWEST_HZ);
        // A triangle is the same backwards. The others are then upside down.
        let is_reversed = hertz < 0.0 && modulator.contour != Contour::Triangle;
        let starts_high = matches!(&unit.waveform, b"SAWT" | b"SQU2");
        let depth = f64::from(unit.depth) / per_unit;
        modulator.depth = if is_reversed == starts_high { depth } else { -depth };
    }
    let has_a_level = modulator.envelope.iter().any(|stage| stage.level != 0.0);
    let has_an_amount = modulator.offset != 0.0 || modulator.depth != 0.0;
    (has_a_level && has_an_amount).then_some(modulator)
}

/// A fast wave is only seen at each update, so what is heard is its alias. Negative is backwards.
fn heard_hertz(period_micros: i32) -> f64 {
    let cycles_per_update = MICROS_PER_UPDATE / f64::from(period_micros);
    (cycles_per_update - cycles_per_update.round()) * UPDATES_HZ
}

fn target_of(tag: &Tag) -> Target {
    match tag {
        b"PITC" => Target::Pitch,
        b"VOLU" => Target::Volume,
        b"SPAN" => Target::Pan,
        b"LPAM" => Target::FilterAmount,
        b"LPRE" => Target::FilterResonance,
        _ => Target::FilterDelay,
    }
}

/// Beatnik's `SINE` is a triangle too.
fn contour_of(tag: &Tag) -> Contour {
    match tag {
        b"SAWT" | b"SAW2" => Contour::Ramp,
        b"SQUA" | b"SQU2" => Contour::Square,
        _ => Contour::Triangle,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_period_near_the_update_is_heard_slow_and_backwards() {
        assert!((heard_hertz(11_206) + 1.48).abs() < 0.01);
        assert!((heard_hertz(1_000_000) - 1.0 / 1.054).abs() < 0.001);
    }
}
