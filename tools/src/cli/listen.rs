//! From the arguments of `render` and `play` to sound.

use crate::arguments::{Audition, Performance};
use crate::{has_extension, misuse};
use septet::format::archive::{Directory, Kind};
use septet::{BUS_HZ, Key, Program, TICK_CYCLES};
use septet_tools::preview::{Rendering, Settings, Subject, render};
use septet_tools::{
    Budget, Failed, Job, Problem, Severity, build_archive, build_program, build_song,
};
use std::path::Path;

/// The archive that `path` is or defines, if it does either.
pub fn archive(job: &Job, path: &Path, budget: Option<Budget>) -> Result<Option<Vec<u8>>, Failed> {
    if has_extension(path, "sarc") {
        return Ok(Some(build_archive(job, path, budget)?.sdat));
    }
    let archive = Some(job.attempt(job.read(path))?)
        .filter(|bytes| bytes.starts_with(b"SDAT") || has_extension(path, "sdat"));
    if archive.is_some() && budget.is_some() {
        misuse("--budget goes with sources, not with an archive that is already built");
    }
    Ok(archive)
}

pub fn title(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into()
}

fn first(archive: &[u8], kind: Kind) -> String {
    Directory::of(archive)
        .and_then(|directory| directory.numbers(kind).next())
        .unwrap_or(0)
        .to_string()
}

pub struct Instrument {
    pub archive: Vec<u8>,
    pub bank: String,
    pub program: Program,
}

/// With `whole`, every key of the program is built.
pub fn audition(
    job: &Job,
    input: &Path,
    bank: Option<String>,
    note: &Audition,
    whole: bool,
    budget: Option<Budget>,
) -> Result<Instrument, Failed> {
    let program = note.program.as_deref().unwrap_or("0");
    let Some(archive) = archive(job, input, budget)? else {
        let (archive, program) = build_program(
            job,
            input,
            program,
            (!whole).then(|| note.key.unwrap_or(Key::MIDDLE_C)),
            budget,
        )?;
        return Ok(Instrument { archive: archive.sdat, bank: "0".into(), program });
    };
    let number = program.parse().unwrap_or_else(|_| {
        misuse("an archive has no labels for programs, so --program takes a number")
    });
    Ok(Instrument {
        bank: bank.unwrap_or_else(|| first(&archive, Kind::Bank)),
        archive,
        program: Program(number),
    })
}

/// The sound and a title for it. What the listener should know is reported.
pub fn perform(job: &Job, arguments: &Performance) -> Result<(Rendering, String), Failed> {
    let Performance { input, name, bank, seconds, reverb, budget, audition: note } = arguments;
    let settings = Settings { seconds: *seconds, reverb: *reverb };
    job.attempt(settings.check())?;
    let (archive, subject) = if note.program.is_some() {
        if bank.is_some() {
            misuse("with --program, give the bank as the input and leave out --bank");
        }
        let Instrument { archive, bank, program } =
            audition(job, input, name.clone(), note, false, *budget)?;
        (archive, Subject::Note { bank, program, key: note.key.unwrap_or(Key::MIDDLE_C) })
    } else if has_extension(input, "bnk") {
        misuse("a bank plays nothing by itself: add --program, or give a song and --bank");
    } else if let Some(archive) = archive(job, input, *budget)? {
        if bank.is_some() {
            misuse("--bank goes with a song, not with an archive");
        }
        let name = name.clone().unwrap_or_else(|| first(&archive, Kind::Sequence));
        (archive, Subject::Named(name))
    } else {
        (
            build_song(job, input, bank.as_deref(), *budget)?.sdat,
            name.as_deref().unwrap_or("SONG").into(),
        )
    };
    let rendering = job
        .attempt(render(&archive, &subject, &settings).map_err(|problem| problem.in_file(input)))?;
    let warn = |problem: Problem| job.report(problem.with_severity(Severity::Warning));
    for (tick, fault) in &rendering.faults {
        warn(
            format!(
                "at {:.2} s: {fault}",
                f64::from(tick.0) * f64::from(TICK_CYCLES) / f64::from(BUS_HZ)
            )
            .into(),
        );
    }
    if rendering.peak > 1.0 {
        warn(
            Problem::new(format!(
                "the mix clips by {:.1} dB, as it will on the console",
                20.0 * rendering.peak.log10()
            ))
            .help("lower its volume"),
        );
    }
    if rendering.gave_up {
        warn(
            Problem::new("the song neither ends nor loops, so it is faded after 20 minutes")
                .help("set a length with --seconds"),
        );
    }
    if matches!(subject, Subject::Note { .. }) && rendering.notes.is_empty() {
        return job.attempt(Err(Problem::new("has nothing for that program at that key")
            .in_file(input)
            .help("`septet info --plot` shows its zones")));
    }
    Ok((rendering, name.clone().unwrap_or_else(|| title(input))))
}
