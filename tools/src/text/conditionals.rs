//! Which branch of nested `#if`s a line is in.

use crate::base::problem::{Place, Result};

struct Conditional {
    place: Place,
    /// The branch being read is the one that counts.
    is_active: bool,
    /// No later branch may be taken: one has been, or the whole lies in a branch that was not.
    is_settled: bool,
}

/// The `#if`s that are open in one file, outermost first.
#[derive(Default)]
pub struct Conditionals(Vec<Conditional>);

impl Conditionals {
    /// Whether lines count here.
    pub fn is_active(&self) -> bool {
        self.0.last().is_none_or(|innermost| innermost.is_active)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn open(&mut self, place: Place) {
        let is_settled = !self.is_active();
        self.0.push(Conditional { place, is_active: false, is_settled });
    }

    /// Starts a branch of the innermost. `condition` is read only if the branch could be taken.
    pub fn branch(&mut self, condition: impl FnOnce() -> Result<bool>) -> Result<()> {
        let Some(innermost) = self.0.last_mut() else { return Ok(()) };
        innermost.is_active = false;
        if !innermost.is_settled {
            innermost.is_active = condition()?;
            innermost.is_settled = innermost.is_active;
        }
        Ok(())
    }

    pub fn close(&mut self) {
        self.0.pop();
    }

    /// Where those that are still open start.
    pub fn places(&self) -> impl Iterator<Item = &Place> {
        self.0.iter().map(|conditional| &conditional.place)
    }
}
