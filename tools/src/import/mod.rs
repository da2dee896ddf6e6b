//! Turns foreign files into sources: bank text, WAVs, songs and a `sound.sarc`.

mod mac;
mod nitro;
mod soundfont;
mod sources;

use crate::base::problem::Problem;
use crate::base::{Failed, Files, Job};
use crate::sequence::midi::file::is_midi;
use sources::Sources;
use std::path::Path;

/// The archive definition that every import writes.
pub const ARCHIVE: &str = "sound.sarc";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    /// SoundMusicSys or Beatnik.
    Mac,
    SoundFont,
    /// An SDAT or one of its files.
    Nitro,
    Midi,
}

/// How much of a file is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    Everything,
    Instruments,
    FirstSong,
}

pub fn format_of(bytes: &[u8]) -> Option<Format> {
    if nitro::recognises(bytes) {
        Some(Format::Nitro)
    } else if is_midi(bytes) {
        Some(Format::Midi)
    } else if bytes.starts_with(b"RIFF") && bytes.get(8..12) == Some(b"sfbk") {
        Some(Format::SoundFont)
    } else {
        mac::recognises(bytes).then_some(Format::Mac)
    }
}

/// A file and its contents.
#[derive(Clone, Copy)]
struct Input<'a> {
    path: &'a Path,
    bytes: &'a [u8],
}

/// The sources for a file, by their paths within a folder. Whatever the file calls things, no path
/// leads outside it. A song finds in `bank` the instruments that it lacks.
pub fn import(job: &Job, path: &Path, bank: Option<&Path>) -> Result<Files, Failed> {
    import_within(job, path, bank, Scope::Everything)
}

pub fn import_within(
    job: &Job,
    path: &Path,
    bank: Option<&Path>,
    scope: Scope,
) -> Result<Files, Failed> {
    let (bytes, bank_bytes) =
        (job.attempt(job.read(path))?, job.attempt(bank.map(|bank| job.read(bank)).transpose())?);
    let (input, bank) = (
        Input { path, bytes: &bytes },
        bank.zip(bank_bytes.as_deref()).map(|(path, bytes)| Input { path, bytes }),
    );
    let mut sources = Sources::new(job, path);
    let result = match (format_of(&bytes), bank.map(|bank| (bank, format_of(bank.bytes)))) {
        (Some(Format::Mac), None)
        | (Some(Format::Mac | Format::Midi), Some((_, Some(Format::Mac)))) => {
            mac::import(&mut sources, input, bank, scope)
        }
        (Some(Format::SoundFont), None) => soundfont::import(&mut sources, input, None),
        (Some(Format::Midi), Some((bank, Some(Format::SoundFont)))) => {
            soundfont::import(&mut sources, bank, Some(input))
        }
        (Some(Format::Nitro), None | Some((_, Some(Format::Nitro)))) => {
            nitro::import(&mut sources, input, bank)
        }
        (Some(Format::Midi), _) => {
            let help = "name a SoundFont or a Beatnik bank with --bank; with bank text, use `septet build`";
            Err(Problem::new("is a MIDI file, which needs a bank to import with it").help(help))
        }
        (Some(_), Some((bank, _))) => {
            let help =
                "a Beatnik or SoundMusicSys song takes a bank of its own kind, and an SSEQ an SBNK";
            Err(Problem::new("cannot be the bank of this file").in_file(bank.path).help(help))
        }
        (None, _) if bytes.starts_with(b"SIT!") || bytes.starts_with(b"StuffIt") => {
            Err(Problem::new("is a StuffIt archive")
                .help("unpack it first, for example with `unar`"))
        }
        (None, _) => {
            let help = "it reads SoundFont 2, SDAT and its files, RMF, HSB, and Macintosh resource forks in any wrapper";
            Err(Problem::new("is not of a kind that can be imported, or is truncated").help(help))
        }
    };
    job.attempt(result.map_err(|problem| problem.in_file(path)))?;
    Ok(sources.finish())
}
