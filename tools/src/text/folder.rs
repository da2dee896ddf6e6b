//! Finds the files that a text names.

use super::statement::Statement;
use crate::base::Job;
use crate::base::problem::{Place, Result};
use std::path::{Path, PathBuf};

/// Where file names start from: the last `@PATH`, or else the folder of the file being read.
#[derive(Clone, Default)]
pub struct Folder(Option<PathBuf>);

impl Folder {
    /// Reads what follows `@PATH`. That is itself found from the file being read.
    pub fn change(&mut self, job: &Job, line: &mut Statement) -> Result<()> {
        let (path, _) = Self::default().file(job, line)?;
        self.0 = Some(path);
        Ok(())
    }

    /// Reads a file's name.
    pub fn file(&self, job: &Job, line: &mut Statement) -> Result<(PathBuf, Place)> {
        let name = line.text("a file name")?;
        let place = line.last_place();
        let folder = self.0.as_deref().unwrap_or(place.folder());
        let path = job.locate(folder, &name, &place);
        Ok((path, place))
    }
}

/// Where a job keeps a list that it has made, such as a `.spdl`, for any text to include.
pub fn generated_list(path: &Path) -> PathBuf {
    let name = path.file_name().unwrap_or_default();
    Path::new("(generated)").join(name.to_ascii_lowercase())
}
