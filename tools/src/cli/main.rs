//! The `septet` command: a thin layer that turns arguments into calls of the library.
//!
//! - `commands/` has a file for each command, with its options, its help and what it does.
//! - `performance`, `instrument`, `mac` and `origin` hold the options that several commands share.
//! - `input` tells what kind of thing a path is, `save` writes results, and `terminal` talks to
//!   the person.
//!
//! Results go to files or standard output, and messages to standard error. The exit status is 0
//! when done, 1 for bad input and 2 for bad usage.

mod commands;
mod input;
mod instrument;
mod mac;
mod origin;
mod performance;
mod save;
mod speaker;
mod terminal;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};
use commands::Command;
use std::process::ExitCode;
use terminal::Stop;

/// Compiles, previews and imports sound for Nintendo DS homebrew.
#[derive(Parser)]
#[command(
    name = "septet",
    version,
    after_help = "Example:
  septet render song.mid --bank font.sf2 -o song.wav

Exit status: 0 done, 1 bad input, 2 bad usage."
)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

fn main() -> ExitCode {
    let command = CommandLine::parse().command;
    match terminal::with_job(|job| command.run(job)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(Stop::BadInput) => ExitCode::FAILURE,
        Err(Stop::BadUsage(message)) => {
            CommandLine::command().error(ErrorKind::ArgumentConflict, message).exit()
        }
    }
}
