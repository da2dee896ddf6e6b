//! The sound bank of a game that was written for Maxmod, and the header that names what is in it.
//!
//! It is an ordinary archive, numbered as `driver/c/maxmod` expects: module n is sequence n, and
//! the last wave archives hold one sample each, in order. Samples stay as they were recorded unless there is a
//! budget, as they do under `mmutil`.

use super::budget::Budget;
use super::folder::{spelling, stem};
use super::sarc;
use crate::base::problem::Result;
use crate::base::{Failed, Job, Problem};
use crate::import::{self, Format};
use crate::wave::Audio;
use std::fmt::Write;
use std::path::{Path, PathBuf};

/// What `septet mmutil` writes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Soundbank {
    /// The bank, which is an SDAT.
    pub bank: Vec<u8>,
    /// The text of `soundbank.h`.
    pub header: String,
}

/// A module or a sample.
struct Entry {
    /// Such as `MOD_TITLE`.
    name: String,
    /// The file that the game has, for messages.
    origin: PathBuf,
    /// Its line of the archive's definition, after the label.
    fields: String,
}

#[derive(Default)]
struct Contents {
    modules: Vec<Entry>,
    samples: Vec<Entry>,
    /// Those from inside modules, by name. Songs often share one.
    marked_samples: Vec<(String, Vec<u8>)>,
}

/// Compiles modules and sound files into a bank for the Maxmod layer. Each kind is numbered in the
/// order given. A module's sample whose name starts with `#` is also an effect.
///
/// # Errors
/// If a file cannot be read or compiled, two things have one name, or the budget cannot be met. The
/// job says why.
pub fn build_soundbank(
    job: &Job,
    files: &[PathBuf],
    budget: Option<Budget>,
) -> Result<Soundbank, Failed> {
    let mut contents = Contents::default();
    for path in files {
        if let Err(problem) = contents.add(job, path) {
            job.report(problem.in_file(path));
        }
    }
    job.check()?;
    let definition = Path::new("(soundbank).sarc");
    job.provide(definition, contents.definition());
    let archive = sarc::build(job, definition, budget)?;
    Ok(Soundbank { bank: archive.sdat, header: contents.header() })
}

impl Contents {
    fn add(&mut self, job: &Job, path: &Path) -> Result<()> {
        let bytes = job.read(path)?;
        if spelling(path).contains(['"', '\\']) {
            return Err(Problem::new("has a quote or a backslash in its name").help("rename it"));
        }
        if import::format_of(&bytes) == Some(Format::Module) || is_named_as_module(path) {
            let fields = format!("SONG, \"{}\"", spelling(path));
            let module = Entry { name: format!("MOD_{}", stem(path)), origin: path.into(), fields };
            push_unless_named(&mut self.modules, module)?;
            return self.add_marked_samples(job, path);
        }
        // Its warnings are given when it is read again, to be encoded.
        let (audio, _) = Audio::read(&bytes)?;
        push_unless_named(&mut self.samples, sample(&stem(path), path, path, &audio))
    }

    fn add_marked_samples(&mut self, job: &Job, module: &Path) -> Result<()> {
        // The job has been told of a module that cannot be read.
        for found in import::module_samples(job, module).unwrap_or_default() {
            let Some(name) = found.name.strip_prefix('#') else { continue };
            let name = stem(Path::new(&name.trim_end().replace(['/', '\\'], "_")));
            let marked = (name.clone(), found.audio.to_wav());
            if self.marked_samples.contains(&marked) {
                continue;
            }
            let file = PathBuf::from(format!("{}#{name}.wav", spelling(module)));
            push_unless_named(&mut self.samples, sample(&name, module, &file, &found.audio))?;
            job.provide(file, marked.1.clone());
            self.marked_samples.push(marked);
        }
        Ok(())
    }

    fn definition(&self) -> String {
        let mut text = String::new();
        for (heading, entries) in [("@SEQ", &self.modules), ("@EFFECT", &self.samples)] {
            _ = writeln!(text, "{heading}");
            for Entry { name, fields, .. } in entries {
                _ = writeln!(text, "{name} : {fields}");
            }
        }
        text
    }

    fn header(&self) -> String {
        let mut text = String::from("/* Written by `septet mmutil`. */\n#pragma once\n\n");
        for entries in [&self.samples, &self.modules] {
            for (number, entry) in entries.iter().enumerate() {
                _ = writeln!(text, "#define {} {number}", entry.name);
            }
        }
        let songs = self.modules.len();
        let samples = self.samples.len();
        _ = writeln!(text, "#define MSL_NSONGS {songs}");
        _ = writeln!(text, "#define MSL_NSAMPS {samples}");
        _ = writeln!(text, "#define MSL_BANKSIZE {}", songs + samples);
        text
    }
}

/// So that a damaged module is refused as a module.
fn is_named_as_module(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    ["mod", "s3m", "xm", "it"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}

fn sample(name: &str, origin: &Path, file: &Path, audio: &Audio) -> Entry {
    let has_eight_bits = audio.channels.iter().flatten().all(|sample| sample % 256.0 == 0.0);
    let coding = if has_eight_bits { "PCM8" } else { "PCM16" };
    let fields = format!("{coding}, \"{}\"", spelling(file));
    Entry { name: format!("SFX_{name}"), origin: origin.into(), fields }
}

fn push_unless_named(entries: &mut Vec<Entry>, entry: Entry) -> Result<()> {
    if let Some(other) = entries.iter().find(|other| other.name == entry.name) {
        let cause = format!("gives `{}`, and so does {}", entry.name, other.origin.display());
        return Err(Problem::new(cause).help("rename one of them"));
    }
    entries.push(entry);
    Ok(())
}
