//! For a game's `build.rs`.

use crate::base::{Failed, Job, Problem, Severity, write_files};
use crate::project::build_archive;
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
    job.inputs().iter().for_each(|input| println!("cargo::rerun-if-changed={}", input.display()));
    if result.is_err() {
        eprint!("{}", job.messages());
        std::process::exit(1);
    }
    for warning in job.problems().iter().filter(|problem| problem.severity() == Severity::Warning) {
        warning.to_string().lines().for_each(|line| println!("cargo::warning={line}"));
    }
}

fn write_to_out_dir(job: &Job, definition: &Path) -> Result<(), Failed> {
    let folder = job.attempt(
        std::env::var_os("OUT_DIR").ok_or(Problem::new("`embed` only works in a build script")),
    )?;
    let archive = build_archive(job, definition, None)?;
    let path = PathBuf::from(folder).join(definition.file_name().unwrap_or_default());
    job.attempt(write_files(&[
        (path.with_extension("rs"), archive.rust_ids().into()),
        (path.with_extension("sdat"), archive.sdat),
    ]))
}
