//! Tracker modules: what one costs the ARM7, and how Debian's 52 come out.

use super::figures::Figures;
use super::stopwatch::Timing;
use crate::emulator::Emulator;
use crate::{install, say};
use anyhow::{Context, Result};
use septet::format::archive::{Directory, Kind};
use septet_tools::{Job, build_song, preview};
use std::ops::Range;
use std::path::Path;
use std::time::Instant;
use testkit::measure::Sound;
use testkit::modules::{openmpt, similarity};

/// A song with envelopes and new-note actions, which wants more voices than it is given.
const TIMED_MODULE: &str = "pingus-7.it";
const TIMED_VOICES: u8 = 13;
/// The first 40 seconds, once the start is over.
const WINDOW: Range<usize> = 96..7680;
const TIMED_SECONDS: f64 = 43.0;
const COMPARED_SECONDS: f64 = 28.0;
/// `openmpt123` inverts one side of these, so they cancel in the mono that is compared.
const SURROUND_MODULES: [&str; 2] = ["rough_journey.it", "success_2.it"];

fn build(job: &Job, path: &Path) -> Result<Vec<u8>> {
    Ok(build_song(job, path, None, None).ok().with_context(|| job.messages())?.sdat)
}

pub fn cycles(figures: &mut Figures) -> Result<()> {
    let paths = install::modules()?;
    let path =
        paths.iter().find(|path| path.ends_with(TIMED_MODULE)).context("a module is missing")?;
    let job = Job::new();
    job.set_voices(TIMED_VOICES);
    let timing = Timing::of(Emulator::DeSmuMe, &build(&job, path)?, "sequence 0", TIMED_SECONDS)?;
    figures.set("cycles.MODULE", timing.cycles(WINDOW)?);
    Ok(())
}

/// How one module came out.
#[derive(Debug)]
struct Outcome {
    /// `None` for surround.
    similarity: Option<f64>,
    /// Of the whole song, with two passes of its loop.
    peak: f64,
    sequence_bytes: usize,
    archive_bytes: usize,
    module_bytes: usize,
    build_seconds: f64,
}

impl Outcome {
    fn of(path: &Path) -> Result<Self> {
        let module = std::fs::read(path)?;
        let started = Instant::now();
        let archive = build(&Job::new(), path)?;
        let build_seconds = started.elapsed().as_secs_f64();
        let sequence =
            Directory::of(&archive).and_then(|directory| directory.file(Kind::Sequence, 0));
        let sequence = sequence.and_then(|extent| extent.of(&archive)).context("no sequence")?;

        let peak = preview::render(&archive, &"SONG".into(), &Default::default())?.peak;
        let settings = preview::Settings { seconds: Some(COMPARED_SECONDS), reverb: None };
        let ours = Sound::from(preview::render(&archive, &"SONG".into(), &settings)?);
        let similarity = similarity(&ours, &openmpt(&module, COMPARED_SECONDS)?);
        let is_surround = SURROUND_MODULES.iter().any(|name| path.ends_with(name));
        Ok(Self {
            similarity: (!is_surround).then_some(similarity),
            peak,
            sequence_bytes: sequence.len(),
            archive_bytes: archive.len(),
            module_bytes: module.len(),
            build_seconds,
        })
    }
}

/// The value that `share` of the others are below, to three decimal places.
fn quantile(values: impl Iterator<Item = f64>, share: f64) -> f64 {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f64::total_cmp);
    let place = share * (values.len() - 1) as f64;
    let below = values[place.floor() as usize];
    let value = below + place.fract() * (values[place.ceil() as usize] - below);
    (value * 1000.0).round() / 1000.0
}

pub fn corpus(figures: &mut Figures) -> Result<()> {
    let mut outcomes = Vec::new();
    for path in install::modules()? {
        let outcome = Outcome::of(&path).with_context(|| path.display().to_string())?;
        say(&format!("{}: {outcome:.3?}", path.file_name().unwrap_or_default().display()));
        outcomes.push(outcome);
    }
    let all = || outcomes.iter();
    for (name, share) in [("median", 0.5), ("nine_in_ten", 0.1), ("worst", 0.0)] {
        let similarities = all().filter_map(|outcome| outcome.similarity);
        figures.set(&format!("modules.similarity.{name}"), quantile(similarities, share));
    }
    for (name, share) in [("median", 0.5), ("most", 1.0)] {
        let sizes = all().map(|outcome| outcome.sequence_bytes as f64);
        figures.set(&format!("modules.sequence_bytes.{name}"), quantile(sizes, share));
        let seconds = all().map(|outcome| outcome.build_seconds);
        figures.set(&format!("modules.build_seconds.{name}"), quantile(seconds, share));
        figures.set(
            &format!("modules.peak.{name}"),
            quantile(all().map(|outcome| outcome.peak), share),
        );
    }
    figures
        .set("modules.bytes.archives", all().map(|outcome| outcome.archive_bytes).sum::<usize>());
    figures.set("modules.bytes.modules", all().map(|outcome| outcome.module_bytes).sum::<usize>());
    Ok(())
}
