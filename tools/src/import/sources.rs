//! Gathers what an import gives: its files, its warnings and its summary.

use super::summary::{Choice, Summary};
use crate::base::job::Job;
use crate::base::limits::FILE_BYTES;
use crate::base::output::Files;
use crate::base::problem::{Problem, Result, Severity};
use crate::text::identifier;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;
use std::path::{Path, PathBuf};

/// The archive definition that every import writes.
pub const ARCHIVE: &str = "sound.sarc";
/// The summary with nothing left off.
const FULL_SUMMARY: &str = "approximations.txt";
const MOST_BYTES: u64 = 2 * FILE_BYTES;

pub struct Sources<'a> {
    job: &'a Job,
    /// The file that is being imported.
    origin: PathBuf,
    files: BTreeMap<String, Vec<u8>>,
    /// Of all files added so far.
    bytes: u64,
    summary: Summary,
    warnings: BTreeSet<String>,
    /// How many messages the job had before this import.
    earlier_messages: usize,
}

impl<'a> Sources<'a> {
    pub fn new(job: &'a Job, origin: &Path) -> Self {
        Self {
            job,
            origin: origin.into(),
            files: BTreeMap::new(),
            bytes: 0,
            summary: Summary::default(),
            warnings: BTreeSet::new(),
            earlier_messages: job.problems().len(),
        }
    }

    pub fn job(&self) -> &'a Job {
        self.job
    }

    /// Adds a file. `path` must come from [`file_name`], or be our own.
    pub fn add(&mut self, path: &str, bytes: impl Into<Vec<u8>>) -> Result<()> {
        let bytes = bytes.into();
        self.bytes += bytes.len() as u64;
        self.files.insert(path.into(), bytes);
        if self.is_full() {
            return Err(format!("unpacks to over the limit of {} MiB", MOST_BYTES >> 20).into());
        }
        Ok(())
    }

    /// Whether the limit is passed, so that the import must stop.
    pub fn is_full(&self) -> bool {
        self.bytes > MOST_BYTES
    }

    pub fn has(&self, path: &str) -> bool {
        self.files.contains_key(path)
    }

    /// Puts in the summary that `change` was made to `subject`.
    pub fn approximate(&mut self, change: &'static str, subject: impl Into<String>) {
        self.summary.add_change(change, subject.into());
    }

    /// Puts in the summary that a choice was made for `subject`, though nothing was lost by it.
    pub fn chose(&mut self, choice: Choice, subject: impl Into<String>) {
        self.summary.add_choice(choice, subject.into());
    }

    /// Warns of something that is left out, once however often it is met.
    pub fn warn(&mut self, message: String) {
        let is_new = self.warnings.insert(message.clone());
        if is_new {
            self.job.warn(Problem::new(message).in_file(&self.origin));
        }
    }

    /// Reports the summary, if it has anything, and gives the files.
    ///
    /// This is for sources that are built at once. It never says that all was kept, since the
    /// build may yet change more.
    pub fn finish(self) -> Files {
        let note = self.summary.short_text().map(Problem::new);
        self.report_and_finish(note)
    }

    /// [`Self::finish`], for sources that go to the user. There is always a summary.
    pub fn finish_for_user(mut self) -> Files {
        let mut note = Problem::new(match self.summary.short_text() {
            Some(text) => text,
            None if self.has_warned() => "apart from what the warnings say, all was kept".into(),
            None => "nothing was approximated".into(),
        });
        if let Some(text) = self.summary.full_text() {
            self.files.insert(FULL_SUMMARY.into(), text.into());
            note = note.help(format!("`{FULL_SUMMARY}` has the whole list"));
        }
        self.report_and_finish(Some(note))
    }

    /// The readers that an importer calls warn through the job, so that is what is asked.
    fn has_warned(&self) -> bool {
        let mut messages = self.job.problems().into_iter().skip(self.earlier_messages);
        !self.warnings.is_empty() || messages.any(|message| message.severity() != Severity::Note)
    }

    fn report_and_finish(self, summary: Option<Problem>) -> Files {
        for note in self.summary.choices().chain(summary) {
            self.job.note(note.in_file(&self.origin));
        }
        self.files.into_iter().map(|(path, bytes)| (path.into(), bytes)).collect()
    }
}

/// A safe file name with no extension, made distinct by `number`.
pub fn file_name(number: impl Display, name: &str) -> String {
    // A minus sign would be lost, and -5 would then meet 5.
    let number = match number.to_string().strip_prefix('-') {
        Some(digits) => format!("m{digits}"),
        None => number.to_string(),
    };
    identifier(&format!("{number:0>3} {name}")).to_ascii_lowercase()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn file_names_stay_in_their_folder_and_apart() {
        assert_eq!(file_name(7, "../Grand Piano"), "007_grand_piano");
        assert_eq!(file_name(-128, "a"), "m128_a");
    }
}
