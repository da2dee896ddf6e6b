//! `septet info`.

use crate::input::file_name;
use crate::instrument::{Audition, Instrument, Keys};
use crate::mac::MacArguments;
use crate::save::save;
use crate::terminal::{Outcome, misuse, print};
use septet_tools::{Job, info, plot};
use std::path::{Path, PathBuf};

/// List what is inside a file, and what takes the memory
#[derive(clap::Args)]
#[command(after_help = "Examples:
  septet info sound.sdat
  septet info town.bnk --program 4 --plot lead.svg")]
pub struct Arguments {
    /// An archive or one of its files, a folder, a .sarc, a bank, a sound, or a song with --bank
    input: PathBuf,
    /// With --plot, the name or number of a bank in the archive [default: the first]
    #[arg(requires = "plot")]
    name: Option<String>,
    /// The song's bank
    #[arg(long, conflicts_with = "plot")]
    bank: Option<PathBuf>,
    /// Print JSON
    #[arg(long, conflicts_with = "plot")]
    json: bool,
    /// Draw a program's envelope and key zones [default program: 0]
    #[arg(long, value_name = "OUT.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    audition: Audition,
    #[command(flatten)]
    mac: MacArguments,
}

pub fn run(job: &Job, arguments: &Arguments) -> Outcome {
    arguments.mac.apply_to(job);
    if let Some(output) = &arguments.plot {
        return plot_program(job, arguments, output);
    }
    if arguments.audition.program.is_some() {
        return misuse("--program goes with --plot");
    }
    let description = match &arguments.bank {
        Some(bank) => info::describe_song(job, &arguments.input, bank)?,
        None => info::describe(job, &arguments.input)?,
    };
    let text =
        if arguments.json { format!("{description:#}\n") } else { info::to_text(&description) };
    print(job, &text)
}

fn plot_program(job: &Job, arguments: &Arguments, output: &Path) -> Outcome {
    let Arguments { input, name, audition, .. } = arguments;
    let Instrument { archive, bank, program } =
        audition.instrument(job, input, name.as_deref(), Keys::All, None)?;
    let drawn = plot::program(&archive, &bank, program, audition.key, &file_name(input));
    let svg = job.attempt(drawn.map_err(|problem| problem.in_file(input)))?;
    save(job, &[(output.into(), svg.into_bytes())])
}
