//! Puts bytes through each parser and all that follows it. Errors are fine; panics and hangs are not.
//!
//! The fuzzer and the tests of damaged input share this file.

use septet::format::archive::{Directory, Kind};
use septet::{Key, Program, Ticks};
use septet_tools::preview::{Settings, Subject, render, trace};
use septet_tools::{
    Archive, Audio, Failed, Job, build_archive, build_song, import, info, plot, rom,
};
use std::path::{Path, PathBuf};

/// How far an input got.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    Refused,
    /// It was read, and what was made of it is silent or is not sound.
    Accepted,
    Heard,
}

pub struct Target {
    /// Names its samples, its corpus and its folder of regressions.
    pub name: &'static str,
    pub exercise: fn(&[u8]) -> Outcome,
}

pub const TARGETS: &[Target] = &[
    Target { name: "bank", exercise: bank },
    Target { name: "sequence", exercise: sequence },
    Target { name: "effects", exercise: effects },
    Target { name: "definition", exercise: definition },
    Target { name: "midi", exercise: midi },
    Target { name: "wave", exercise: wave },
    Target { name: "engine", exercise: play },
    Target { name: "sdat", exercise: imported },
    Target { name: "mac", exercise: imported },
    Target { name: "soundfont", exercise: imported },
    Target { name: "sf3", exercise: imported },
    Target { name: "dls", exercise: imported },
    Target { name: "rmid", exercise: own_bank },
    Target { name: "mod", exercise: imported },
    Target { name: "s3m", exercise: imported },
    Target { name: "xm", exercise: imported },
    Target { name: "it", exercise: imported },
    Target { name: "elf", exercise: elf },
];

// The bytes under test are the file `input`. The others are sound, for it to name or to go with.
const INPUT: &str = "input";
const BANK: &str = "b";
const SEQUENCE: &str = "s";
const WAVE: &str = "w";
const WAVE_LIST: &str = "l";

/// Files are in a folder that does not exist, so that only those provided are found.
fn file(name: &str) -> PathBuf {
    Path::new("(fuzz)").join(name)
}

fn job_with_input(bytes: &[u8]) -> Job {
    let saw = (0..64).map(|index| (index * 900 % 7000) as f32).collect();
    let bank =
        "@INSTLIST\n0 : PCM8, \"w\", , 127, 100, 100, 120\n1 : NOISE, , 127, 127, 127, DISABLE";
    let job = Job::new();
    job.provide(file(INPUT), bytes);
    job.provide(file(BANK), bank);
    job.provide(file(SEQUENCE), "cn4 99, 9\nprg 1\ncn5 99, 9");
    job.provide(file(WAVE), Audio::new(vec![saw], 8000.0, Some(9..64)).to_wav());
    job.provide(file(WAVE_LIST), WAVE);
    job
}

/// Traces, renders and plots the start of an archive's first few sounds.
fn play(archive: &[u8]) -> Outcome {
    let mut subjects = Vec::new();
    if let Some(directory) = Directory::of(archive) {
        let sequences = directory.numbers(Kind::Sequence).take(3);
        subjects.extend(sequences.map(|number| Subject::Named(number.to_string())));
    }
    let first_effect = Subject::Named("0:0".into());
    let stream = Subject::Named("S".into());
    let note = Subject::Note { bank: "0".into(), program: Program(0), key: Key::MIDDLE_C };
    subjects.extend([first_effect, stream, note]);

    let settings = Settings { seconds: Some(0.1), reverb: None };
    let mut outcome = Outcome::Refused;
    for subject in subjects {
        drop(trace(archive, &subject, Ticks(60)));
        let Ok(rendering) = render(archive, &subject, &settings) else { continue };
        drop(plot::channels(&rendering, ""));
        let is_silent = rendering.frames.iter().all(|frame| *frame == [0, 0]);
        outcome = outcome.max(if is_silent { Outcome::Accepted } else { Outcome::Heard });
    }
    outcome
}

/// Plays what was built, and lays out the messages, which quote the input.
fn finish(job: &Job, built: Result<Archive, Failed>) -> Outcome {
    drop(job.messages());
    match built {
        Ok(archive) => play(&archive.sdat).max(Outcome::Accepted),
        Err(Failed) => Outcome::Refused,
    }
}

fn song(job: &Job, song: &str, bank: &str) -> Outcome {
    finish(job, build_song(job, &file(song), Some(&file(bank)), None))
}

fn archive(job: &Job, definition: &str) -> Outcome {
    finish(job, build_archive(job, &file(definition), None))
}

fn bank(bytes: &[u8]) -> Outcome {
    song(&job_with_input(bytes), SEQUENCE, INPUT)
}

fn sequence(bytes: &[u8]) -> Outcome {
    song(&job_with_input(bytes), INPUT, BANK)
}

/// The header's start is kept, so that the bytes are never taken for a text sequence.
fn midi(bytes: &[u8]) -> Outcome {
    let header = b"MThd\0\0\0\x06";
    sequence(&[header, bytes.get(header.len()..).unwrap_or_default()].concat())
}

fn own_bank(bytes: &[u8]) -> Outcome {
    let job = job_with_input(bytes);
    finish(&job, build_song(&job, &file(INPUT), None, None))
}

fn definition(bytes: &[u8]) -> Outcome {
    archive(&job_with_input(bytes), INPUT)
}

fn effects(bytes: &[u8]) -> Outcome {
    let job = job_with_input(bytes);
    let text = "@WAVEARC\nW : AUTO\n@BANK\nB : TEXT, \"b\", W\n@SEQARC\nE : TEXT, \"input\"";
    job.provide(file("effects.sarc"), text);
    archive(&job, "effects.sarc")
}

fn wave(bytes: &[u8]) -> Outcome {
    let job = job_with_input(bytes);
    let kind = if bytes.starts_with(b"SWAV") { "SWAV" } else { "PCM8" };
    job.provide(file(BANK), format!("@INSTLIST\n0 : {kind}, \"input\", , 127, 127, 127, 127"));
    song(&job, SEQUENCE, BANK)
}

/// Imports the bytes, and builds the sources that that writes.
fn imported(bytes: &[u8]) -> Outcome {
    let job = job_with_input(bytes);
    // `info` has readers of its own for the NITRO files, whose tags all start so.
    if bytes.starts_with(b"S")
        && let Ok(description) = info::describe(&job, &file(INPUT))
    {
        drop(info::to_text(&description));
    }
    let Ok(sources) = import(&job, &file(INPUT), None) else { return Outcome::Refused };
    for (name, bytes) in sources {
        job.provide(file("out").join(name), bytes);
    }
    archive(&job, "out/sound.sarc")
}

fn elf(bytes: &[u8]) -> Outcome {
    let Ok(program) = rom::Program::from_elf(bytes) else { return Outcome::Refused };
    const WORK_RAM: u32 = 0x037F_8000;
    let arm7 = rom::Program { image: vec![0; 4], address: WORK_RAM, entry: WORK_RAM };
    match rom::Rom::new(program, arm7).pack() {
        Ok(_) => Outcome::Accepted,
        Err(_) => Outcome::Refused,
    }
}
