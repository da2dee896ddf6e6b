//! Writes a command's results, but never over something that a person made.

use crate::terminal::{Outcome, refuse};
use septet_tools::{Files, Job, Problem, write_files};
use std::path::{Path, PathBuf};

/// Writes all of `files` or none. None may replace a file that the job has read.
pub fn save(job: &Job, files: &[(PathBuf, Vec<u8>)]) -> Outcome {
    let inputs: Vec<_> =
        job.inputs().iter().filter_map(|input| input.canonicalize().ok()).collect();
    for (path, bytes) in files {
        let is_input = path.canonicalize().is_ok_and(|path| inputs.contains(&path));
        if is_input && would_change(path, bytes) {
            let problem = Problem::new("is an input, and would be replaced").in_file(path);
            return refuse(job, problem.help("choose another name with -o"));
        }
    }
    Ok(job.attempt(write_files(files))?)
}

/// Whether there is a file at `path` that holds something other than `bytes`.
pub fn would_change(path: &Path, bytes: &[u8]) -> bool {
    std::fs::read(path).is_ok_and(|old| old != bytes)
}

/// `files`, with their paths put inside `folder`.
pub fn within(folder: &Path, files: Files) -> Files {
    files.into_iter().map(|(name, bytes)| (folder.join(name), bytes)).collect()
}
