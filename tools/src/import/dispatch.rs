//! Hands a file and its bank to the importer that reads them.

use super::fonts::has_own_bank;
use super::format::{Format, format_of};
use super::input::{Input, Part, Scope};
use super::item::ItemPath;
use super::sources::Sources;
use super::{mac, nitro, soundfont, tracker};
use crate::base::job::{Failed, Job};
use crate::base::output::Files;
use crate::base::problem::{Problem, Result};
use std::path::Path;

/// The sources for a file, by their paths within a folder. Whatever the file calls things, no path
/// leads outside it. A song finds in `bank` the instruments that it lacks. `FILE:NAME` takes only
/// one bank of an SDAT, or one song of a Macintosh file.
///
/// # Errors
/// If a file cannot be read, is of no known kind, or has nothing that can be used. The job says why.
pub fn import(job: &Job, path: &Path, bank: Option<&Path>) -> Result<Files, Failed> {
    run(job, path, bank, Scope::Everything, Sources::finish_for_user)
}

/// [`import`], of perhaps only a part of the file, for sources that are built at once.
pub fn import_within(
    job: &Job,
    path: &Path,
    bank: Option<&Path>,
    scope: Scope,
) -> Result<Files, Failed> {
    run(job, path, bank, scope, Sources::finish)
}

fn run<'job>(
    job: &'job Job,
    path: &Path,
    bank: Option<&Path>,
    scope: Scope,
    finish: fn(Sources<'job>) -> Files,
) -> Result<Files, Failed> {
    let ItemPath { file, item } = ItemPath::parse(job, path);
    let path = file.as_path();
    let bytes = job.attempt(job.read(path))?;
    let has_items = matches!(format_of(&bytes), Some(Format::Mac | Format::Nitro));
    if item.is_some() && !has_items {
        let problem = Problem::new("has no banks or songs to choose from").in_file(path);
        return job.attempt(Err(problem.help("leave out the colon and what follows it")));
    }
    let part = Part { scope, item: item.as_deref() };
    let input = Input { path, bytes: &bytes };
    let mut sources = Sources::new(job, path);
    let result = match bank {
        None => import_alone(&mut sources, input, part),
        Some(bank_path) => {
            let bank_bytes = job.attempt(job.read(bank_path))?;
            let bank = Input { path: bank_path, bytes: &bank_bytes };
            import_with_bank(&mut sources, input, bank, part)
        }
    };
    job.attempt(result.map_err(|problem| problem.in_file(path)))?;
    Ok(finish(sources))
}

fn import_alone(sources: &mut Sources, input: Input, part: Part) -> Result<()> {
    match known_format(input)? {
        Format::Mac => mac::import(sources, input, None, part),
        Format::SoundFont => soundfont::import(sources, input, None),
        Format::Nitro => nitro::import(sources, input, None, part),
        Format::Module => tracker::import(sources, input.bytes),
        Format::Midi if has_own_bank(input.bytes) => soundfont::import(sources, input, Some(input)),
        Format::Midi => Err(midi_needs_a_bank()),
    }
}

fn import_with_bank(sources: &mut Sources, input: Input, bank: Input, part: Part) -> Result<()> {
    match (known_format(input)?, format_of(bank.bytes)) {
        (Format::Mac | Format::Midi, Some(Format::Mac)) => {
            mac::import(sources, input, Some(bank), part)
        }
        (Format::Midi, Some(Format::SoundFont)) => soundfont::import(sources, bank, Some(input)),
        (Format::Nitro, Some(Format::Nitro)) => nitro::import(sources, input, Some(bank), part),
        (Format::Module, _) => {
            Err(Problem::new("is a module, which has its own instruments")
                .help("leave out the bank"))
        }
        (Format::Midi, _) => Err(midi_needs_a_bank()),
        _ => Err(Problem::new("cannot be the bank of this file").in_file(bank.path).help(
            "a Beatnik or SoundMusicSys song takes a bank of its own kind, and an SSEQ an SBNK",
        )),
    }
}

fn known_format(input: Input) -> Result<Format> {
    if let Some(format) = format_of(input.bytes) {
        return Ok(format);
    }
    if input.bytes.starts_with(b"SIT!") || input.bytes.starts_with(b"StuffIt") {
        let problem = Problem::new("is a StuffIt archive");
        return Err(problem.help("unpack it first, for example with `unar`"));
    }
    Err(Problem::new("is not of a kind that can be imported, or is truncated").help(
        "it reads SF2, SF3, DLS, SDAT and its files, MOD, S3M, XM, IT, RMF, HSB, \
         and Macintosh resource forks in any wrapper",
    ))
}

fn midi_needs_a_bank() -> Problem {
    Problem::new("is a MIDI file, which needs a bank to import with it")
        .help("name a SoundFont or a Beatnik bank with --bank; with bank text, use `septet build`")
}
