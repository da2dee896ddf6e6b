//! `septet import`.

use crate::mac::MacArguments;
use crate::save::{save, within, would_change};
use crate::terminal::{Outcome, Stop};
use septet_tools::{Job, Problem, import};
use std::path::{Path, PathBuf};

/// Turn a SoundFont, an SDAT or a Beatnik or SoundMusicSys file into sources
#[derive(clap::Args)]
#[command(after_help = "Examples:
  septet import font.sf2 -o sound
  septet import song.rmf --bank patches.hsb -o sound")]
pub struct Arguments {
    /// The file to take apart
    input: PathBuf,
    /// Where a song finds the instruments that it lacks
    #[arg(long)]
    bank: Option<PathBuf>,
    /// The folder for the sources
    #[arg(short, long)]
    output: PathBuf,
    /// Replace files there that differ
    #[arg(long)]
    force: bool,
    /// The most voices that a module may use
    #[arg(long, value_name = "N", default_value_t = 16)]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=30))]
    voices: u8,
    #[command(flatten)]
    mac: MacArguments,
}

pub fn run(job: &Job, arguments: &Arguments) -> Outcome {
    arguments.mac.apply_to(job);
    job.set_voices(arguments.voices);
    let sources = import(job, &arguments.input, arguments.bank.as_deref())?;
    let files = within(&arguments.output, sources);
    let mut is_refused = false;
    for (path, bytes) in &files {
        if let Some(problem) = objection(arguments, path, bytes) {
            job.report(problem);
            is_refused = true;
        }
    }
    if is_refused { Err(Stop::BadInput) } else { save(job, &files) }
}

/// Why `bytes` should not be written at `path`, if there is a reason.
fn objection(arguments: &Arguments, path: &Path, bytes: &[u8]) -> Option<Problem> {
    let mut route = path.ancestors().take_while(|step| *step != arguments.output);
    if let Some(link) = route.find(|step| step.is_symlink()) {
        let problem = Problem::new("is a link, which could lead outside the folder");
        return Some(problem.in_file(link).help("remove it, or import elsewhere"));
    }
    if !arguments.force && would_change(path, bytes) {
        let problem = Problem::new("differs from what the import would write");
        return Some(problem.in_file(path).help("import elsewhere, or replace it with --force"));
    }
    None
}
