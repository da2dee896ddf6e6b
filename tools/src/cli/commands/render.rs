//! `septet render`.

use crate::performance::Performance;
use crate::save::save;
use crate::terminal::Outcome;
use septet_tools::{Files, Job, plot};
use std::path::PathBuf;

/// Play a song into a WAV file, with the console's own engine
#[derive(clap::Args)]
#[command(after_help = "Examples:
  septet render sound.sdat SEQ_TOWN -o town.wav
  septet render song.mid --bank town.bnk -o song.wav --plot song.svg
  septet render town.bnk --program 4 --key an3 -o note.wav")]
pub struct Arguments {
    #[command(flatten)]
    performance: Performance,
    /// The WAV file
    #[arg(short, long, required_unless_present = "plot")]
    output: Option<PathBuf>,
    /// Draw the voices over time, marking stolen, dropped and unfiltered notes
    #[arg(long, value_name = "OUT.svg")]
    plot: Option<PathBuf>,
}

pub fn run(job: &Job, arguments: &Arguments) -> Outcome {
    let rendering = arguments.performance.render(job)?;
    let mut files = Files::new();
    if let Some(path) = &arguments.output {
        files.push((path.clone(), rendering.to_wav()));
    }
    if let Some(path) = &arguments.plot {
        let svg = plot::channels(&rendering, &arguments.performance.title());
        files.push((path.clone(), svg.into_bytes()));
    }
    save(job, &files)
}
