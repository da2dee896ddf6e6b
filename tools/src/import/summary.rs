//! What an import could not keep exactly, and what it had to decide.

use crate::base::problem::Problem;
use crate::text::one_line;
use std::collections::{BTreeMap, BTreeSet};

/// Subjects named on one line of a message.
const SHOWN: usize = 3;

type Subjects = BTreeSet<String>;

/// A choice that the import made, and that the user can make otherwise.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Choice {
    pub made: String,
    pub way_to_change: &'static str,
}

/// Each kind of change or choice, and the things that it was made for.
#[derive(Default)]
pub struct Summary {
    changes: BTreeMap<&'static str, Subjects>,
    choices: BTreeMap<Choice, Subjects>,
}

impl Summary {
    pub fn add_change(&mut self, change: &'static str, subject: String) {
        self.changes.entry(change).or_default().insert(subject);
    }

    pub fn add_choice(&mut self, choice: Choice, subject: String) {
        self.choices.entry(choice).or_default().insert(subject);
    }

    /// A line for each kind of change, with its first few subjects. `None` if there was none.
    pub fn short_text(&self) -> Option<String> {
        (!self.changes.is_empty()).then(|| self.text(SHOWN))
    }

    /// With every subject, if the short text does not have them all.
    pub fn full_text(&self) -> Option<String> {
        let is_longer = self.changes.values().any(|subjects| subjects.len() > SHOWN);
        is_longer.then(|| self.text(usize::MAX) + "\n")
    }

    pub fn choices(&self) -> impl Iterator<Item = Problem> {
        self.choices.iter().map(|(choice, subjects)| {
            let message = format!("{} ({})", choice.made, list(subjects, SHOWN));
            Problem::new(message).help(choice.way_to_change)
        })
    }

    fn text(&self, most_subjects: usize) -> String {
        let mut text = String::from("what was approximated:");
        for (change, subjects) in &self.changes {
            text += &format!("\n- {change} ({})", list(subjects, most_subjects));
        }
        text
    }
}

fn list(subjects: &Subjects, most: usize) -> String {
    let shown: Vec<_> = subjects.iter().take(most).map(|subject| one_line(subject)).collect();
    match subjects.len() - shown.len() {
        0 => shown.join(", "),
        hidden => format!("{} and {hidden} more", shown.join(", ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_is_listed_once_and_in_full_only_if_it_has_many_subjects() {
        let mut summary = Summary::default();
        assert_eq!(summary.short_text(), None);
        for subject in ["c", "a", "b", "a"] {
            summary.add_change("cut", subject.into());
        }
        assert_eq!(summary.full_text(), None);
        summary.add_change("cut", "d".into());
        let short = "what was approximated:\n- cut (a, b, c and 1 more)";
        assert_eq!(summary.short_text().unwrap(), short);
        assert_eq!(summary.full_text().unwrap(), "what was approximated:\n- cut (a, b, c, d)\n");
    }
}
