//! Keeps a label from naming two things.

use crate::base::problem::{Place, Result};
use std::collections::HashMap;

/// The labels that a file has defined, each with its place.
#[derive(Default)]
pub struct Labels(HashMap<String, Place>);

impl Labels {
    pub fn define(&mut self, label: &str, place: &Place) -> Result<()> {
        if let Some(first) = self.0.get(label) {
            let problem = place.error(format!("`{label}` is already defined at {first}"));
            return Err(problem.help("rename one of them"));
        }
        self.0.insert(label.into(), place.clone());
        Ok(())
    }
}
