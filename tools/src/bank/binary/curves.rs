//! The curves of one shape, which the driver gets as tables of 128 values.

use super::store::Store;
use crate::bank::shape::{
    BEATNIK_VELOCITY, Curve, Scaled, Shape, Source, VelocityLaw, interpolate,
};
use septet::format::extension::{MAX_CURVES, UNIT_FACTOR};

/// The driver's units in a semitone of cutoff.
pub const CUTOFF_UNITS: f64 = 64.0;
/// The driver's units in a decibel of peak.
pub const PEAK_UNITS: f64 = 10.0;

/// Curves in the order of their places. Other records name them by sets of places, a bit for each.
#[derive(Default)]
pub struct Curves(Vec<Curve>);

impl Curves {
    /// The author's curves that the driver follows, and one for the velocity law if it needs one.
    pub fn of(shape: &Shape) -> Self {
        let is_live = shape.live_filter().is_some();
        let followed = shape.curves.iter().filter(|curve| is_live || !curve.scaled.is_of_filter());
        Self(followed.cloned().chain(velocity_curve(shape.velocity)).collect())
    }

    /// The set of those that scale something.
    pub fn scaling(&self, scaled: Scaled) -> u8 {
        let places = (0..self.0.len()).filter(|&place| self.0[place].scaled == scaled);
        places.map(|place| 1 << place).sum()
    }

    /// Adds a curve, and returns the set that has it alone.
    pub fn push(&mut self, curve: Curve) -> u8 {
        self.0.push(curve);
        1 << (self.0.len() - 1)
    }

    /// Stores the tables, and returns the words that the shape's record has for them.
    pub fn store(&self, store: &mut Store) -> [u32; MAX_CURVES] {
        let mut words = [0; MAX_CURVES];
        for (word, curve) in words.iter_mut().zip(&self.0) {
            let table: Vec<i16> = (0..=127).map(|input| table_value(curve, input)).collect();
            *word = store.add(&table) + curve.source as u32;
        }
        words
    }
}

fn table_value(curve: &Curve, input: u8) -> i16 {
    let value = interpolate(&curve.points, input.into());
    let stored = match curve.scaled {
        Scaled::Start => value,
        Scaled::Cutoff => value * CUTOFF_UNITS,
        Scaled::Peak => value * PEAK_UNITS,
        // The driver keeps speeds, not periods.
        Scaled::PitchPeriod | Scaled::VolumePeriod => f64::from(UNIT_FACTOR) / value,
        _ => f64::from(UNIT_FACTOR) * value,
    };
    stored.round() as i16
}

/// The driver has the squared law itself.
fn velocity_curve(law: VelocityLaw) -> Option<Curve> {
    let points = match law {
        VelocityLaw::Squared | VelocityLaw::Off => return None,
        VelocityLaw::Linear => vec![(0, 1.0 / 128.0), (124, 125.0 / 128.0), (125, 1.0)],
        VelocityLaw::Beatnik => {
            BEATNIK_VELOCITY.map(|(velocity, loudness)| (velocity, loudness / 252.0)).to_vec()
        }
    };
    Some(Curve { source: Source::Velocity, scaled: Scaled::Gain, points })
}
