//! `septet trace`.

use crate::input::{self, Selection};
use crate::mac::MacArguments;
use crate::performance::{Variables, report_warnings};
use crate::terminal::{Outcome, print};
use septet::{BUS_HZ, TICK_CYCLES, Ticks};
use septet_tools::preview::{Options, inspect, trace_with};
use septet_tools::{Job, Problem, limits};
use std::path::PathBuf;

/// Print what a sequence writes to the sound registers, as CSV
#[derive(clap::Args)]
#[command(after_help = "Examples:
  septet trace sound.sdat SEQ_TOWN --ticks 400
  septet trace town.smft --bank town.bnk --ticks 400")]
pub struct Arguments {
    /// A folder, an .sdat, a .sarc or a song
    input: PathBuf,
    /// The name or number of a sequence or effect [default: the first]
    #[arg(value_name = "SEQ")]
    name: Option<String>,
    /// The song's bank, as for `render`
    #[arg(long)]
    bank: Option<PathBuf>,
    /// How many ticks; a second has 192
    #[arg(long)]
    ticks: u32,
    #[command(flatten)]
    variables: Variables,
    #[command(flatten)]
    mac: MacArguments,
}

pub fn run(job: &Job, arguments: &Arguments) -> Outcome {
    let Arguments { input, name, bank, ticks, .. } = arguments;
    arguments.mac.apply_to(job);
    let Selection { archive, subject } =
        input::sound(job, input, name.as_deref(), bank.as_deref(), None)?;
    let mut options = Options::default();
    options.variables = arguments.variables.changes();
    let in_input = |problem: Problem| problem.in_file(input);
    let csv =
        job.attempt(trace_with(&archive, &subject, Ticks(*ticks), &options).map_err(in_input))?;

    // Some warnings, such as that the mix clips, need the sound itself.
    let seconds = f64::from(*ticks) * f64::from(TICK_CYCLES) / f64::from(BUS_HZ);
    options.settings.seconds = Some(seconds.min(limits::RENDER_SECONDS.into()));
    report_warnings(job, &job.attempt(inspect(&archive, &subject, &options).map_err(in_input))?);
    print(job, &csv)
}
