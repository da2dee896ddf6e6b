//! Imports MOD, S3M, XM and IT modules, so that the ARM7 needs no tracker code.
//!
//! ```text
//! bytes ─ load ─▶ Module ─ play ─▶ Performance ─ convert ─▶ bank.bnk, waves/, song.smft
//! ```
//!
//! The module is played here, on the host, with every effect and envelope, and what each note then
//! does is written down as an ordinary sequence. No library serves for that: they mix sound, and
//! keep their voices' state to themselves.

mod convert;
mod effect;
mod limits;
mod load;
mod module;
mod play;
mod summary;

use super::bank_text::comment;
use super::sources::{ARCHIVE, Sources};
use crate::base::problem::Result;
use crate::base::{Failed, Job};
use crate::wave::Audio;
use std::path::Path;

const ARCHIVE_TEXT: &str = "\
@WAVEARC
WAVES : AUTO

@BANK
BANK : TEXT, \"bank.bnk\", WAVES

@PLAYER
PLAYER : 1

@SEQ
SONG : TEXT, \"song.smft\", BANK, 127, 64, 64, PLAYER
";

pub fn recognises(bytes: &[u8]) -> bool {
    load::format_of(bytes).is_some()
}

/// Adds the sources of a module.
pub fn import(sources: &mut Sources, bytes: &[u8]) -> Result<()> {
    let voices = sources.job().voices().into();
    let module = load::load(bytes)?;
    let performance = play::perform(&module)?;
    summary::report_omissions(sources, &module, &performance)?;
    let song = convert::convert(&module, &performance, voices)?;
    summary::report_changes(sources, &module, &song);

    let title = comment(&format!("{} module: ", module.format.name()), &module.title);
    sources.add("song.smft", format!("{title}{}", song.sequence))?;
    sources.add("bank.bnk", format!("{title}{}", song.bank))?;
    for (path, wav) in song.waves {
        sources.add(&path, wav)?;
    }
    sources.add(ARCHIVE, ARCHIVE_TEXT)
}

/// A sample of a module, whether or not its song plays it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ModuleSample {
    /// As the tracker shows it.
    pub name: String,
    /// At the rate of its middle note.
    pub audio: Audio,
    /// Otherwise it has 8 bits.
    pub is_16_bit: bool,
}

/// The samples of a MOD, S3M, XM or IT file that hold any sound, in order.
///
/// # Errors
/// If it cannot be read, is no module, or is damaged. The job says why.
pub fn module_samples(job: &Job, path: &Path) -> Result<Vec<ModuleSample>, Failed> {
    let bytes = job.attempt(job.read(path))?;
    let module = job.attempt(load::load(&bytes).map_err(|problem| problem.in_file(path)))?;
    let sounding = module.samples.iter().filter(|sample| sample.wave.len() > 0);
    let samples = sounding.map(|sample| ModuleSample {
        name: sample.name.clone(),
        audio: convert::audio_of(&module, sample),
        is_16_bit: sample.is_16_bit,
    });
    Ok(samples.collect())
}
