//! Sets a sequence's variables from outside, as a game does.

use crate::base::limits::RENDER_SECONDS;
use septet::Ticks;
use std::str::FromStr;

/// A game's write to a variable. As text it is `NUMBER=VALUE`, or `NUMBER=VALUE@SECONDS`.
///
/// ```
/// let change: septet_tools::preview::VariableChange = "0=-1@2.5".parse().unwrap();
/// assert_eq!(change.value, -1);
/// assert_eq!(change.time, septet::Ticks::from_millis(2500));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct VariableChange {
    /// 0 to 15 are the sequence's own, and 16 to 31 are shared.
    pub number: u8,
    /// What it is set to.
    pub value: i16,
    /// At 0, it comes before the sequence's first command.
    pub time: Ticks,
}

impl VariableChange {
    /// Sets variable `number` to `value` at `time`.
    pub fn new(number: u8, value: i16, time: Ticks) -> Self {
        Self { number, value, time }
    }
}

impl FromStr for VariableChange {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (assignment, seconds) = text.split_once('@').unwrap_or((text, "0"));
        let (number, value) = assignment.split_once('=').ok_or("write it like 0=1 or 0=1@8.5")?;
        let Ok(number @ 0..32) = number.trim().parse() else {
            return Err("the variable must be from 0 to 31");
        };
        let value = value.trim().parse().or(Err("the value must be from -32768 to 32767"))?;
        match seconds.trim().parse::<f64>() {
            Ok(seconds) if (0.0..=f64::from(RENDER_SECONDS)).contains(&seconds) => {
                Ok(Self::new(number, value, Ticks::from_millis((seconds * 1000.0).round() as u32)))
            }
            _ => Err("the time must be from 0 to 3600 seconds"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_part_must_be_in_range() {
        assert_eq!(" 31 = 7 ".parse(), Ok(VariableChange::new(31, 7, Ticks(0))));
        for text in ["0", "32=0", "0=40000", "0=1@", "0=1@-1", "0=1@nan", "=1"] {
            assert!(text.parse::<VariableChange>().is_err(), "{text}");
        }
    }
}
