//! Imports a part of a font, for a build that knows what it will play.
//!
//! Each gives `bank.bnk` and its waves, with the program numbers that the whole font would have.
//! The font may be an RMID file that has a bank of its own.

use super::input::Input;
use super::soundfont;
use super::sources::Sources;
use crate::base::job::{Failed, Job};
use crate::base::output::Files;
use crate::base::problem::Result;
use crate::sequence::midi::file::OwnBank;
use std::path::Path;

/// Whether `bytes` are an RMID file with a SoundFont or a DLS bank in it.
pub fn has_own_bank(bytes: &[u8]) -> bool {
    OwnBank::of(bytes).is_some()
}

/// Only what `songs` play is kept, or decoded. With none, or one that is not MIDI, all is kept.
/// If there is just one and it has a bank of its own, that goes before the font.
pub fn import_font(job: &Job, font: &Path, songs: &[&Path]) -> Result<Files, Failed> {
    let contents: Result<Vec<_>> = songs.iter().map(|song| job.read(song)).collect();
    let contents = job.attempt(contents)?;
    let songs: Vec<_> =
        songs.iter().zip(&contents).map(|(path, bytes)| Input { path, bytes }).collect();
    import_with(job, font, |sources, font| soundfont::import_for_songs(sources, font, &songs))
}

/// Only the program with this label or number is kept, if there is one.
pub fn import_font_program(job: &Job, font: &Path, program: &str) -> Result<Files, Failed> {
    import_with(job, font, |sources, font| soundfont::import_for_program(sources, font, program))
}

fn import_with(
    job: &Job,
    path: &Path,
    import: impl FnOnce(&mut Sources, Input) -> Result<()>,
) -> Result<Files, Failed> {
    let bytes = job.attempt(job.read(path))?;
    let mut sources = Sources::new(job, path);
    let result = import(&mut sources, Input { path, bytes: &bytes });
    job.attempt(result.map_err(|problem| problem.in_file(path)))?;
    Ok(sources.finish())
}
