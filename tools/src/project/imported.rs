//! Foreign files, imported for the length of a job.
//!
//! An import gives sources, as `septet import` would write them. Here they exist only in the job,
//! in a folder named after the file, and are compiled like any others.

use super::draft::Draft;
use super::lists;
use crate::bank::{self, Bank};
use crate::base::binary::Words;
use crate::base::{Failed, Files, Job, Problem};
use crate::import::{self, Format, ItemPath, Scope};
use crate::sdat::catalogue::Catalogue;
use crate::sdat::record;
use septet::format::archive::Kind;
use septet::format::extension::Extension;
use std::path::{Path, PathBuf};

/// The format of a file that can be imported. `None` is for text, or anything else.
pub fn format_of(job: &Job, path: &Path) -> Result<Option<Format>, Failed> {
    Ok(import::format_of(&job.attempt(job.read(&ItemPath::parse(job, path).file))?))
}

/// Reads bank text, or the instruments of anything that can be imported.
pub fn read_bank(job: &Job, path: &Path) -> Result<Bank, Failed> {
    let text = match format_of(job, path)? {
        None => path.to_owned(),
        Some(_) => import_bank(job, path)?,
    };
    parse_bank(job, &text)
}

/// A draft whose bank 0 is the one that `path` names in an SDAT, if that has extended instruments.
/// Those do not go back to text, so the bank and its waves are taken as they are.
pub fn ready_bank(job: &Job, path: &Path) -> Result<Option<Draft>, Failed> {
    let ItemPath { file, item } = ItemPath::parse(job, path);
    // Whatever is wrong with the file is said when it is imported instead.
    let Ok(bytes) = job.read(&file) else { return Ok(None) };
    let Ok(catalogue) = Catalogue::new(&bytes) else { return Ok(None) };
    let Ok(number) = catalogue.named_or_first(Kind::Bank, item.as_deref()) else { return Ok(None) };
    let sbnk = Words::new(catalogue.file(Kind::Bank, number).unwrap_or(&[]));
    if Extension::of(septet::format::bank::Bank(sbnk.bytes())).is_none() {
        return Ok(None);
    }
    let name = catalogue.name(Kind::Bank, number).unwrap_or("it has no name".into());
    let note = Problem::new(format!("bank number {number} is used whole ({name})"));
    job.note(note.in_file(&file).help(import::NAME_ANOTHER_BANK));

    let mut draft = Draft::default();
    let archives = catalogue.directory().wave_archives(number).unwrap_or_default();
    for archive in archives.into_iter().flatten() {
        let swar = catalogue.file(Kind::WaveArchive, archive);
        let swar = job.attempt(swar.map_err(|problem| problem.in_file(&file)))?;
        draft.entry(Kind::WaveArchive, archive).file = Some(swar.into());
    }
    draft.declare(Kind::Bank, 0, Some("BANK".into()));
    let entry = draft.entry(Kind::Bank, 0);
    entry.file = Some(sbnk.bytes().into());
    entry.record = record::bank(archives);
    Ok(Some(draft))
}

/// Reads what `songs` play of a font, or of the bank inside an RMID file.
pub fn read_font(job: &Job, path: &Path, songs: &[&Path]) -> Result<Bank, Failed> {
    parse_bank(job, &provide_bank(job, path, import::import_font(job, path, songs)?)?)
}

/// As [`read_bank`], but of a font only the program with this label or number is read.
pub fn read_bank_for_program(job: &Job, path: &Path, program: &str) -> Result<Bank, Failed> {
    if format_of(job, path)? != Some(Format::SoundFont) {
        return read_bank(job, path);
    }
    parse_bank(job, &provide_bank(job, path, import::import_font_program(job, path, program)?)?)
}

fn parse_bank(job: &Job, text: &Path) -> Result<Bank, Failed> {
    let bank = bank::parse(job, text)?;
    lists::provide_programs(job, text, &bank);
    Ok(bank)
}

/// Says where the bank's text is.
fn import_bank(job: &Job, path: &Path) -> Result<PathBuf, Failed> {
    provide_bank(job, path, import::import_within(job, path, None, Scope::Instruments)?)
}

fn provide_bank(job: &Job, path: &Path, sources: Files) -> Result<PathBuf, Failed> {
    let is_bank = |source: &PathBuf| source.extension().is_some_and(|extension| extension == "bnk");
    let text = provide(job, path, sources).into_iter().find(is_bank);
    job.attempt(
        text.ok_or_else(|| Problem::new("holds no bank that can be used here").in_file(path)),
    )
}

/// Imports a file's first song with its instruments, and says where their `.sarc` is.
pub fn import_song(job: &Job, path: &Path, bank: Option<&Path>) -> Result<PathBuf, Failed> {
    let sources = import::import_within(job, path, bank, Scope::FirstSong)?;
    let paths = provide(job, path, sources);
    paths.into_iter().find(|source| source.ends_with(import::ARCHIVE)).ok_or(Failed)
}

/// Makes the sources exist for this job, and says where each is.
fn provide(job: &Job, origin: &Path, sources: Files) -> Vec<PathBuf> {
    let folder = PathBuf::from(format!("{} (imported)", origin.display()));
    let mut paths = Vec::new();
    for (name, bytes) in sources {
        let path = folder.join(name);
        job.provide(&path, bytes);
        paths.push(path);
    }
    paths
}
