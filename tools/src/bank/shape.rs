//! The settings of an extended instrument, in the author's units: seconds, semitones, decibels
//! and fractions of full scale.

use crate::wave::modifier::Modifier;

pub const MAX_STAGES: usize = 8;
pub const MAX_CURVES: usize = 4;
pub const MAX_POINTS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StageKind {
    Line,
    /// Waits for note-off, halving in the stage's time unless that is 0.
    Sustain,
    /// A line that note-off jumps to, if there is no sustain.
    Release,
    Last,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stage {
    pub kind: StageKind,
    pub level: f64,
    pub seconds: f64,
}

pub fn find_stage(stages: &[Stage], kind: StageKind) -> Option<usize> {
    stages.iter().position(|stage| stage.kind == kind)
}

/// Where note-off jumps to.
pub fn release_stage(stages: &[Stage]) -> usize {
    let after_sustain = find_stage(stages, StageKind::Sustain).map(|sustain| sustain + 1);
    after_sustain
        .or(find_stage(stages, StageKind::Release))
        .or(find_stage(stages, StageKind::Last))
        .unwrap_or(stages.len())
}

/// The level after `seconds` with the key held. With no stages it is full.
pub fn held_level(stages: &[Stage], mut seconds: f64) -> f64 {
    let mut level = if stages.is_empty() { 1.0 } else { 0.0 };
    for stage in stages {
        match stage.kind {
            StageKind::Sustain if stage.seconds > 0.0 => {
                return level * (-seconds / stage.seconds).exp2();
            }
            StageKind::Sustain => break,
            _ if seconds < stage.seconds => {
                return level + (stage.level - level) * seconds / stage.seconds;
            }
            _ => (level, seconds) = (stage.level, seconds - stage.seconds),
        }
    }
    level
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Pitch,
    Volume,
    /// In pan steps.
    Pan,
    FilterAmount,
    FilterResonance,
    /// In samples at 44.1 kHz.
    FilterDelay,
    /// In semitones.
    Cutoff,
}

impl Target {
    pub fn is_baked(self) -> bool {
        !matches!(self, Self::Pitch | Self::Volume | Self::Pan)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contour {
    Triangle,
    Ramp,
    Square,
    Sine,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Modulator {
    pub target: Target,
    pub contour: Contour,
    pub period: f64,
    pub depth: f64,
    pub offset: f64,
    pub envelope: Vec<Stage>,
}

impl Modulator {
    pub fn steady(target: Target) -> Self {
        Self {
            target,
            contour: Contour::Triangle,
            period: 0.0,
            depth: 0.0,
            offset: 0.0,
            envelope: Vec::new(),
        }
    }

    /// With the key held.
    pub fn output(&self, seconds: f64) -> f64 {
        let phase = (seconds / self.period).fract();
        let swing = match self.contour {
            _ if self.period == 0.0 => 0.0,
            Contour::Triangle => 1.0 - (4.0 * phase - 2.0).abs(),
            Contour::Ramp => 2.0 * phase - 1.0,
            Contour::Square => (phase - 0.5).signum(),
            Contour::Sine => (std::f64::consts::TAU * phase).sin(),
        };
        held_level(&self.envelope, seconds) * (self.offset + self.depth * swing)
    }

    /// When its envelope has all but stopped moving.
    pub fn settling_seconds(&self) -> f64 {
        const HALVINGS: f64 = 5.0;
        let sustain = find_stage(&self.envelope, StageKind::Sustain);
        let lines = &self.envelope[..sustain.unwrap_or(self.envelope.len())];
        lines.iter().map(|stage| stage.seconds).sum::<f64>()
            + sustain.map_or(0.0, |it| HALVINGS * self.envelope[it].seconds)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Key,
    Velocity,
    Wheel,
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
    /// Not a factor, but the first sample to play.
    Start,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Curve {
    pub source: Source,
    pub scaled: Scaled,
    /// In ascending order; at least one.
    pub points: Vec<(u8, f64)>,
}

/// Straight lines between points, level beyond the first and the last.
pub fn interpolate(points: &[(u8, f64)], x: f64) -> f64 {
    let next = points.partition_point(|&(at, _)| f64::from(at) <= x);
    match (points.get(next.wrapping_sub(1)), points.get(next)) {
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

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Filter {
    /// A delay of 0 or less follows the key.
    Comb { amount: f64, resonance: f64, delay: f64 },
    /// In hertz and decibels.
    LowPass { cutoff: f64, peak: f64 },
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Wheel {
    /// `mod_depth` drives the track's LFO, as for a plain instrument.
    #[default]
    Track,
    Vibrato,
    Off,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum VelocityLaw {
    #[default]
    Squared,
    Linear,
    Beatnik,
    Off,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SplitBy {
    #[default]
    Key,
    Velocity,
    Random,
}

#[derive(Clone, Debug, PartialEq)]
pub struct PitchTable {
    pub seconds_each: f64,
    pub pitches: Vec<f64>,
    pub loop_start: Option<usize>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Shape {
    pub envelope: Vec<Stage>,
    pub modulators: Vec<Modulator>,
    pub curves: Vec<Curve>,
    pub pitch_table: Option<PitchTable>,
    pub tune: f64,
    pub gain: f64,
    pub pan: i8,
    pub detune: f64,
    pub leave_loop: bool,
    pub fixed_pitch: bool,
    pub one_voice_per_key: bool,
    pub fit_octaves: bool,
    pub exclusive: u8,
    pub wheel: Wheel,
    pub velocity: VelocityLaw,
    pub split_by: SplitBy,
    pub velocities: Option<(u8, u8)>,
    pub modifier: Option<Modifier>,
    pub filter: Option<Filter>,
    pub filter_budget: Option<usize>,
    /// How many keys share one baked wave.
    pub filter_keys: Option<u8>,
}
