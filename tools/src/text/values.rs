//! The fields of a statement that are numbers: plain, with a unit, or before a colon.
//!
//! A value out of range does not end its line. It is reported and clamped, so that the errors in
//! later fields show too.

use super::expression::{Symbols, evaluate};
use super::lexer::Kind;
use super::statement::Statement;
use crate::base::problem::{Place, Result};
use std::ops::RangeInclusive;

/// What stands before the colon of an entry.
pub struct Numbered {
    pub label: Option<String>,
    pub number: u16,
    pub place: Place,
}

impl Statement {
    pub fn number<T>(&mut self, what: &str, range: RangeInclusive<T>) -> Result<T>
    where
        T: TryFrom<i64> + Into<i64> + Copy,
    {
        self.number_with(what, range, &Symbols::new())
    }

    /// A number that may be written with the names in `symbols`.
    pub fn number_with<T>(
        &mut self,
        what: &str,
        range: RangeInclusive<T>,
        symbols: &Symbols,
    ) -> Result<T>
    where
        T: TryFrom<i64> + Into<i64> + Copy,
    {
        let start = self.place();
        let value = evaluate(self, what, symbols)?;
        let low: i64 = (*range.start()).into();
        let high: i64 = (*range.end()).into();
        if !(low..=high).contains(&value) {
            let message = format!("{value} is out of range for {what}");
            let problem = start.through(&self.last_place()).error(message);
            self.defer(problem.help(format!("use {low} to {high}")));
        }
        Ok(T::try_from(value.clamp(low, high)).unwrap_or(*range.start()))
    }

    /// A number with one of `units`, times that unit's factor. Only 0 needs no unit.
    pub fn quantity(
        &mut self,
        what: &str,
        units: &[(&str, f64)],
        range: RangeInclusive<f64>,
    ) -> Result<f64> {
        let start = self.place();
        let is_negative = self.eat("-");
        if !is_negative {
            self.eat("+");
        }
        let word = self.word();
        let suffix =
            word.trim_start_matches(|letter: char| letter.is_ascii_digit() || letter == '.');
        let magnitude = word[..word.len() - suffix.len()].parse::<f64>().ok();
        let is_bare_zero = suffix.is_empty() && magnitude == Some(0.0);
        let named_unit = units.iter().find(|(name, _)| name.eq_ignore_ascii_case(suffix));
        let unit = named_unit.or(units.first().filter(|_| is_bare_zero));
        let (Some(magnitude), Some(&(unit, factor))) = (magnitude, unit) else {
            let examples: Vec<_> = units.iter().map(|(name, _)| format!("`12{name}`")).collect();
            let help = format!("write it with its unit, like {}", examples.join(" or "));
            return Err(self.expected(what).help(help));
        };
        self.advance();

        let written = if is_negative && !is_bare_zero { -magnitude } else { magnitude };
        let value = written * factor;
        if !range.contains(&value) {
            let in_unit = |bound: &f64| (bound / factor * 1000.0).round() / 1000.0;
            let low = in_unit(range.start());
            let high = in_unit(range.end());
            let message = format!("{written}{unit} is out of range for {what}");
            let problem = start.through(&self.last_place()).error(message);
            self.defer(problem.help(format!("use {low}{unit} to {high}{unit}")));
        }
        Ok(value.clamp(*range.start(), *range.end()))
    }

    /// `N :`, `LABEL = N :` or `LABEL :`, where a missing number is `next`, which then moves on.
    pub fn numbered(&mut self, next: &mut u32, last: u16, what: &str) -> Result<Numbered> {
        let place = self.place();
        let has_label =
            self.kind(0) == Some(Kind::Name) && (self.sees(1, ":") || self.sees(1, "="));
        let label = if has_label { Some(self.name("a label")?) } else { None };
        let has_number = !has_label || self.eat("=");
        let number = if has_number { self.number(what, 0..=last)?.into() } else { *next };
        *next = number + 1;
        self.sign(":")?;
        if number > u32::from(last) {
            let problem = place.error(format!("{what} would be over {last}"));
            return Err(problem.help("give it a lower one with `LABEL = N :`"));
        }
        Ok(Numbered { label, number: number as u16, place })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn seconds(text: &str) -> Result<f64> {
        Statement::of_text(text).quantity("a time", &[("ms", 0.001), ("s", 1.0)], -9.0..=9.0)
    }

    #[test]
    fn a_quantity_needs_its_unit_unless_it_is_zero() {
        assert_eq!(seconds("250MS").unwrap(), 0.25);
        assert_eq!(seconds("-1.5s").unwrap(), -1.5);
        assert_eq!(seconds("0").unwrap(), 0.0);
        assert!(seconds("5").is_err());
    }

    #[test]
    fn a_number_out_of_range_is_clamped_and_reported() {
        let mut line = Statement::of_text("200");
        assert_eq!(line.number("a pan", 0..=127u8).unwrap(), 127);
        let problem = line.take_problems().next().unwrap();
        assert_eq!(problem.message(), "200 is out of range for a pan");
    }
}
