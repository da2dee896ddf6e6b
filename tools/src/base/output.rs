//! Writes files whole or not at all.

use super::problem::{Problem, Result};
use std::io::Write;
use std::path::{Path, PathBuf};

/// Files to write, each with its contents.
pub type Files = Vec<(PathBuf, Vec<u8>)>;

/// A file that has been written beside its place, and is deleted unless it is moved in.
struct Staged {
    temporary: tempfile::TempPath,
    target: PathBuf,
}

/// Writes every file beside its place first, and only then moves them all in.
///
/// # Errors
/// If a path names a folder or cannot be written.
pub fn write_files(files: &[(PathBuf, Vec<u8>)]) -> Result<()> {
    let mut staged = Vec::new();
    for (path, bytes) in files {
        // Through a link, it is the file at its end that is replaced.
        let target = path.canonicalize().unwrap_or_else(|_| path.clone());
        if target.is_dir() {
            return Err(Problem::new("is a folder").in_file(path).help("give the name of a file"));
        }
        let is_device_or_pipe = target.exists() && !target.is_file();
        if is_device_or_pipe {
            std::fs::write(path, bytes).map_err(|error| unwritable(path, &error))?;
        } else {
            staged.push(stage(target, bytes).map_err(|error| unwritable(path, &error))?);
        }
    }
    for Staged { temporary, target } in staged {
        temporary.persist(&target).map_err(|failure| unwritable(&target, &failure.error))?;
    }
    Ok(())
}

fn unwritable(path: &Path, error: &std::io::Error) -> Problem {
    Problem::new(format!("cannot be written: {error}")).in_file(path)
}

fn stage(target: PathBuf, bytes: &[u8]) -> std::io::Result<Staged> {
    let parent = target.parent().filter(|folder| !folder.as_os_str().is_empty());
    let folder = parent.unwrap_or(Path::new("."));
    std::fs::create_dir_all(folder)?;
    // Created like any other file, so that it gets the usual permissions.
    let mut file = tempfile::Builder::new()
        .prefix(".septet")
        .make_in(folder, |path| std::fs::File::create_new(path))?;
    file.write_all(bytes)?;
    Ok(Staged { temporary: file.into_temp_path(), target })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_file_that_cannot_be_written_keeps_all_from_being_written() {
        let folder = tempfile::tempdir().unwrap();
        let fine = (folder.path().join("fine"), vec![1]);
        let in_place_of_the_folder = (folder.path().to_owned(), vec![2]);
        assert!(write_files(&[fine, in_place_of_the_folder]).is_err());
        assert_eq!(folder.path().read_dir().unwrap().count(), 0);
    }
}
