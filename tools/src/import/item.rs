//! `FILE:NAME`, which names one bank or one song of a file that holds several.

use crate::base::job::Job;
use std::path::{Path, PathBuf};

pub const NAME_ANOTHER_BANK: &str = "name another as FILE:BANK; `septet info` lists them";

/// A file, and perhaps one item of it.
pub struct ItemPath {
    pub file: PathBuf,
    /// The item's name or number.
    pub item: Option<String>,
}

impl ItemPath {
    /// A file whose own name has a colon is taken whole.
    pub fn parse(job: &Job, path: &Path) -> Self {
        let name = path.file_name().and_then(|name| name.to_str());
        if let Some((file_name, item)) = name.and_then(|name| name.rsplit_once(':'))
            && !job.exists(path)
            && job.exists(&path.with_file_name(file_name))
        {
            return Self { file: path.with_file_name(file_name), item: Some(item.into()) };
        }
        Self { file: path.into(), item: None }
    }

    /// The path that names `item` of `file`.
    pub fn join(file: &Path, item: &str) -> PathBuf {
        let mut path = file.as_os_str().to_owned();
        path.push(format!(":{item}"));
        path.into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_colon_names_an_item_only_after_a_file_that_exists() {
        let job = Job::new();
        job.provide("in/a.sdat", []);
        job.provide("in/a.sdat:old", []);
        let item = |path: &str| ItemPath::parse(&job, path.as_ref()).item;
        assert_eq!(item("in/a.sdat:BANK_B").as_deref(), Some("BANK_B"));
        assert_eq!(item("in/a.sdat:old"), None);
        assert_eq!(item("in/b.sdat:BANK_B"), None);
    }
}
