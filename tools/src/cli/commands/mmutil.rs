//! `septet mmutil`.

use crate::save::save;
use crate::terminal::{Outcome, misuse};
use septet_tools::{Budget, Job, build_soundbank};
use std::path::PathBuf;

/// Make the sound bank of a Maxmod game, from the files and flags that mmutil takes
#[derive(clap::Args)]
#[command(
    disable_help_flag = true,
    after_help = "Example:
  septet mmutil title.xm jump.wav -d -osoundbank.bin -hsoundbank.h"
)]
pub struct Arguments {
    /// Modules and sound files
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// The bank
    #[arg(short, long)]
    output: PathBuf,
    /// The header, with the MOD_, SFX_ and MSL_ names
    #[arg(short, long)]
    header: Option<PathBuf>,
    /// For the DS, which is the only choice
    #[arg(short = 'd')]
    for_ds: bool,
    /// Print the names
    #[arg(short)]
    verbose: bool,
    /// Lower the samples' quality until the bank fits this size, such as 1M
    #[arg(long, value_name = "SIZE")]
    budget: Option<Budget>,
    /// The most voices that the game has: 30 in mode C, and otherwise 16
    #[arg(long, value_name = "N", default_value_t = 30)]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=30))]
    voices: u8,
    #[arg(short = 'm', hide = true)]
    writes_mas: bool,
    #[arg(short = 'b', hide = true)]
    writes_rom: bool,
    /// Print help
    #[arg(long, action = clap::ArgAction::Help)]
    help: Option<bool>,
}

pub fn run(job: &Job, arguments: &Arguments) -> Outcome {
    if arguments.writes_mas {
        return misuse("Septet cannot write or play MAS files; leave out -m to make a bank");
    }
    if arguments.writes_rom {
        return misuse("in place of -b, `septet jukebox` makes a ROM for listening");
    }
    job.set_voices(arguments.voices);
    let soundbank = build_soundbank(job, &arguments.files, arguments.budget)?;
    if arguments.verbose {
        eprint!("{}", soundbank.header);
    }
    let mut files = vec![(arguments.output.clone(), soundbank.bank)];
    files.extend(arguments.header.clone().map(|path| (path, soundbank.header.into_bytes())));
    save(job, &files)
}
