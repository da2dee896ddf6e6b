//! A font's modulators. Each adds to a generator an amount that two inputs scale.

use super::generator::{self, Generator};

const WHEEL: u8 = 1;
const VOLUME: u8 = 7;
const PAN: u8 = 10;
const EXPRESSION: u8 = 11;
/// The attenuation that, on a concave curve, makes the amplitude the square of an input.
const SQUARE_LAW: i32 = 960;

/// What an input reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// Always 1.
    Nothing,
    Velocity,
    Key,
    Controller(u8),
    KeyPressure,
    ChannelPressure,
    PitchWheel,
    BendRange,
    /// Another modulator, or a number with no meaning.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Curve {
    Linear,
    Concave,
    Convex,
    Switch,
}

impl Curve {
    /// SoundFont and DLS number them alike.
    pub fn from_number(number: u16) -> Option<Self> {
        [Self::Linear, Self::Concave, Self::Convex, Self::Switch].get(usize::from(number)).copied()
    }

    /// From 0 to 1, in and out.
    pub fn apply(self, share: f64) -> f64 {
        let concave =
            |share: f64| (-400.0 * (1.0 - share).log10() / f64::from(SQUARE_LAW)).min(1.0);
        match self {
            Self::Linear => share,
            Self::Concave => concave(share),
            Self::Convex => 1.0 - concave(1.0 - share),
            Self::Switch => share.round(),
        }
    }
}

/// All that modulators can follow here. Each is from 0 to 127.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Touch {
    pub key: f64,
    pub velocity: f64,
    pub wheel: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Input {
    pub source: Source,
    pub curve: Curve,
    /// It is highest where its source is lowest.
    pub is_falling: bool,
    /// It goes from -1, and not from 0, to 1.
    pub is_bipolar: bool,
}

impl Input {
    pub const NOTHING: Self = Self::linear(Source::Nothing);

    pub const fn linear(source: Source) -> Self {
        Self { source, curve: Curve::Linear, is_falling: false, is_bipolar: false }
    }

    /// The sources that `touch` lacks are as a channel starts.
    fn value(&self, touch: Touch) -> f64 {
        let position = match self.source {
            Source::Nothing => return 1.0,
            Source::Unknown => return 0.0,
            Source::Velocity => touch.velocity,
            Source::Key => touch.key,
            Source::Controller(WHEEL) => touch.wheel,
            Source::Controller(VOLUME) => 100.0,
            Source::Controller(EXPRESSION) => 127.0,
            Source::Controller(8 | PAN | 70..=79) | Source::PitchWheel => 63.5,
            Source::BendRange => 2.0,
            Source::Controller(_) | Source::KeyPressure | Source::ChannelPressure => 0.0,
        };
        let share = (position / 127.0).clamp(0.0, 1.0);
        let share = if self.is_falling { 1.0 - share } else { share };
        let from_middle = 2.0 * share - 1.0;
        match self.curve {
            curve if !self.is_bipolar => curve.apply(share),
            Curve::Switch => from_middle.signum(),
            curve => curve.apply(from_middle.abs()).copysign(from_middle),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Modulator {
    pub inputs: [Input; 2],
    pub target: Generator,
    pub amount: i32,
    /// It never subtracts.
    pub is_absolute: bool,
}

/// What becomes of a modulator here.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    Played,
    /// A track does the same for every note, or the summary speaks of it elsewhere.
    Needless,
    /// It would change how the channel's own controllers act.
    Dropped,
    /// It reads something that is not followed, and keeps the value that it starts with.
    Frozen,
}

impl Modulator {
    /// Those that every region has unless it replaces them, and that a track does not see to.
    pub const DEFAULTS: [Self; 2] = [Self::VELOCITY_TO_LEVEL, Self::WHEEL_TO_VIBRATO];

    pub const VELOCITY_TO_LEVEL: Self = Self::new(
        Input { curve: Curve::Concave, is_falling: true, ..Input::linear(Source::Velocity) },
        generator::ATTENUATION,
        SQUARE_LAW,
    );
    pub const WHEEL_TO_VIBRATO: Self =
        Self::new(Input::linear(Source::Controller(WHEEL)), generator::VIBRATO_TO_PITCH, 50);

    pub const fn new(input: Input, target: Generator, amount: i32) -> Self {
        Self { inputs: [input, Input::NOTHING], target, amount, is_absolute: false }
    }

    /// Adds it to `list`, in place of any that differs only in its amount.
    pub fn override_in(self, list: &mut Vec<Self>) {
        list.retain(|other| other.inputs != self.inputs || other.target != self.target);
        list.push(self);
    }

    pub fn output(&self, touch: Touch) -> f64 {
        let [first, second] = self.inputs.map(|input| input.value(touch));
        let output = f64::from(self.amount) * first * second;
        if self.is_absolute { output.abs() } else { output }
    }

    pub fn reads_the_wheel(&self) -> bool {
        self.inputs.iter().any(|input| input.source == Source::Controller(WHEEL))
    }

    pub fn fate(&self) -> Fate {
        let as_usual = |is_usual| if is_usual { Fate::Needless } else { Fate::Dropped };
        let is_followed = |input: &Input| {
            // Pressure rests at 0, and a song that uses it is told so.
            let is_pressure = matches!(input.source, Source::KeyPressure | Source::ChannelPressure);
            let is_of_the_note =
                matches!(input.source, Source::Nothing | Source::Velocity | Source::Key);
            is_pressure || is_of_the_note || input.source == Source::Controller(WHEEL)
        };
        match (self.inputs[0].source, self.target) {
            (_, generator::REVERB | generator::CHORUS) => Fate::Needless,
            (Source::Controller(VOLUME | EXPRESSION), generator::ATTENUATION) => {
                as_usual(self.amount == SQUARE_LAW)
            }
            // Editors differ on which of these is the whole width.
            (Source::Controller(PAN), generator::PAN) => {
                as_usual((500..=1016).contains(&self.amount))
            }
            (Source::PitchWheel, generator::FINE_TUNE) => {
                as_usual((12_700..=12_800).contains(&self.amount))
            }
            _ if self.amount == 0 || self.inputs.iter().all(is_followed) => Fate::Played,
            _ => Fate::Frozen,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at_velocity(velocity: f64) -> Touch {
        Touch { key: 60.0, velocity, wheel: 0.0 }
    }

    #[test]
    fn the_default_law_takes_12_db_from_half_the_velocity() {
        let centibels =
            |velocity| Modulator::VELOCITY_TO_LEVEL.output(at_velocity(velocity)).round();
        assert_eq!([127.0, 63.5, 0.0].map(centibels), [0.0, 120.0, 960.0]);
    }

    #[test]
    fn a_bipolar_input_is_0_in_the_middle_but_a_switch_never_is() {
        let values = |curve| {
            let input = Input { curve, is_bipolar: true, ..Input::linear(Source::Velocity) };
            [0.0, 63.5, 127.0].map(|velocity| input.value(at_velocity(velocity)))
        };
        assert_eq!(values(Curve::Convex), [-1.0, 0.0, 1.0]);
        assert_eq!(values(Curve::Switch), [-1.0, 1.0, 1.0]);
    }

    #[test]
    fn a_modulator_replaces_only_its_twin() {
        let mut list = Modulator::DEFAULTS.to_vec();
        let silenced = Modulator { amount: 0, ..Modulator::VELOCITY_TO_LEVEL };
        silenced.override_in(&mut list);
        assert_eq!(list, [Modulator::WHEEL_TO_VIBRATO, silenced]);
    }
}
