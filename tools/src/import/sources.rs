//! The files that an import writes, and its summary of what it could not keep exactly.

use crate::bank::shape::Shape;
use crate::base::problem::{Problem, Result};
use crate::base::{Files, Job, limits};
use crate::text::{identifier, key_name, one_line};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;
use std::path::Path;

pub struct Sources<'a> {
    pub job: &'a Job,
    origin: &'a Path,
    files: BTreeMap<String, Vec<u8>>,
    bytes: u64,
    /// Each kind of change, and what it was made to.
    approximations: BTreeMap<&'static str, BTreeSet<String>>,
    warnings: BTreeSet<String>,
}

impl<'a> Sources<'a> {
    pub fn new(job: &'a Job, origin: &'a Path) -> Self {
        Self {
            job,
            origin,
            files: BTreeMap::new(),
            bytes: 0,
            approximations: BTreeMap::new(),
            warnings: BTreeSet::new(),
        }
    }

    /// `path` must come from [`file_name`], or be our own.
    pub fn add(&mut self, path: &str, bytes: impl Into<Vec<u8>>) -> Result<()> {
        let bytes = bytes.into();
        self.bytes += bytes.len() as u64;
        self.files.insert(path.into(), bytes);
        if self.is_full() {
            return Err(format!(
                "unpacks to over the limit of {} MiB",
                (2 * limits::FILE_BYTES) >> 20
            )
            .into());
        }
        Ok(())
    }

    pub fn is_full(&self) -> bool {
        self.bytes > 2 * limits::FILE_BYTES
    }

    pub fn has(&self, path: &str) -> bool {
        self.files.contains_key(path)
    }

    pub fn approximate(&mut self, change: &'static str, subject: impl Into<String>) {
        self.approximations.entry(change).or_default().insert(subject.into());
    }

    pub fn warn(&mut self, message: String) {
        if self.warnings.insert(message.clone()) {
            self.job.warn(Problem::new(message).in_file(self.origin));
        }
    }

    pub fn finish(self) -> Files {
        const SHOWN: usize = 3;
        let line = |(change, subjects): (&&str, &BTreeSet<String>)| {
            let shown: Vec<_> =
                subjects.iter().take(SHOWN).map(|subject| one_line(subject)).collect();
            let more = subjects
                .len()
                .checked_sub(SHOWN + 1)
                .map_or(String::new(), |more| format!(" and {} more", more + 1));
            format!("\n- {change} ({}{more})", shown.join(", "))
        };
        let lines: String = self.approximations.iter().map(line).collect();
        let summary = if lines.is_empty() {
            "nothing was approximated".into()
        } else {
            format!("what was approximated:{lines}")
        };
        self.job.note(Problem::new(summary).in_file(self.origin));
        self.files.into_iter().map(|(path, bytes)| (path.into(), bytes)).collect()
    }
}

/// A safe file name with no extension, made distinct by `number`.
pub fn file_name(number: impl std::fmt::Display, name: &str) -> String {
    identifier(&format!("{number:0>3} {name}").replacen(
        '-',
        "m",
        usize::from(number.to_string().starts_with('-')),
    ))
    .to_ascii_lowercase()
}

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
    let lines = |zone: &Zone| zone.shape.as_ref().map(Shape::lines);
    let all: Vec<_> = zones.iter().filter_map(lines).collect();
    let count = |lines: &[String], line: &String| lines.iter().filter(|it| *it == line).count();
    let first = all.first().cloned().unwrap_or_default();
    let shared: Vec<_> = first
        .iter()
        .filter(|line| all.iter().all(|lines| count(lines, line) == count(&first, line)))
        .collect();
    let mut text = format!("{label} =\n");
    whole
        .lines()
        .iter()
        .chain(shared.iter().copied())
        .for_each(|line| text += &format!("    {line}\n"));
    for zone in zones {
        let name = |key: &u8| {
            if whole.split_by == Default::default() { key_name(*key) } else { key.to_string() }
        };
        let (low, high) = (name(zone.range.start()), name(zone.range.end()));
        text += &format!(
            "    ZONE {} : {}\n",
            if low == high { low } else { format!("{low}, {high}") },
            zone.tone
        );
        lines(zone)
            .into_iter()
            .flatten()
            .filter(|line| !shared.contains(&line))
            .for_each(|line| text += &format!("        {line}\n"));
    }
    text + "\n"
}
