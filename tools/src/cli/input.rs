//! What kind of thing a path on the command line is.

use crate::terminal::{Outcome, misuse};
use septet::format::archive::{Directory, Kind};
use septet_tools::{Budget, Job, build_archive};
use std::path::Path;

/// Whether `path` ends in `extension`, in any letter case.
pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

/// The last part of `path`, as text.
pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into()
}

/// Whether `path` says what goes into a whole archive.
pub fn defines_archive(path: &Path) -> bool {
    has_extension(path, "sarc")
}

/// The archive that `path` is or defines, if it does either.
pub fn archive(job: &Job, path: &Path, budget: Option<Budget>) -> Outcome<Option<Vec<u8>>> {
    if defines_archive(path) {
        return Ok(Some(build_archive(job, path, budget)?.sdat));
    }
    let bytes = job.attempt(job.read(path))?;
    if !bytes.starts_with(b"SDAT") && !has_extension(path, "sdat") {
        return Ok(None);
    }
    if budget.is_some() {
        return misuse("--budget goes with sources, not with an archive that is already built");
    }
    Ok(Some(bytes))
}

/// The number of an archive's first item of `kind`, as a person would type it.
pub fn first_item(archive: &[u8], kind: Kind) -> String {
    let first = Directory::of(archive).and_then(|directory| directory.numbers(kind).next());
    first.unwrap_or(0).to_string()
}
