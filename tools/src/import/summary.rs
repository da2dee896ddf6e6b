//! What an import could not keep exactly.

use crate::text::one_line;
use std::collections::{BTreeMap, BTreeSet};

/// Subjects named on one line.
const SHOWN: usize = 3;

/// Each kind of change, and the things that it was made to.
#[derive(Default)]
pub struct Summary {
    changes: BTreeMap<&'static str, BTreeSet<String>>,
}

impl Summary {
    pub fn add(&mut self, change: &'static str, subject: String) {
        self.changes.entry(change).or_default().insert(subject);
    }

    /// A line for each kind of change.
    pub fn text(&self) -> String {
        if self.changes.is_empty() {
            return "nothing was approximated".into();
        }
        let mut text = String::from("what was approximated:");
        for (change, subjects) in &self.changes {
            let shown: Vec<_> = subjects.iter().take(SHOWN).map(|name| one_line(name)).collect();
            let more = match subjects.len() - shown.len() {
                0 => String::new(),
                hidden => format!(" and {hidden} more"),
            };
            text += &format!("\n- {change} ({}{more})", shown.join(", "));
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_is_listed_once_with_its_first_subjects() {
        let mut summary = Summary::default();
        assert_eq!(summary.text(), "nothing was approximated");
        for subject in ["e", "a", "b", "a", "c", "d"] {
            summary.add("cut", subject.into());
        }
        assert_eq!(summary.text(), "what was approximated:\n- cut (a, b, c and 2 more)");
    }
}
