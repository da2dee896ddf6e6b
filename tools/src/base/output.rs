//! Writes files whole or not at all.

use crate::base::problem::{Problem, Result};
use std::io::Write;
use std::path::{Path, PathBuf};

/// Files to write, each with its contents.
pub type Files = Vec<(PathBuf, Vec<u8>)>;

/// Writes every file beside its place first, and only then moves them all in.
pub fn write_files(files: &[(PathBuf, Vec<u8>)]) -> Result<()> {
    let failure = |path: &Path, error: std::io::Error| {
        Problem::new(format!("cannot be written: {error}")).in_file(path)
    };
    let mut staged = Vec::new();
    for (path, bytes) in files {
        let target = path.canonicalize().unwrap_or_else(|_| path.clone());
        if target.is_dir() {
            return Err(Problem::new("is a folder").in_file(path).help("give the name of a file"));
        } else if target.exists() && !target.is_file() {
            // A device or a pipe cannot be replaced.
            std::fs::write(path, bytes).map_err(|error| failure(path, error))?;
        } else {
            staged.push((stage(&target, bytes).map_err(|error| failure(path, error))?, target));
        }
    }
    staged.into_iter().try_for_each(|(file, path)| {
        file.persist(&path).map_err(|error| failure(&path, error.error))
    })
}

fn stage(path: &Path, bytes: &[u8]) -> std::io::Result<tempfile::TempPath> {
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    std::fs::create_dir_all(folder)?;
    // Created like any other file, so that it gets the usual permissions.
    let mut file = tempfile::Builder::new()
        .prefix(".septet")
        .make_in(folder, |it| std::fs::File::create_new(it))?;
    file.write_all(bytes)?;
    Ok(file.into_temp_path())
}
