//! `septet play`.

use crate::performance::Performance;
use crate::speaker::{Playback, Speaker};
use crate::terminal::{Outcome, Stop, with_job};
use septet_tools::Job;
use septet_tools::preview::Rendering;
use std::path::{Path, PathBuf};
use std::thread::sleep;
use std::time::{Duration, SystemTime};

/// Editors save in many ways, and looking at the files themselves catches them all.
const POLL: Duration = Duration::from_millis(100);

/// Play a song on the sound device
#[derive(clap::Args)]
#[command(after_help = "Example:
  septet play song.mid --bank town.bnk --watch")]
pub struct Arguments {
    #[command(flatten)]
    performance: Performance,
    /// Build and start again whenever a source is saved
    #[arg(long)]
    watch: bool,
}

pub fn run(job: &Job, Arguments { performance, watch }: &Arguments) -> Outcome {
    let speaker = job.attempt(Speaker::open())?;
    let start = |rendering: Rendering| {
        eprintln!("playing {}, {:.1} s", performance.title(), rendering.seconds());
        job.attempt(speaker.play(rendering.frames))
    };
    if !watch {
        let playback = start(Take::of(performance).rendering?)?;
        return wait_for_end(job, &playback);
    }
    loop {
        let take = Take::of(performance);
        let playback = match take.rendering {
            Ok(rendering) => Some(start(rendering)?),
            // The messages have been shown, and the next save may mend it.
            Err(Stop::BadInput) => None,
            Err(bad_usage) => return Err(bad_usage),
        };
        while !take.sources.have_changed() {
            if let Some(playback) = &playback {
                job.attempt(playback.is_over())?;
            }
            sleep(POLL);
        }
        // An editor may still be writing.
        sleep(POLL);
    }
}

fn wait_for_end(job: &Job, playback: &Playback) -> Outcome {
    while !job.attempt(playback.is_over())? {
        sleep(POLL);
    }
    // The device's own buffer has yet to drain.
    sleep(POLL);
    Ok(())
}

/// One build of the input, whose messages are shown before it plays.
struct Take {
    rendering: Outcome<Rendering>,
    sources: Sources,
}

impl Take {
    fn of(performance: &Performance) -> Self {
        let began = SystemTime::now();
        with_job(|job| {
            let rendering = performance.render(job);
            Self { rendering, sources: Sources::watch(job.inputs(), began) }
        })
    }
}

/// The files that a build read, as they were when it ended.
struct Sources {
    paths: Vec<PathBuf>,
    stamps: Vec<Option<Stamp>>,
    saved_during_build: bool,
}

#[derive(PartialEq)]
struct Stamp {
    modified: SystemTime,
    bytes: u64,
}

impl Stamp {
    fn of(path: &Path) -> Option<Self> {
        let metadata = path.metadata().ok()?;
        Some(Self { modified: metadata.modified().ok()?, bytes: metadata.len() })
    }
}

impl Sources {
    fn watch(paths: Vec<PathBuf>, build_began: SystemTime) -> Self {
        let stamps: Vec<_> = paths.iter().map(|path| Stamp::of(path)).collect();
        let build = build_began..SystemTime::now();
        let saved_during_build =
            stamps.iter().flatten().any(|stamp| build.contains(&stamp.modified));
        Self { paths, stamps, saved_during_build }
    }

    fn have_changed(&self) -> bool {
        let mut files = self.paths.iter().zip(&self.stamps);
        self.saved_during_build || files.any(|(path, stamp)| Stamp::of(path) != *stamp)
    }
}
