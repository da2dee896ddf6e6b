//! The files in a folder, and in the folders inside it.

use crate::base::Job;
use crate::base::problem::{Problem, Result};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

/// Paths from `folder`, in order. Each folder counts as an input, so that a new file is noticed.
pub fn files_in(job: &Job, folder: &Path) -> Result<Vec<PathBuf>> {
    let mut walk = Walk { job, top: folder, route: Vec::new(), files: Vec::new() };
    walk.enter(Path::new(""))?;
    walk.files.sort();
    Ok(walk.files)
}

struct Walk<'a> {
    job: &'a Job,
    top: &'a Path,
    /// The real paths of the folders that lead here, so that a link back to one is not followed.
    route: Vec<PathBuf>,
    files: Vec<PathBuf>,
}

impl Walk<'_> {
    fn enter(&mut self, inner: &Path) -> Result<()> {
        let folder: PathBuf = self.top.join(inner).components().collect();
        let unreadable = |error| Problem::new(format!("cannot be read: {error}")).in_file(&folder);
        // Some drives cannot tell a real path, and those have no links.
        let real = folder.canonicalize().unwrap_or_else(|_| folder.clone());
        if self.route.contains(&real) {
            return Ok(());
        }
        self.job.depend_on(&folder);
        self.route.push(real);
        for entry in std::fs::read_dir(&folder).map_err(unreadable)? {
            let name = entry.map_err(unreadable)?.file_name();
            if is_litter(&name) {
                continue;
            }
            if folder.join(&name).is_dir() {
                self.enter(&inner.join(name))?;
            } else {
                self.files.push(inner.join(name));
            }
        }
        self.route.pop();
        Ok(())
    }
}

/// Hidden files, what systems add, and editors' backups. Some have the name or the contents of a
/// sound, as `._jump.wav` and `jump.wav~` do.
fn is_litter(name: &OsStr) -> bool {
    const NAMES: [&str; 4] = ["__macosx", "thumbs.db", "desktop.ini", "$recycle.bin"];
    const ENDINGS: [&str; 4] = ["~", ".bak", ".tmp", ".orig"];
    let name = name.to_string_lossy().to_lowercase();
    name.starts_with('.')
        || NAMES.contains(&name.as_str())
        || ENDINGS.iter().any(|ending| name.ends_with(ending))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hidden_files_and_backups_are_litter() {
        for name in [".DS_Store", "._jump.wav", "__MACOSX", "Thumbs.db", "a.wav~", "song.IT.BAK"] {
            assert!(is_litter(name.as_ref()), "{name}");
        }
        assert!(!is_litter("_jump.wav".as_ref()));
    }
}
