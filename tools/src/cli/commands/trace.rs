//! `septet trace`.

use crate::input;
use crate::terminal::{Outcome, print};
use septet::Ticks;
use septet_tools::{Job, preview};
use std::path::PathBuf;

/// Print what a sequence writes to the sound registers, as CSV
#[derive(clap::Args)]
#[command(after_help = "Example:
  septet trace sound.sdat SEQ_TOWN --ticks 400")]
pub struct Arguments {
    /// A folder, an .sdat or a .sarc
    input: PathBuf,
    /// The name or number of a sequence or effect
    #[arg(value_name = "SEQ")]
    name: String,
    /// How many ticks; a second has 192
    #[arg(long)]
    ticks: u32,
}

pub fn run(job: &Job, Arguments { input, name, ticks }: &Arguments) -> Outcome {
    let archive = match input::archive(job, input, None)? {
        Some(archive) => archive,
        // The preview says what is wrong with it.
        None => job.attempt(job.read(input))?,
    };
    let traced = preview::trace(&archive, &name.as_str().into(), Ticks(*ticks));
    let csv = job.attempt(traced.map_err(|problem| problem.in_file(input)))?;
    print(job, &csv)
}
