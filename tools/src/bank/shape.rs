//! The settings of an extended instrument, in the author's units: seconds, semitones, decibels
//! and fractions of full scale. `docs/bank-language.md` says what each does.

use crate::wave::modifier::Modifier;
use septet::format::extension::MAX_MODULATORS;

pub use crate::wave::filter::{
    Contour, Filter, Modulator, Stage, StageKind, Target, find_stage, release_stage,
};

/// The most stages in an envelope.
pub const MAX_STAGES: usize = 8;
/// The most curves that an author may give a shape.
pub const MAX_CURVES: usize = 4;
/// The most points on a curve.
pub const MAX_POINTS: usize = 8;
/// Of a low-pass filter, in decibels.
pub const HIGHEST_PEAK: f64 = 48.0;

/// What a curve reads, in the order of the driver's codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Key,
    Velocity,
    /// The track's `mod_depth`.
    Wheel,
    /// The zone's place among those written.
    Split,
}

/// What a curve scales.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scaled {
    Gain,
    AttackTime,
    AttackLevel,
    DecayTime,
    SustainLevel,
    ReleaseTime,
    PitchDepth,
    VolumeDepth,
    PitchPeriod,
    VolumePeriod,
    FilterAmount,
    FilterDelay,
    /// Not a factor, but semitones added to a low-pass filter's cutoff.
    Cutoff,
    /// All that the first modulator of the cutoff adds.
    CutoffDepth,
    /// Not a factor, but decibels added to a low-pass filter's peak.
    Peak,
    /// Not a factor, but the first sample to play.
    Start,
}

impl Scaled {
    /// Whether it is a setting of a filter.
    pub fn is_of_filter(self) -> bool {
        matches!(self, Self::FilterAmount | Self::FilterDelay) || self.is_of_low_pass()
    }

    /// Whether it is a setting that only a low-pass filter has.
    pub fn is_of_low_pass(self) -> bool {
        matches!(self, Self::Cutoff | Self::CutoffDepth | Self::Peak)
    }
}

/// Makes a setting depend on the note.
#[derive(Clone, Debug, PartialEq)]
pub struct Curve {
    pub source: Source,
    pub scaled: Scaled,
    /// The source's value and the curve's, in ascending order; at least one.
    pub points: Vec<(u8, f64)>,
}

/// Straight lines between points, level beyond the first and the last.
pub fn interpolate(points: &[(u8, f64)], x: f64) -> f64 {
    let (before, after) = points.split_at(points.partition_point(|&(at, _)| f64::from(at) <= x));
    match (before.last(), after.first()) {
        (Some(&(from, low)), Some(&(to, high))) => {
            low + (high - low) * (x - f64::from(from)) / f64::from(to - from)
        }
        (Some(&(_, only)), None) | (None, Some(&(_, only))) => only,
        (None, None) => 1.0,
    }
}

/// Beatnik's loudness for a velocity, of 252.
pub const BEATNIK_VELOCITY: [(u8, f64); 11] = [
    (0, 0.0),
    (8, 8.0),
    (16, 16.0),
    (32, 34.0),
    (48, 56.0),
    (64, 86.0),
    (80, 118.0),
    (96, 154.0),
    (112, 204.0),
    (120, 230.0),
    (127, 252.0),
];

/// What `mod_depth` does, besides being a source for curves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Wheel {
    /// It drives the track's LFO, as for a plain instrument.
    #[default]
    Track,
    /// It gives a vibrato of the instrument's own.
    Vibrato,
    Off,
}

/// How velocity sets the volume.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum VelocityLaw {
    /// As for a plain instrument.
    #[default]
    Squared,
    Linear,
    /// By [`BEATNIK_VELOCITY`].
    Beatnik,
    Off,
}

/// What the ranges of an instrument's zones are of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SplitBy {
    #[default]
    Key,
    Velocity,
    Random,
}

/// Pitches to step through, as an arpeggio does.
#[derive(Clone, Debug, PartialEq)]
pub struct PitchTable {
    pub seconds_each: f64,
    pub pitches: Vec<f64>,
    /// The entry that follows the last. With none, the last is held.
    pub loop_start: Option<usize>,
}

/// All the settings of one zone. The default changes nothing about its tone.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Shape {
    /// In place of the tone's envelope, unless it is empty.
    pub envelope: Vec<Stage>,
    pub modulators: Vec<Modulator>,
    pub curves: Vec<Curve>,
    pub pitch_table: Option<PitchTable>,
    pub tune: f64,
    pub gain: f64,
    /// Added to the tone's pan.
    pub pan: i8,
    /// The most that a note is detuned at random.
    pub detune: f64,
    /// Note-off lets the wave run out of its loop.
    pub leave_loop: bool,
    /// A released note goes on following its track's volume, pan and pitch.
    pub follows_in_release: bool,
    /// The tone's envelope scales the stages, and its release ends the note.
    pub plain_release: bool,
    /// Pan turns the far side down and leaves the near side as it is.
    pub balance_pan: bool,
    pub fixed_pitch: bool,
    pub one_voice_per_key: bool,
    /// A key with no zone is shifted by octaves until it has one.
    pub fit_octaves: bool,
    /// A note ends the track's earlier notes of this class, unless it is 0.
    pub exclusive: u8,
    pub wheel: Wheel,
    pub velocity: VelocityLaw,
    pub split_by: SplitBy,
    /// The lowest and highest velocity that the zone plays.
    pub velocities: Option<(u8, u8)>,
    pub modifier: Option<Modifier>,
    pub filter: Option<Filter>,
    /// The filter is baked into the wave. The two settings below imply it.
    pub filter_baked: bool,
    /// The most bytes that baking may bring one wave to.
    pub filter_budget: Option<usize>,
    /// How many keys share one baked wave.
    pub filter_keys: Option<u8>,
}

impl Shape {
    /// Whether its filter, if it has one, is baked into the wave and not left to the mixer.
    pub fn bakes_filter(&self) -> bool {
        // A live filter's modulators count against the driver's limit, and so does the vibrato.
        let has_no_room = self.wheel == Wheel::Vibrato && self.modulators.len() == MAX_MODULATORS;
        let is_asked_for =
            self.filter_baked || self.filter_budget.is_some() || self.filter_keys.is_some();
        is_asked_for || has_no_room
    }

    /// Its filter, if the driver is to run it.
    pub fn live_filter(&self) -> Option<Filter> {
        self.filter.filter(|_| !self.bakes_filter())
    }

    /// Whether a note may start part-way through its wave.
    pub fn moves_start(&self) -> bool {
        self.curves.iter().any(|curve| curve.scaled == Scaled::Start)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_curve_is_straight_between_its_points_and_level_beyond() {
        let points = [(10, 1.0), (20, 3.0)];
        assert_eq!([0.0, 15.0, 20.0, 99.0].map(|x| interpolate(&points, x)), [1.0, 2.0, 3.0, 3.0]);
    }
}
