//! Results of slow work, kept in a folder from one build to the next.
//!
//! A result is found by a hash of all that it was made from, so nothing here can go stale, and a
//! build gives the same bytes with or without it. If the folder cannot be used, work is redone.

use super::output::write_files;
use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};
use std::time::SystemTime;

pub struct Cache {
    folder: PathBuf,
    /// When this program was built. Another build of it may give other results.
    program_time: Option<SystemTime>,
    used: Mutex<HashSet<PathBuf>>,
}

/// Where one result is kept.
pub struct Slot(PathBuf);

impl Cache {
    /// Nothing else may be kept in `folder`.
    pub fn new(folder: PathBuf) -> Self {
        let program = std::env::current_exe().and_then(std::fs::metadata);
        let program_time = program.and_then(|program| program.modified()).ok();
        Self { folder, program_time, used: Mutex::default() }
    }

    pub fn slot(&self, key: impl Hash) -> Slot {
        let mut hasher = DefaultHasher::new();
        (self.program_time, key).hash(&mut hasher);
        let path = self.folder.join(format!("{:016x}", hasher.finish()));
        self.used.lock().unwrap_or_else(PoisonError::into_inner).insert(path.clone());
        Slot(path)
    }

    /// Removes the results that this build did not ask for.
    pub fn prune(&self) {
        let used = self.used.lock().unwrap_or_else(PoisonError::into_inner);
        for entry in std::fs::read_dir(&self.folder).into_iter().flatten().flatten() {
            if !used.contains(&entry.path()) {
                _ = std::fs::remove_file(entry.path());
            }
        }
    }
}

impl Slot {
    pub fn read(&self) -> Option<Vec<u8>> {
        std::fs::read(&self.0).ok()
    }

    pub fn write(self, result: &[u8]) {
        _ = write_files(&[(self.0, result.into())]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_result_lasts_while_each_build_asks_for_it() {
        let folder = tempfile::tempdir().unwrap();
        let first = Cache::new(folder.path().into());
        first.slot("kick").write(b"boom");
        first.slot("snare").write(b"crack");

        let second = Cache::new(folder.path().into());
        assert_eq!(second.slot("kick").read().unwrap(), b"boom");
        second.prune();
        assert_eq!(second.slot("kick").read().unwrap(), b"boom");
        assert_eq!(second.slot("snare").read(), None);
    }
}
