//! For a game's `build.rs`.

use super::sarc::build_archive;
use crate::base::{Failed, Job, Problem, Severity, write_files};
use std::path::{Path, PathBuf};

/// Compiles `X.sarc` into `X.sdat` and `X.rs` in Cargo's `OUT_DIR`, and has Cargo run the build
/// script again when any input changes. On an error it prints the messages and ends the build.
///
/// ```no_run
/// // In build.rs:
/// septet_tools::embed("sound/sound.sarc");
/// ```
///
/// In the game, `septet::include_archive!(sounds, "sound")` then makes a module `sounds` with the
/// aligned bytes as `DATA` and a typed constant for each name.
pub fn embed(definition: impl AsRef<Path>) {
    let job = Job::new();
    let result = write_to_out_dir(&job, definition.as_ref());
    for input in job.inputs() {
        println!("cargo::rerun-if-changed={}", input.display());
    }
    if result.is_err() {
        eprint!("{}", job.messages());
        std::process::exit(1);
    }
    for problem in job.problems() {
        if problem.severity() == Severity::Warning {
            for line in problem.to_string().lines() {
                println!("cargo::warning={line}");
            }
        }
    }
}

fn write_to_out_dir(job: &Job, definition: &Path) -> Result<(), Failed> {
    let out_dir = std::env::var_os("OUT_DIR");
    let out_dir =
        job.attempt(out_dir.ok_or(Problem::new("`embed` only works in a build script")))?;
    let archive = build_archive(job, definition, None)?;
    let path = PathBuf::from(out_dir).join(definition.file_name().unwrap_or_default());
    job.attempt(write_files(&[
        (path.with_extension("rs"), archive.rust_ids().into()),
        (path.with_extension("sdat"), archive.sdat),
    ]))
}
