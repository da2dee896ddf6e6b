//! `septet jukebox`.

use crate::input::{self, has_extension};
use crate::mac::MacArguments;
use crate::origin::OriginOptions;
use crate::save::save;
use crate::terminal::{Outcome, misuse};
use septet_tools::game::jukebox::{self, Playlist};
use septet_tools::{Budget, Job, Problem, Severity, build_song, build_tour};
use std::path::PathBuf;

/// Make a ROM that lists and plays a folder, an archive, a song or a bank
#[derive(clap::Args)]
#[command(after_help = "Examples:
  septet jukebox sound --play SEQ_TOWN -o jukebox.nds
  septet jukebox song.mid --bank font.sf2 -o song.nds

The first time, this compiles the jukebox with Rust, which takes about a minute.")]
pub struct Arguments {
    /// An .sdat, or anything that `build` takes
    input: PathBuf,
    /// The song's bank: bank text, or anything that `import` reads
    #[arg(long)]
    bank: Option<PathBuf>,
    /// A song, effect or stream to start with [default: the song, if the input is one]
    #[arg(long, value_name = "SEQ")]
    play: Option<String>,
    /// The .nds file
    #[arg(short, long)]
    output: PathBuf,
    /// As for `build`
    #[arg(long, value_name = "SIZE")]
    budget: Option<Budget>,
    #[command(flatten)]
    mac: MacArguments,
    #[command(flatten)]
    origin: OriginOptions,
}

pub fn run(job: &Job, arguments: &Arguments) -> Outcome {
    let Arguments { input, bank, budget, .. } = arguments;
    arguments.mac.apply_to(job);
    let origin = arguments.origin.resolve()?;
    let mut first = arguments.play.as_deref();
    let whole = match input::archive(job, input, *budget)? {
        None if has_extension(input, "bnk") => Some(build_tour(job, input, *budget)?.sdat),
        archive => archive,
    };
    let archive = match whole {
        Some(_) if bank.is_some() => return misuse("--bank goes with a song"),
        Some(archive) => archive,
        None => {
            first = first.or(Some("SONG"));
            build_song(job, input, bank.as_deref(), *budget)?.sdat
        }
    };
    // Before the slow part, so that a wrong name is refused at once.
    let playlist =
        job.attempt(Playlist::new(&archive, first).map_err(|problem| problem.in_file(input)))?;
    let programs = job.attempt(jukebox::programs(&origin))?;
    if !playlist.fits_in(&programs) {
        let message = "is too big for RAM, so the jukebox reads it from the ROM as it plays";
        job.report(Problem::new(message).in_file(input).with_severity(Severity::Note));
    }
    let rom = job.attempt(playlist.add_to(programs).and_then(|rom| rom.pack()))?;
    save(job, &[(arguments.output.clone(), rom)])
}
