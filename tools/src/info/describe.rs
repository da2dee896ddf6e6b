//! From a path to the binary that is to be described.

use super::archive;
use super::files::{self, merge};
use crate::bank::build_bank;
use crate::base::job::{Failed, Job};
use crate::base::problem::{Problem, Result};
use crate::import::{self, Format};
use crate::project::{build_archive, build_song};
use crate::sdat::catalogue::Catalogue;
use crate::wave::Audio;
use crate::wave::record::Record;
use septet::format::sequence;
use serde_json::{Value, json};
use std::path::Path;

/// Describes a binary, a sound file, or what a source or an importable file builds into.
///
/// # Errors
/// If it cannot be read or built, or is a song with no bank of its own. The job says why.
pub fn describe(job: &Job, path: &Path) -> Result<Value, Failed> {
    if path.is_dir() {
        return job.attempt(describe_binary(&build_archive(job, path, None)?.sdat));
    }
    let bytes = job.attempt(job.read(&import::ItemPath::parse(job, path).file))?;
    let built = match import::format_of(&bytes) {
        Some(Format::Mac | Format::Module | Format::SoundFont) => build_imported(job, path)?,
        None if has_extension(path, "sarc") => build_archive(job, path, None)?.sdat,
        None if has_extension(path, "bnk") => return describe_bank_text(job, path),
        format if format == Some(Format::Midi) || has_extension(path, "smft") => {
            let problem = Problem::new("is a song, whose size depends on its bank");
            return job.attempt(Err(problem.in_file(path).help("name one with --bank")));
        }
        _ => bytes,
    };
    job.attempt(describe_binary(&built).map_err(|problem| problem.in_file(path)))
}

/// Describes the archive that a song builds into.
///
/// # Errors
/// If it cannot be built. The job says why.
pub fn describe_song(job: &Job, song: &Path, bank: &Path) -> Result<Value, Failed> {
    let archive = build_song(job, song, Some(bank), None)?;
    job.attempt(describe_binary(&archive.sdat))
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

fn build_imported(job: &Job, path: &Path) -> Result<Vec<u8>, Failed> {
    let folder = path.with_extension("imported");
    for (name, bytes) in import::import_within(job, path, None, import::Scope::Everything)? {
        job.provide(folder.join(name), bytes);
    }
    Ok(build_archive(job, &folder.join(import::ARCHIVE), None)?.sdat)
}

fn describe_bank_text(job: &Job, path: &Path) -> Result<Value, Failed> {
    let mut binaries = Vec::new();
    for (name, bytes) in build_bank(job, path)? {
        if !has_extension(&name, "spdl") {
            let details = job.attempt(describe_binary(&bytes))?;
            binaries.push(merge(json!({ "name": name.to_string_lossy() }), details));
        }
    }
    Ok(json!({ "type": "bank text", "files": binaries }))
}

fn describe_binary(bytes: &[u8]) -> Result<Value> {
    let magic = bytes.get(..4).unwrap_or_default();
    let details = match magic {
        b"SDAT" => archive::describe(Catalogue::new(bytes)?),
        b"SSEQ" if sequence::commands_offset(bytes).is_none() => return Err("is truncated".into()),
        b"SSEQ" => json!({}),
        b"SSAR" => files::effects(bytes, |_| None),
        b"SBNK" => files::bank(bytes),
        b"SWAR" => files::waves(bytes)?,
        b"SWAV" => files::wave(&Record::from_swav(bytes)?),
        b"STRM" => files::stream(bytes)?,
        _ => return describe_sound(bytes),
    };
    Ok(merge(json!({ "type": String::from_utf8_lossy(magic), "bytes": bytes.len() }), details))
}

fn describe_sound(bytes: &[u8]) -> Result<Value> {
    let help = "give an archive, one of its files, a source or a sound";
    let (audio, _) = Audio::read(bytes).map_err(|problem| problem.help(help))?;
    Ok(json!({
        "type": "sound",
        "bytes": bytes.len(),
        "channels": audio.channels.len(),
        "rate": audio.rate,
        "frames": audio.frames(),
        "loop_start": audio.looped.as_ref().map(|looped| looped.start),
        "loop_end": audio.looped.as_ref().map(|looped| looped.end),
    }))
}
