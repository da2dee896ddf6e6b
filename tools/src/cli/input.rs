//! What kind of thing a path on the command line is.

use crate::terminal::{Outcome, misuse};
use septet::format::archive::{Directory, Kind, Names};
use septet_tools::preview::Subject;
use septet_tools::{Budget, Job, build_archive, build_audible};
use std::path::{Path, PathBuf};

/// Whether `path` ends in `extension`, in any letter case.
pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

/// The last part of `path`, as text.
pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into()
}

/// Whether `path` says what goes into a whole archive.
pub fn defines_archive(path: &Path) -> bool {
    path.is_dir() || has_extension(path, "sarc")
}

/// The path beside a file or a folder that has its name, and `extension`.
pub fn named_after(path: &Path, extension: &str) -> PathBuf {
    if !path.is_dir() {
        return path.with_extension(extension);
    }
    // `.` and `..` have no name of their own.
    let named = path.canonicalize().ok().filter(|_| path.file_name().is_none());
    let folder: PathBuf = named.as_deref().unwrap_or(path).components().collect();
    folder.with_added_extension(extension)
}

/// The archive that `path` is or defines, if it does either.
pub fn archive(job: &Job, path: &Path, budget: Option<Budget>) -> Outcome<Option<Vec<u8>>> {
    if defines_archive(path) {
        return Ok(Some(build_archive(job, path, budget)?.sdat));
    }
    // It may be `FILE:NAME`. If not, whoever reads it next says that it is missing.
    if !path.exists() {
        return Ok(None);
    }
    let bytes = job.attempt(job.read(path))?;
    if !bytes.starts_with(b"SDAT") && !has_extension(path, "sdat") {
        return Ok(None);
    }
    if budget.is_some() {
        return misuse("--budget goes with sources, not with an archive that is already built");
    }
    Ok(Some(bytes))
}

/// What the preview is to be given.
pub struct Selection {
    pub archive: Vec<u8>,
    pub subject: Subject,
}

/// The sound that `name` picks from an archive, a song or a loose file, built if it needs to be.
pub fn sound(
    job: &Job,
    path: &Path,
    name: Option<&str>,
    bank: Option<&Path>,
    budget: Option<Budget>,
) -> Outcome<Selection> {
    if has_extension(path, "bnk") {
        return misuse("a bank plays nothing by itself: add --program, or give a song and --bank");
    }
    let Some(archive) = archive(job, path, budget)? else {
        let audible = build_audible(job, path, name, bank, budget)?;
        return Ok(Selection { archive: audible.bytes, subject: audible.subject });
    };
    if bank.is_some() {
        return misuse("--bank goes with a song, not with an archive");
    }
    let subject = Subject::Named(name.map_or_else(|| first_sound(&archive), String::from));
    Ok(Selection { archive, subject })
}

/// What to play if nothing is named: the first song, or else the first effect or stream.
pub fn first_sound(archive: &[u8]) -> String {
    let first = |kind| Directory::of(archive)?.numbers(kind).next();
    let stream_name = |number| Names::of(archive).name(Kind::Stream, number);
    if let Some(song) = first(Kind::Sequence) {
        song.to_string()
    } else if let Some(effects) = first(Kind::SequenceArchive) {
        format!("{effects}:0")
    } else if let Some(stream) = first(Kind::Stream).and_then(stream_name) {
        String::from_utf8_lossy(stream).into()
    } else {
        "0".into()
    }
}

/// The number of an archive's first item of `kind`, as a person would type it.
pub fn first_item(archive: &[u8], kind: Kind) -> String {
    let first = Directory::of(archive).and_then(|directory| directory.numbers(kind).next());
    first.unwrap_or(0).to_string()
}
