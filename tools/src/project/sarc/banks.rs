//! `@BANK`: instruments, and the wave archives that their waves go to.

use super::definition::Definition;
use crate::bank::{self, Bank};
use crate::base::problem::{Problem, Result};
use crate::base::{Failed, Job};
use crate::import::Format;
use crate::project::archive::Finish;
use crate::project::{imported, lists};
use crate::sdat::record::{self, WaveArchives};
use crate::text::NamedFile;
use septet::format::archive::Kind;
use std::path::PathBuf;

#[derive(Clone, Copy)]
enum FileType {
    Text,
    Binary,
    /// Anything that can be imported as a bank.
    Font,
}

const FILE_TYPES: [(&str, FileType); 3] =
    [("TEXT", FileType::Text), ("BIN", FileType::Binary), ("FONT", FileType::Font)];

/// `songs` are the files that play on the bank. With none, a font is read whole.
pub fn define(mut entry: Definition, songs: &[PathBuf], finish: &mut Finish) -> Result<()> {
    let job = entry.scope.job;
    let file_type = entry.line.choice(&FILE_TYPES, "a file type")?;
    let file = entry.scope.next_file(entry.line)?;
    file.check_exists(job)?;
    match file_type {
        FileType::Text => {
            // A bank that fails has been reported, and an empty one lets the rest be checked.
            let bank = bank::parse(job, &file.path).unwrap_or_default();
            lists::provide_programs(job, &file.path, &bank);
            let archives = wave_archives(&mut entry)?;
            if let Some(problem) = homeless_wave(&bank, archives, &file) {
                job.report(problem);
            }
            entry.draft.set_bank(entry.number, bank, archives);
        }
        FileType::Font => {
            // As for a text, one that fails has been reported.
            let bank = read_font(job, &file, songs).unwrap_or_default();
            let mut archives = wave_archives(&mut entry)?;
            if archives == WaveArchives::default() {
                let name = format!("WAVES_{}", entry.draft.title(Kind::Bank, entry.number));
                let own = entry.draft.imply(Kind::WaveArchive, name);
                archives = all_in(&bank, own.map_err(|problem| file.blame(problem))?);
            }
            if let Some(problem) = homeless_wave(&bank, archives, &file) {
                job.report(problem);
            }
            entry.draft.set_bank(entry.number, bank, archives);
            finish.fonts.push(entry.number);
        }
        FileType::Binary => {
            let archives = wave_archives(&mut entry)?;
            let sbnk = file.read_binary(job, b"SBNK")?;
            let ready = entry.draft.entry(Kind::Bank, entry.number);
            ready.file = Some(sbnk.into());
            ready.record = record::bank(archives);
        }
    }
    Ok(())
}

/// Decoding a whole font can take many seconds, so only what the songs play of it is read.
fn read_font(job: &Job, file: &NamedFile, songs: &[PathBuf]) -> Result<Bank, Failed> {
    if imported::format_of(job, &file.path)? != Some(Format::SoundFont) {
        return imported::read_bank(job, &file.path);
    }
    imported::read_font(job, &file.path, &songs.iter().map(PathBuf::as_path).collect::<Vec<_>>())
}

/// Reads a field for each wave group. Any may be blank, or left off.
fn wave_archives(Definition { scope, draft, line, .. }: &mut Definition) -> Result<WaveArchives> {
    let mut archives = WaveArchives::default();
    for archive in &mut archives {
        if line.has_field() {
            *archive = Some(scope.reference(draft, line, Kind::WaveArchive)?);
        }
    }
    Ok(archives)
}

/// Puts every wave group that `bank` uses in one archive.
pub fn all_in(bank: &Bank, archive: u16) -> WaveArchives {
    let mut archives = WaveArchives::default();
    for (_, group) in bank.waves() {
        archives[group] = Some(archive);
    }
    archives
}

/// The error for the first wave whose group has no archive.
fn homeless_wave(bank: &Bank, archives: WaveArchives, file: &NamedFile) -> Option<Problem> {
    let (recipe, group) = bank.waves().find(|&(_, group)| archives[group].is_none())?;
    let message = format!("wave group {group}, which {} uses, has no wave archive", recipe.place);
    let help = format!("name one as archive number {} of this line", group + 1);
    Some(file.place.error(message).help(help))
}
