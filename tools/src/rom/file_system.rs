//! A ROM's file system: its folders, and the table that names what is in them.

use crate::base::binary::Put;
use crate::base::problem::{Problem, Result};
use std::collections::BTreeMap;

/// Files are numbered below this, and folders from here up.
const FIRST_FOLDER_ID: usize = 0xF000;
const MOST_FOLDERS: usize = 0x1000;
/// A name's length shares a byte with this flag.
const IS_FOLDER: u8 = 0x80;
const FOLDER_RECORD_LEN: usize = 8;

/// A tree of folders. The first is the top, and each refers to others by its place in the list.
pub struct FileSystem<'a> {
    folders: Vec<Folder<'a>>,
}

#[derive(Default)]
struct Folder<'a> {
    parent: usize,
    files: BTreeMap<&'a str, &'a [u8]>,
    subfolders: BTreeMap<&'a str, usize>,
}

impl<'a> FileSystem<'a> {
    /// Arranges files by their paths, whose parts are divided by `/`.
    pub fn new(files: &'a BTreeMap<String, Vec<u8>>) -> Result<Self> {
        let mut tree = Self { folders: vec![Folder::default()] };
        for (path, bytes) in files {
            tree.add(path, bytes)?;
        }
        for Folder { files, subfolders, .. } in &tree.folders {
            if let Some(name) = files.keys().find(|name| subfolders.contains_key(*name)) {
                return Err(format!("`{name}` would be both a file and a folder").into());
            }
        }
        if tree.folders.len() > MOST_FOLDERS || files.len() > FIRST_FOLDER_ID {
            return Err("a ROM holds at most 4096 folders and 61440 files".into());
        }
        Ok(tree)
    }

    fn add(&mut self, path: &'a str, bytes: &'a [u8]) -> Result<()> {
        let unfit = || {
            Problem::new(format!("`{path}` cannot be a path in a ROM"))
                .help("use distinct names of under 128 bytes, without `..`")
        };
        let names: Vec<_> = path.split('/').filter(|name| !name.is_empty()).collect();
        if !names.iter().all(|name| is_fit(name)) {
            return Err(unfit());
        }
        let (file_name, route) = names.split_last().ok_or_else(unfit)?;
        let mut folder = 0;
        for name in route {
            folder = self.find_or_add_subfolder(folder, name);
        }
        match self.folders[folder].files.insert(file_name, bytes) {
            Some(_) => Err(unfit()),
            None => Ok(()),
        }
    }

    fn find_or_add_subfolder(&mut self, parent: usize, name: &'a str) -> usize {
        if let Some(&found) = self.folders[parent].subfolders.get(name) {
            return found;
        }
        let added = self.folders.len();
        self.folders.push(Folder { parent, ..Folder::default() });
        self.folders[parent].subfolders.insert(name, added);
        added
    }

    /// The files, in the order of their numbers.
    pub fn files(&self) -> Vec<&'a [u8]> {
        self.folders.iter().flat_map(|folder| folder.files.values().copied()).collect()
    }

    /// A record for each folder, and then the list of names in each.
    pub fn name_table(&self) -> Vec<u8> {
        let records_len = FOLDER_RECORD_LEN * self.folders.len();
        let mut records = Vec::new();
        let mut lists = Vec::new();
        let mut first_file = 0;
        for (number, folder) in self.folders.iter().enumerate() {
            // The top has no parent, and gives the count of folders in its place.
            let parent =
                if number == 0 { self.folders.len() } else { FIRST_FOLDER_ID + folder.parent };
            records.u32((records_len + lists.len()) as u32);
            records.u16(first_file as u16);
            records.u16(parent as u16);
            first_file += folder.files.len();

            for name in folder.files.keys() {
                lists.push(name.len() as u8);
                lists.bytes(name.as_bytes());
            }
            for (name, subfolder) in &folder.subfolders {
                lists.push(IS_FOLDER | name.len() as u8);
                lists.bytes(name.as_bytes());
                lists.u16((FIRST_FOLDER_ID + subfolder) as u16);
            }
            lists.push(0);
        }
        [records, lists].concat()
    }
}

fn is_fit(name: &str) -> bool {
    name.len() < usize::from(IS_FOLDER) && !matches!(name, "." | "..")
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each holds its own path.
    fn files(paths: &[&str]) -> BTreeMap<String, Vec<u8>> {
        paths.iter().map(|&path| (path.into(), path.into())).collect()
    }

    #[test]
    fn files_are_numbered_folder_by_folder() {
        let files = files(&["a/x", "b"]);
        let tree = FileSystem::new(&files).unwrap();
        assert_eq!(tree.files(), [&b"b"[..], b"a/x"]);
        let top = [16, 0, 0, 0, 0, 0, 2, 0];
        let inner = [23, 0, 0, 0, 1, 0, 0, 0xF0];
        let lists = b"\x01b\x81a\x01\xF0\0\x01x\0";
        assert_eq!(tree.name_table(), [&top[..], &inner, lists].concat());
    }

    #[test]
    fn paths_that_a_rom_cannot_hold_are_refused() {
        let long = "n".repeat(128);
        for paths in [&["../a"][..], &[&long], &["/"], &["a", "a/b"], &["a/b", "a//b"]] {
            assert!(FileSystem::new(&files(paths)).is_err(), "{paths:?}");
        }
    }
}
