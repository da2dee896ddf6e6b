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

/// What is wanted of a file that can hold several songs or banks.
#[derive(Clone, Copy)]
pub struct Part<'a> {
    pub scope: Scope,
    /// The name or number of the only song, or the only bank, that is wanted.
    pub item: Option<&'a str>,
}
