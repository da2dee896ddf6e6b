//! What an importer is given.

use std::path::Path;

/// A file and its contents.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub path: &'a Path,
    pub bytes: &'a [u8],
}

impl Input<'_> {
    /// The file's name, without its folder and its extension.
    pub fn stem(&self) -> String {
        self.path.file_stem().unwrap_or_default().to_string_lossy().into()
    }
}

/// How much of a file is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    Everything,
    Instruments,
    FirstSong,
}
