//! The name table of a ROM's file system.

use crate::base::binary::Put;
use crate::base::problem::{Problem, Result};
use std::collections::BTreeMap;

const FIRST_FOLDER: usize = 0xF000;

#[derive(Default)]
struct Folder<'a> {
    parent: usize,
    files: BTreeMap<&'a str, &'a [u8]>,
    folders: BTreeMap<&'a str, usize>,
}

/// The table, and the files in the order of their numbers.
pub fn name_table(files: &BTreeMap<String, Vec<u8>>) -> Result<(Vec<u8>, Vec<&[u8]>)> {
    let mut folders = vec![Folder::default()];
    for (path, bytes) in files {
        let parts: Vec<_> = path.split('/').filter(|part| !part.is_empty()).collect();
        let is_fit = |part: &&str| part.len() < 128 && !matches!(*part, "." | "..");
        let unfit = || {
            Problem::new(format!("`{path}` cannot be a path in a ROM"))
                .help("use distinct names of under 128 bytes, without `..`")
        };
        let (name, route) =
            parts.split_last().filter(|_| parts.iter().all(is_fit)).ok_or_else(unfit)?;
        let mut at = 0;
        for part in route {
            let (parent, next) = (at, folders.len());
            at = *folders[parent].folders.entry(part).or_insert(next);
            folders.extend((at == next).then(|| Folder { parent, ..Folder::default() }));
        }
        folders[at].files.insert(name, bytes).map_or(Ok(()), |_| Err(unfit()))?;
    }
    if let Some(name) = folders
        .iter()
        .find_map(|folder| folder.files.keys().find(|name| folder.folders.contains_key(*name)))
    {
        return Err(format!("`{name}` would be both a file and a folder").into());
    } else if folders.len() > 0x1000 || files.len() > FIRST_FOLDER {
        return Err("a ROM holds at most 4096 folders and 61440 files".into());
    }
    let (mut heads, mut lists, mut ordered) = (Vec::new(), Vec::new(), Vec::new());
    for (number, folder) in folders.iter().enumerate() {
        let last_field = if number == 0 { folders.len() } else { FIRST_FOLDER + folder.parent };
        heads
            .u32((8 * folders.len() + lists.len()) as u32)
            .u16(ordered.len() as u16)
            .u16(last_field as u16);
        for (name, &bytes) in &folder.files {
            lists.bytes(&[name.len() as u8]).bytes(name.as_bytes());
            ordered.push(bytes);
        }
        for (name, inner) in &folder.folders {
            lists
                .bytes(&[0x80 | name.len() as u8])
                .bytes(name.as_bytes())
                .u16((FIRST_FOLDER + inner) as u16);
        }
        lists.push(0);
    }
    Ok(([heads, lists].concat(), ordered))
}
