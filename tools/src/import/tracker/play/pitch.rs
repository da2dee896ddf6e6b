//! Slides. A pitch here is in 64ths of a semitone above the module's middle rate.
//!
//! Amiga slides add to the period, so they are steeper for high notes. Periods count in quarters
//! of the Amiga's own, as the PC trackers do.

use crate::import::tracker::module::{Format, Module, OCTAVE, SEMITONE};

const MIDDLE_PERIOD: f64 = 4.0 * 428.0;
/// Beyond these nothing is heard as a pitch, on a tracker or on the hardware.
const LOWEST: f64 = -8.0 * OCTAVE;
const HIGHEST: f64 = 8.0 * OCTAVE;

fn period_of(pitch: f64) -> f64 {
    MIDDLE_PERIOD * (-pitch / OCTAVE).exp2()
}

fn pitch_of(period: f64) -> f64 {
    OCTAVE * (MIDDLE_PERIOD / period.max(1.0)).log2()
}

/// Moves a pitch up by `amount`, in the module's own unit.
pub fn shift(module: &Module, pitch: f64, amount: f64) -> f64 {
    if amount == 0.0 || module.quirks.linear_slides {
        pitch + amount
    } else {
        pitch_of(period_of(pitch) - amount)
    }
}

/// As [`shift`], but stopping where the tracker's slides do.
pub fn slide(module: &Module, pitch: f64, amount: i32) -> f64 {
    if amount == 0 {
        return pitch;
    }
    let pitch = shift(module, pitch, amount.into());
    match module.format {
        _ if module.quirks.amiga_limits => {
            pitch.clamp(pitch_of(4.0 * 856.0), pitch_of(4.0 * 113.0))
        }
        Format::S3m => pitch.clamp(LOWEST, pitch_of(64.0)),
        _ => pitch.clamp(LOWEST, HIGHEST),
    }
}

/// One frame of portamento.
pub fn approach(module: &Module, pitch: f64, target: f64, speed: i32) -> f64 {
    if pitch < target {
        shift(module, pitch, speed.into()).min(target)
    } else {
        shift(module, pitch, (-speed).into()).max(target)
    }
}

/// The note of a sample with `tuning` that glissando gives for a pitch.
pub fn whole_semitone(module: &Module, pitch: f64, tuning: f64) -> f64 {
    let semitones = (pitch - tuning) / SEMITONE;
    // FastTracker takes the nearest note, and the others the next one up.
    let note = if module.format == Format::Xm {
        (semitones - 0.01).round()
    } else {
        (semitones - 0.01).ceil()
    };
    tuning + note * SEMITONE
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_amiga_slide_of_half_the_period_is_an_octave() {
        let mut module = Module::new(Format::Mod, String::new());
        assert_eq!(slide(&module, 0.0, 856), OCTAVE);
        assert_eq!(approach(&module, 0.0, SEMITONE, 856), SEMITONE);
        module.quirks.amiga_limits = true;
        assert_eq!(slide(&module, 0.0, -9999), -OCTAVE);
    }
}
