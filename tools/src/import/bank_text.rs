//! Prints the parts of bank text that importers have in common.

use crate::bank::shape::{Shape, SplitBy};
use crate::text::{key_name, one_line};
use std::ops::RangeInclusive;

/// A line of comment, or nothing if there is nothing to say.
pub fn comment(topic: &str, text: &str) -> String {
    let text = one_line(text);
    if text.is_empty() { text } else { format!("; {topic}{text}\n") }
}

/// A zone of an `@INSTRUMENT`.
#[derive(Clone, PartialEq)]
pub struct Zone {
    pub range: RangeInclusive<u8>,
    /// What follows the colon.
    pub tone: String,
    /// `None` if it borrows another instrument.
    pub shape: Option<Shape>,
}

/// The text of an instrument, with the settings that all its zones share stated once.
pub fn instrument_text(label: &str, whole: &Shape, zones: &[Zone]) -> String {
    let settings: Vec<_> = zones.iter().map(|zone| zone.shape.as_ref().map(Shape::lines)).collect();
    let shared = shared_lines(&settings);
    let mut text = format!("{label} =\n");
    for line in whole.lines().iter().chain(&shared) {
        text += &format!("    {line}\n");
    }
    for (zone, lines) in zones.iter().zip(&settings) {
        text += &format!("    ZONE {} : {}\n", range_text(&zone.range, whole.split_by), zone.tone);
        for line in lines.iter().flatten().filter(|line| !shared.contains(line)) {
            text += &format!("        {line}\n");
        }
    }
    text + "\n"
}

/// The lines that every zone with settings has, and equally often: a repeated line counts twice.
fn shared_lines(settings: &[Option<Vec<String>>]) -> Vec<String> {
    let zones = || settings.iter().flatten();
    let Some(first) = zones().next() else { return Vec::new() };
    let count = |lines: &[String], line: &str| lines.iter().filter(|other| *other == line).count();
    let is_shared = |line: &str| zones().all(|lines| count(lines, line) == count(first, line));
    first.iter().filter(|line| is_shared(line)).cloned().collect()
}

fn range_text(range: &RangeInclusive<u8>, split_by: SplitBy) -> String {
    let name = |end: u8| if split_by == SplitBy::Key { key_name(end) } else { end.to_string() };
    if range.start() == range.end() {
        name(*range.start())
    } else {
        format!("{}, {}", name(*range.start()), name(*range.end()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_is_shared_only_if_every_zone_has_it_equally_often() {
        let zone = |lines: &str| Some(lines.split(' ').map(String::from).collect());
        assert_eq!(shared_lines(&[zone("a b b c"), None, zone("c b a")]), ["a", "c"]);
    }

    #[test]
    fn ranges_are_of_keys_or_of_numbers() {
        assert_eq!(range_text(&(60..=60), SplitBy::Key), "cn4");
        assert_eq!(range_text(&(0..=63), SplitBy::Velocity), "0, 63");
    }

    #[test]
    fn a_comment_stays_on_its_line() {
        assert_eq!(comment("By: ", "me\n@SEQ"), "; By: me @SEQ\n");
        assert_eq!(comment("By: ", ""), "");
    }
}
