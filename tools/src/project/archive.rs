//! A finished archive.

use super::budget::{self, Budget};
use super::draft::Draft;
use super::ids::Ids;
use crate::base::{Failed, Files, Job};
use crate::wave::recipe;
use std::collections::HashMap;
use std::path::Path;

/// A built sound archive.
pub struct Archive {
    /// The SDAT file.
    pub sdat: Vec<u8>,
    ids: Ids,
}

impl Archive {
    /// Encodes a draft's waves and links it. It fails if the job has met any error so far.
    pub(super) fn compile(
        job: &Job,
        draft: &Draft,
        budget: Option<Budget>,
    ) -> Result<Self, Failed> {
        let recipes = recipe::distinct(draft.waves().into_iter().map(|wave| wave.recipe));
        let waves = recipe::make_all(job, &recipes, &HashMap::new());
        job.check()?;
        let sdat = match budget {
            Some(budget) => budget::fit(job, draft, &recipes, waves, budget)?,
            None => job.attempt(draft.link(&waves))?,
        };
        Ok(Self { sdat, ids: draft.ids() })
    }

    /// The SDAT at `path`, with its ids beside it as `.sadl`, `.h` and `.rs`.
    pub fn files(&self, path: &Path) -> Files {
        let mut files = vec![
            (path.with_extension("sadl"), self.ids.to_defines().into_bytes()),
            (path.with_extension("h"), self.ids.to_c_header(path).into_bytes()),
            (path.with_extension("rs"), self.rust_ids().into_bytes()),
        ];
        // If the archive itself is given one of those extensions, it keeps the name.
        files.retain(|(list, _)| list != path);
        files.push((path.into(), self.sdat.clone()));
        files
    }

    /// Typed constants for every name.
    pub fn rust_ids(&self) -> String {
        self.ids.to_rust()
    }
}
