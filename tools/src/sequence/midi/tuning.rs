//! A channel's registered parameters, and the pitch that they and the wheel give it.
//!
//! A track has no tuning of its own, and `transpose` would pick other zones and miss the notes
//! that are already sounding. So tuning goes into the bend, whose range is widened to make room.

use super::controller::CENTRE;

/// The wheel's travel to either side, in the file and in a track.
const WHEEL_TRAVEL: i32 = 8192;
const BEND_TRAVEL: i32 = 128;
/// The driver's unit of pitch is this share of a semitone.
const UNITS_A_SEMITONE: f64 = 64.0;
const NO_PARAMETER: [u8; 2] = [127, 127];

/// What data entry changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parameter {
    BendRange,
    FineTuning,
    CoarseTuning,
    /// Data entry has been switched off.
    None,
    /// Another registered one, or one that is a maker's own.
    Other,
}

/// The operands of `bendrange` and `pitchbend`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bend {
    pub range: u8,
    pub amount: i8,
}

impl Bend {
    /// How a track starts.
    pub const FIRST: Self = Self { range: 2, amount: 0 };

    /// As the driver works it out.
    fn units(self) -> i32 {
        (i32::from(self.amount) * i32::from(self.range)) >> 1
    }

    pub fn semitones(self) -> f64 {
        f64::from(self.units()) / UNITS_A_SEMITONE
    }

    fn nearest_within(range: u8, units: f64) -> Self {
        Self { range, amount: (2.0 * units / f64::from(range.max(1))).round() as i8 }
    }
}

/// A parameter's value, as its two controllers give it.
#[derive(Clone, Copy)]
struct Value {
    high: u8,
    low: u8,
}

pub struct Tuning {
    /// The high and low byte of the parameter's number.
    number: [u8; 2],
    is_registered: bool,
    /// A low byte that came since the parameter was chosen, which a high byte then keeps.
    entered_low: u8,
    bend_range: Value,
    fine: Value,
    coarse: Value,
    /// From the middle.
    wheel: i16,
}

impl Default for Tuning {
    fn default() -> Self {
        let centre = Value { high: CENTRE, low: 0 };
        Self {
            number: NO_PARAMETER,
            is_registered: true,
            entered_low: 0,
            bend_range: Value { high: Bend::FIRST.range, low: 0 },
            fine: centre,
            coarse: centre,
            wheel: 0,
        }
    }
}

impl Tuning {
    pub fn choose_high(&mut self, value: u8) {
        self.choose([value, self.number[1]]);
    }

    pub fn choose_low(&mut self, value: u8) {
        self.choose([self.number[0], value]);
    }

    /// A byte of a non-registered parameter's number has come.
    pub fn choose_unregistered(&mut self) {
        self.choose(NO_PARAMETER);
        self.is_registered = false;
    }

    fn choose(&mut self, number: [u8; 2]) {
        self.number = number;
        self.is_registered = true;
        self.entered_low = 0;
    }

    pub fn parameter(&self) -> Parameter {
        match self.number {
            _ if !self.is_registered => Parameter::Other,
            [0, 0] => Parameter::BendRange,
            [0, 1] => Parameter::FineTuning,
            [0, 2] => Parameter::CoarseTuning,
            NO_PARAMETER => Parameter::None,
            _ => Parameter::Other,
        }
    }

    pub fn enter_high(&mut self, high: u8) {
        let low = self.entered_low;
        if let Some(value) = self.chosen_value() {
            *value = Value { high, low };
        }
    }

    pub fn enter_low(&mut self, low: u8) {
        self.entered_low = low;
        if let Some(value) = self.chosen_value() {
            value.low = low;
        }
    }

    fn chosen_value(&mut self) -> Option<&mut Value> {
        match self.parameter() {
            Parameter::BendRange => Some(&mut self.bend_range),
            Parameter::FineTuning => Some(&mut self.fine),
            Parameter::CoarseTuning => Some(&mut self.coarse),
            Parameter::None | Parameter::Other => None,
        }
    }

    pub fn set_wheel(&mut self, wheel: i16) {
        self.wheel = wheel;
    }

    /// The parameters keep their values.
    pub fn reset_controllers(&mut self) {
        self.choose(NO_PARAMETER);
        self.wheel = 0;
    }

    /// Coarse and fine tuning together.
    pub fn semitones(&self) -> f64 {
        let fine = (i32::from(self.fine.high) << 7 | i32::from(self.fine.low)) - WHEEL_TRAVEL;
        f64::from(self.coarse.high) - f64::from(CENTRE) + f64::from(fine) / f64::from(WHEEL_TRAVEL)
    }

    /// The wheel and its range in whole semitones, with no tuning.
    pub fn plain_bend(&self) -> Bend {
        let amount = i32::from(self.wheel) * BEND_TRAVEL / WHEEL_TRAVEL;
        Bend { range: self.bend_range.high, amount: amount as i8 }
    }

    /// The bend that gives the whole pitch. It keeps the track's `range` if that will do.
    pub fn bend(&self, range: u8) -> Bend {
        if self.semitones() == 0.0 && self.bend_range.low == 0 {
            return self.plain_bend();
        }
        let wheel_range = f64::from(self.bend_range.high) + f64::from(self.bend_range.low) / 100.0;
        let wheel = f64::from(self.wheel) / f64::from(WHEEL_TRAVEL);
        let units = (self.semitones() + wheel * wheel_range) * UNITS_A_SEMITONE;
        let error = |bend: &Bend| (f64::from(bend.units()) - units).abs();
        let unchanged = Bend::nearest_within(range, units);
        if error(&unchanged) < 0.75 {
            return unchanged;
        }
        let candidates = (1..=u8::MAX).map(|range| Bend::nearest_within(range, units));
        candidates.min_by(|left, right| error(left).total_cmp(&error(right))).unwrap_or(unchanged)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn enter(tuning: &mut Tuning, parameter: u8, high: u8) {
        tuning.choose_high(0);
        tuning.choose_low(parameter);
        tuning.enter_high(high);
    }

    #[test]
    fn tunings_and_the_wheel_add_up_to_within_3_cents_over_two_octaves() {
        for coarse in -24..=24 {
            for wheel in (-8192..8192).step_by(397) {
                let mut tuning = Tuning::default();
                enter(&mut tuning, 2, (64 + coarse) as u8);
                enter(&mut tuning, 1, 96);
                tuning.set_wheel(wheel);
                let wanted = f64::from(coarse) + 0.5 + f64::from(wheel) / 4096.0;
                let played = f64::from(tuning.bend(2).units()) / UNITS_A_SEMITONE;
                assert!((played - wanted).abs() < 0.03, "{played} for {wanted}");
            }
        }
    }

    #[test]
    fn a_low_byte_counts_before_or_after_its_high_byte_but_not_for_the_next_entry() {
        let mut tuning = Tuning::default();
        enter(&mut tuning, 1, 64);
        tuning.enter_low(64);
        tuning.enter_high(65);
        assert_eq!(tuning.semitones(), 192.0 / 8192.0);
        enter(&mut tuning, 1, 64);
        assert_eq!(tuning.semitones(), 0.0);
    }

    #[test]
    fn data_for_a_makers_own_parameter_changes_nothing() {
        let mut tuning = Tuning::default();
        enter(&mut tuning, 0, 12);
        tuning.choose_unregistered();
        tuning.enter_high(40);
        assert_eq!(tuning.bend(2), Bend { range: 12, amount: 0 });
    }
}
