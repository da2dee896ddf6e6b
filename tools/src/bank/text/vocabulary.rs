//! The words and units of an instrument's settings, for reading and for writing.

use crate::bank::shape::{
    Contour, HIGHEST_PEAK, Scaled, Source, SplitBy, StageKind, Target, VelocityLaw, Wheel,
};
use crate::base::problem::Result;
use crate::text::Statement;
use std::ops::RangeInclusive;

pub const STAGES: [(&str, StageKind); 4] = [
    ("LINE", StageKind::Line),
    ("SUSTAIN", StageKind::Sustain),
    ("RELEASE", StageKind::Release),
    ("LAST", StageKind::Last),
];
pub const TARGETS: [(&str, Target); 7] = [
    ("PITCH", Target::Pitch),
    ("VOLUME", Target::Volume),
    ("PAN", Target::Pan),
    ("FILTER_AMOUNT", Target::FilterAmount),
    ("FILTER_RESONANCE", Target::FilterResonance),
    ("FILTER_DELAY", Target::FilterDelay),
    ("CUTOFF", Target::Cutoff),
];
pub const CONTOURS: [(&str, Contour); 4] = [
    ("TRIANGLE", Contour::Triangle),
    ("RAMP", Contour::Ramp),
    ("SQUARE", Contour::Square),
    ("SINE", Contour::Sine),
];
pub const SOURCES: [(&str, Source); 4] = [
    ("KEY", Source::Key),
    ("VELOCITY", Source::Velocity),
    ("WHEEL", Source::Wheel),
    ("SPLIT", Source::Split),
];
pub const SCALED: [(&str, Scaled); 16] = [
    ("GAIN", Scaled::Gain),
    ("ATTACK_TIME", Scaled::AttackTime),
    ("ATTACK_LEVEL", Scaled::AttackLevel),
    ("DECAY_TIME", Scaled::DecayTime),
    ("SUSTAIN_LEVEL", Scaled::SustainLevel),
    ("RELEASE_TIME", Scaled::ReleaseTime),
    ("PITCH_DEPTH", Scaled::PitchDepth),
    ("VOLUME_DEPTH", Scaled::VolumeDepth),
    ("PITCH_PERIOD", Scaled::PitchPeriod),
    ("VOLUME_PERIOD", Scaled::VolumePeriod),
    ("FILTER_AMOUNT", Scaled::FilterAmount),
    ("FILTER_DELAY", Scaled::FilterDelay),
    ("CUTOFF", Scaled::Cutoff),
    ("CUTOFF_DEPTH", Scaled::CutoffDepth),
    ("PEAK", Scaled::Peak),
    ("START", Scaled::Start),
];
pub const WHEELS: [(&str, Wheel); 3] =
    [("TRACK", Wheel::Track), ("VIBRATO", Wheel::Vibrato), ("OFF", Wheel::Off)];
pub const VELOCITY_LAWS: [(&str, VelocityLaw); 4] = [
    ("SQUARED", VelocityLaw::Squared),
    ("LINEAR", VelocityLaw::Linear),
    ("BEATNIK", VelocityLaw::Beatnik),
    ("OFF", VelocityLaw::Off),
];
pub const SPLITS: [(&str, SplitBy); 3] =
    [("KEY", SplitBy::Key), ("VELOCITY", SplitBy::Velocity), ("RANDOM", SplitBy::Random)];

/// The keyword that stands for `value`.
pub fn keyword<T: PartialEq>(table: &[(&'static str, T)], value: T) -> &'static str {
    table.iter().find(|(_, meaning)| *meaning == value).map_or("", |(word, _)| word)
}

/// Each unit's name and size. The first is the one that is written.
type Units = &'static [(&'static str, f64)];
const TIME: Units = &[("ms", 0.001), ("s", 1.0)];
const PITCH: Units = &[("ct", 0.01), ("st", 1.0)];
const SHARE: Units = &[("%", 0.01)];
const LEVEL: Units = &[("dB", 1.0)];
const FREQUENCY: Units = &[("Hz", 1.0), ("kHz", 1000.0)];
const BYTES: Units = &[("KiB", 1024.0), ("MiB", 1_048_576.0)];
const PLAIN: Units = &[("", 1.0)];

pub const STAGE_TIME: Scale = Scale::new(TIME, 0.0..=340.0);
pub const STAGE_LEVEL: Scale = Scale::new(SHARE, -7.99..=7.99);
/// An LFO needs two ticks for a cycle.
pub const PERIOD: Scale = Scale::new(TIME, 0.011..=340.0);
pub const TABLE_STEP: Scale = Scale::new(TIME, 0.0055..=60.0);
pub const TUNE: Scale = Scale::new(PITCH, -255.0..=255.0);
pub const GAIN: Scale = Scale::new(LEVEL, -96.0..=24.0);
pub const DETUNE: Scale = Scale::new(PITCH, 0.0..=3.9);
pub const AMOUNT: Scale = Scale::new(SHARE, -1.0..=1.0);
pub const RESONANCE: Scale = Scale::new(SHARE, 0.0..=1.0);
pub const DELAY: Scale = Scale::new(PLAIN, -1.0..=127.0);
pub const CUTOFF: Scale = Scale::new(FREQUENCY, 5.0..=22050.0);
pub const PEAK: Scale = Scale::new(LEVEL, 0.0..=HIGHEST_PEAK);
pub const BUDGET: Scale = Scale::new(BYTES, 0.0..=2_097_152.0);

/// The units of a quantity and its range, which writing keeps to so that it can be read back.
pub struct Scale {
    units: Units,
    range: RangeInclusive<f64>,
}

impl Scale {
    const fn new(units: Units, range: RangeInclusive<f64>) -> Self {
        Self { units, range }
    }

    /// Of a modulator's offset and depth.
    pub fn of_target(target: Target) -> Self {
        match target {
            Target::Pitch | Target::Cutoff => Self::new(PITCH, -127.0..=127.0),
            Target::Pan | Target::FilterDelay => Self::new(PLAIN, -2000.0..=2000.0),
            Target::Volume | Target::FilterAmount | Target::FilterResonance => STAGE_LEVEL,
        }
    }

    /// Of a curve's values.
    pub fn of_curve(scaled: Scaled) -> Self {
        match scaled {
            Scaled::Start => Self::new(PLAIN, 0.0..=32767.0),
            Scaled::Cutoff => Self::of_target(Target::Cutoff),
            Scaled::Peak => Self::new(LEVEL, -HIGHEST_PEAK..=HIGHEST_PEAK),
            _ => Self::new(SHARE, 0.0..=127.0),
        }
    }

    pub fn read(&self, line: &mut Statement, what: &str) -> Result<f64> {
        line.quantity(what, self.units, self.range.clone())
    }

    /// To three decimals.
    pub fn write(&self, value: f64) -> String {
        let (unit, size) = self.units[0];
        let inside = value.clamp(self.range.start() + 1e-9, self.range.end() - 1e-9);
        let rounded = (inside / size * 1000.0).round() / 1000.0;
        // Adding zero turns -0 into 0.
        format!("{}{unit}", rounded + 0.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_written_in_the_first_unit_and_within_range() {
        assert_eq!(STAGE_TIME.write(0.25), "250ms");
        assert_eq!(TUNE.write(-1e-9), "0ct");
        assert_eq!(GAIN.write(100.0), "24dB");
    }
}
