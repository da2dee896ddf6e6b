//! Paths as people write them on other systems.

use std::path::{Component, Path, PathBuf};

/// Without `.` and `..`, so that two spellings of a path are equal. The disk is not asked.
pub fn tidy(path: &Path) -> PathBuf {
    let mut tidied = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if tidied.file_name().is_some() => {
                tidied.pop();
            }
            _ => tidied.push(part),
        }
    }
    tidied
}

/// The names in a folder; none if it cannot be listed.
pub fn names_in(folder: &Path) -> Vec<String> {
    let folder = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    let Ok(entries) = std::fs::read_dir(folder) else { return Vec::new() };
    entries.flatten().filter_map(|entry| entry.file_name().into_string().ok()).collect()
}

/// The one path on the disk that differs from `path` in letter case alone.
pub fn find_in_any_case(path: &Path) -> Option<PathBuf> {
    let mut found = PathBuf::new();
    for part in path.components() {
        if found.join(part).exists() {
            found.push(part);
            continue;
        }
        let wanted = part.as_os_str().to_string_lossy().to_lowercase();
        let mut matches = names_in(&found);
        matches.retain(|name| name.to_lowercase() == wanted);
        let [only] = &matches[..] else { return None };
        found.push(only);
    }
    Some(found)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tidying_keeps_only_the_steps_that_lead_out() {
        assert_eq!(tidy(Path::new("./a/b/../c")), Path::new("a/c"));
        assert_eq!(tidy(Path::new("a/../../b")), Path::new("../b"));
    }
}
