//! `septet sarc`.

use crate::input::named_after;
use crate::save::{save, would_change};
use crate::terminal::{Outcome, refuse};
use septet_tools::{Job, Problem, folder_definition};
use std::path::PathBuf;

/// Write the .sarc that a folder stands for, to edit from then on
#[derive(clap::Args)]
#[command(after_help = "Example:
  septet sarc sound -o sound.sarc")]
pub struct Arguments {
    /// A folder of sounds
    folder: PathBuf,
    /// The .sarc [default: beside the folder]
    #[arg(short, long)]
    output: Option<PathBuf>,
    /// Replace a file there that differs
    #[arg(long)]
    force: bool,
}

pub fn run(job: &Job, Arguments { folder, output, force }: &Arguments) -> Outcome {
    let path = output.clone().unwrap_or_else(|| named_after(folder, "sarc"));
    let text = folder_definition(job, folder, &path)?.into_bytes();
    if !force && would_change(&path, &text) {
        let problem = Problem::new("differs from what the folder stands for").in_file(&path);
        return refuse(
            job,
            problem.help("choose another name with -o, or replace it with --force"),
        );
    }
    save(job, &[(path.clone(), text)])?;
    eprintln!("Wrote {}. Name it in place of the folder from now on.", path.display());
    Ok(())
}
