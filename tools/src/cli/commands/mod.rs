//! A file for each command. It holds an `Arguments`, whose doc comments are the command's help,
//! and a `run`, which reports bad input to the job and refuses bad usage with `misuse`.
//!
//! A new option is a field of `Arguments`. A new command is a file and a line in the list below,
//! which is in the order of `septet --help`. Every command's help ends with an example.

use crate::terminal::Outcome;
use septet_tools::Job;

mod build;
mod import;
mod info;
mod jukebox;
mod mmutil;
mod new;
mod play;
mod render;
mod rom;
mod run;
mod sarc;
mod trace;

#[derive(clap::Subcommand)]
pub enum Command {
    Build(build::Arguments),
    Render(render::Arguments),
    Play(play::Arguments),
    Trace(trace::Arguments),
    Info(info::Arguments),
    Import(import::Arguments),
    Sarc(sarc::Arguments),
    Mmutil(mmutil::Arguments),
    Rom(rom::Arguments),
    New(new::Arguments),
    Jukebox(jukebox::Arguments),
    Run(run::Arguments),
}

impl Command {
    pub fn run(&self, job: &Job) -> Outcome {
        match self {
            Self::Build(arguments) => build::run(job, arguments),
            Self::Render(arguments) => render::run(job, arguments),
            Self::Play(arguments) => play::run(job, arguments),
            Self::Trace(arguments) => trace::run(job, arguments),
            Self::Info(arguments) => info::run(job, arguments),
            Self::Import(arguments) => import::run(job, arguments),
            Self::Sarc(arguments) => sarc::run(job, arguments),
            Self::Mmutil(arguments) => mmutil::run(job, arguments),
            Self::Rom(arguments) => rom::run(job, arguments),
            Self::New(arguments) => new::run(job, arguments),
            Self::Jukebox(arguments) => jukebox::run(job, arguments),
            Self::Run(arguments) => run::run(job, arguments),
        }
    }
}
