//! Finds the files that a text names.

use super::statement::Statement;
use crate::base::Job;
use crate::base::problem::{Place, Problem, Result};
use septet::format::declared_len;
use std::path::{Path, PathBuf};

/// Where file names start from: the last `@PATH`, or else the folder of the file being read.
#[derive(Clone, Default)]
pub struct Folder(Option<PathBuf>);

/// A file, and where a text names it.
#[derive(Clone)]
pub struct NamedFile {
    pub path: PathBuf,
    pub place: Place,
}

impl NamedFile {
    /// Makes `problem` one of this file, at the line that names it.
    pub fn blame(&self, problem: impl Into<Problem>) -> Problem {
        problem.into().in_file(&self.path).at(&self.place)
    }

    pub fn read(&self, job: &Job) -> Result<Vec<u8>> {
        job.read(&self.path).map_err(|problem| self.blame(problem))
    }

    /// So that a missing file is blamed on the line that names it, whoever reads it later.
    pub fn check_exists(&self, job: &Job) -> Result<()> {
        if !job.exists(&self.path) {
            self.read(job)?;
        }
        Ok(())
    }

    /// Reads a ready NITRO file that starts with `magic`.
    pub fn read_binary(&self, job: &Job, magic: &[u8; 4]) -> Result<Vec<u8>> {
        /// Some tools count the padding to a whole word, and do not write it.
        const MOST_PADDING: usize = 3;
        let file = self.read(job)?;
        match declared_len(&file, magic) {
            Some(len) if len <= file.len() + MOST_PADDING => Ok(file),
            Some(_) => Err(self.blame("is truncated")),
            None => Err(self.blame(format!("is not an {} file", magic.escape_ascii()))),
        }
    }
}

impl Folder {
    /// Reads what follows `@PATH`. That is itself found from the file being read.
    pub fn change(&mut self, job: &Job, line: &mut Statement) -> Result<()> {
        self.0 = Some(Self::default().file(job, line)?.path);
        Ok(())
    }

    /// Reads a file's name.
    pub fn file(&self, job: &Job, line: &mut Statement) -> Result<NamedFile> {
        let name = line.text("a file name")?;
        let place = line.last_place();
        let folder = self.0.as_deref().unwrap_or(place.folder());
        let path = job.locate(folder, &name, &place);
        Ok(NamedFile { path, place })
    }
}

/// Where a job keeps a list that it has made, such as a `.spdl`, for any text to include.
pub fn generated_list(path: &Path) -> PathBuf {
    let name = path.file_name().unwrap_or_default();
    Path::new("(generated)").join(name.to_ascii_lowercase())
}
