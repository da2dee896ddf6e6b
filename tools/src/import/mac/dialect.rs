//! Which generation's rules a file is read by.

use super::read::inst::{Flag, Inst};
use super::read::resources::Resources;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// SoundMusicSys, as its driver of 1994 plays it.
    Classic,
    Beatnik,
}

impl Dialect {
    /// A song and its bank are read alike, so a sign of Beatnik in either counts for both.
    pub fn of(files: &[Resources]) -> Self {
        if files.iter().any(shows_beatnik) { Self::Beatnik } else { Self::Classic }
    }
}

fn shows_beatnik(file: &Resources) -> bool {
    let mut instruments = file.of(b"INST").filter_map(|resource| Inst::read(&resource.bytes).ok());
    file.is_irez()
        || file.has_any(&[b"BANK", b"VERS"])
        || instruments.any(|inst| inst.has(Flag::Extended))
}
