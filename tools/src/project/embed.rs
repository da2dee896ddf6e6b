//! For a game's `build.rs`.

use super::archive::Archive;
use super::budget::Budget;
use super::folder::build_archive;
use super::room;
use crate::base::{Failed, Job, Problem, Severity, write_files};
use std::path::{Path, PathBuf};

/// Inside `OUT_DIR`: the files that [`Game`](crate::game::Game) puts in the ROM's file system.
pub const ROM_FILES: &str = "rom files";

/// Compiles a folder `X`, or `X.sarc`, into `X.sdat` and `X.rs` in Cargo's `OUT_DIR`, and has Cargo
/// run the build script again when any input is added, changed or removed. On an error it prints
/// the messages and ends the build.
///
/// ```no_run
/// // In build.rs:
/// septet_tools::embed("sound");
/// ```
///
/// In the game, `septet::include_archive!(sounds, "sound")` then makes a module `sounds` with the
/// aligned bytes as `DATA` and a typed constant for each name. [`Embed`] has more choices.
pub fn embed(definition: impl AsRef<Path>) {
    Embed::new(definition).run();
}

/// [`embed`], with choices.
///
/// ```no_run
/// use septet_tools::{Budget, Embed};
///
/// Embed::new("sound").budget(Budget(512 << 10)).run();
/// ```
#[derive(Clone, Debug)]
#[must_use = "nothing is built until `run` is called"]
pub struct Embed {
    source: PathBuf,
    budget: Option<Budget>,
    voices: Option<u8>,
    in_rom_file: bool,
}

impl Embed {
    /// For a folder or a `.sarc`.
    pub fn new(source: impl AsRef<Path>) -> Self {
        Self { source: source.as_ref().into(), budget: None, voices: None, in_rom_file: false }
    }

    /// Lowers the quality of waves until the archive fits. Streams do not count.
    pub fn budget(self, budget: Budget) -> Self {
        Self { budget: Some(budget), ..self }
    }

    /// Builds for a game that asks for so many voices, as [`Job::set_voices`] describes.
    pub fn voices(self, voices: u8) -> Self {
        Self { voices: Some(voices), ..self }
    }

    /// Keeps the archive out of the program, so that it can be of any size. The game gets the ids,
    /// and an empty `DATA`. [`Game`](crate::game::Game) puts `X.sdat` in the ROM's file system.
    pub fn in_rom_file(self) -> Self {
        Self { in_rom_file: true, ..self }
    }

    /// Does what [`embed`] does.
    pub fn run(self) {
        let Some(out_dir) = std::env::var_os("OUT_DIR").map(PathBuf::from) else {
            eprintln!("{}", Problem::new("`embed` only works in a build script"));
            std::process::exit(1);
        };
        let job = Job::with_cache(out_dir.join(self.name() + ".cache"));
        if let Some(voices) = self.voices {
            job.set_voices(voices);
        }
        let result = self.build(&job, &out_dir);
        for input in job.inputs() {
            println!("cargo::rerun-if-changed={}", input.display());
        }
        if result.is_err() {
            eprint!("{}", job.messages());
            std::process::exit(1);
        }
        job.prune_cache();
        for problem in job.problems() {
            if problem.severity() == Severity::Warning {
                for line in problem.to_string().lines() {
                    println!("cargo::warning={line}");
                }
            }
        }
    }

    /// What `include_archive!` is to be given.
    fn name(&self) -> String {
        let source = self.source.canonicalize().ok().filter(|_| self.source.file_name().is_none());
        let source = source.as_deref().unwrap_or(&self.source);
        let name = if source.is_dir() { source.file_name() } else { source.file_stem() };
        name.unwrap_or_default().to_string_lossy().into()
    }

    fn build(&self, job: &Job, out_dir: &Path) -> Result<(), Failed> {
        let archive = build_archive(job, &self.source, self.budget)?;
        let sdat_name = self.name() + ".sdat";
        let rom_file = out_dir.join(ROM_FILES).join(&sdat_name);
        let mut ids = archive.rust_ids();
        let mut files = Vec::new();
        if self.in_rom_file {
            files.push((out_dir.join(sdat_name), Vec::new()));
            files.push((rom_file, archive.sdat));
        } else {
            ids += &self.check_room(job, &archive)?;
            // An earlier build may have left one.
            _ = std::fs::remove_file(rom_file);
            files.push((out_dir.join(sdat_name), archive.sdat));
        }
        files.push((out_dir.join(self.name() + ".rs"), ids.into_bytes()));
        job.attempt(write_files(&files))
    }

    /// Refuses an archive that no game has room for. Gives Rust to add to its ids.
    fn check_room(&self, job: &Job, archive: &Archive) -> Result<String, Failed> {
        let Some(problem) = room::shortage(&archive.sdat) else { return Ok(String::new()) };
        let problem = problem.in_file(&self.source);
        if problem.severity() != Severity::Error {
            job.report(problem);
            return Ok(String::new());
        }
        if self.source.is_dir() {
            return job.attempt(Err(problem));
        }
        // A game may embed a `.sarc` for its ids alone, and read the archive from a file.
        Ok(data_that_refuses(&problem))
    }
}

/// A `DATA` that stands in for the real one, and stops the compiler only if the game uses it. The
/// type is generic because only then is its constant left alone until it is needed.
fn data_that_refuses(problem: &Problem) -> String {
    let message = format!("\n{problem}");
    format!(
        r#"pub struct TooBigToEmbed<T>(T);
impl<T> core::ops::Deref for TooBigToEmbed<T> {{
    type Target = [u8];
    fn deref(&self) -> &[u8] {{
        const {{ panic!("{{}}", {message:?}) }}
    }}
}}
#[allow(dead_code)]
pub static DATA: &TooBigToEmbed<()> = &TooBigToEmbed(());
"#
    )
}
