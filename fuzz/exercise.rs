//! Puts bytes through each parser and all that follows it. Errors are fine; panics and hangs are not.
//!
//! The fuzzer and the property tests share this file.

use septet::format::archive::{Directory, Kind};
use septet::{Key, Program, Ticks};
use septet_tools::preview::{Settings, Subject, render, trace};
use septet_tools::{Audio, Job, build_archive, build_bank, build_song, import, info, plot, rom};
use std::path::Path;

pub type Exercise = fn(&[u8]);

/// Each has its own samples to start from.
pub const ALL: [(&str, Exercise); 11] = [
    ("bank", bank),
    ("sequence", sequence),
    ("definition", definition),
    ("midi", midi),
    ("wave", wave),
    ("engine", engine),
    ("sdat", imported),
    ("mac", imported),
    ("soundfont", imported),
    ("effects", effects),
    ("elf", elf),
];

const BANK: &str =
    "@INSTLIST\n0 : PCM8, \"w\", , 127, 100, 100, 120\n1 : NOISE, , 127, 127, 127, DISABLE";
/// Texts are read from a folder that does not exist, so that only the provided files are found.
const FOLDER: &str = "(fuzz)";

fn job(bytes: &[u8]) -> Job {
    let wave =
        Audio::new(vec![(0..64).map(|it| (it * 900 % 7000) as f32).collect()], 8000.0, Some(9..64))
            .to_wav();
    let job = Job::new();
    for (name, bytes) in [
        ("in", bytes),
        ("w", &wave),
        ("b", BANK.as_bytes()),
        ("s", b"cn4 99, 9\nprg 1\ncn5 99, 9"),
        ("l", b"w"),
    ] {
        job.provide(file(name), bytes);
    }
    job
}

fn file(name: &str) -> std::path::PathBuf {
    Path::new(FOLDER).join(name)
}

fn song(job: &Job, song: &str, bank: &str) {
    build_song(job, &file(song), Some(&file(bank)), None)
        .into_iter()
        .for_each(|archive| play(&archive.sdat));
    drop(job.messages());
}

fn play(archive: &[u8]) {
    let numbers =
        |kind| Directory::of(archive).into_iter().flat_map(move |it| it.numbers(kind)).take(3);
    let names = numbers(Kind::Sequence).map(|it| it.to_string()).chain(["0:0".into(), "S".into()]);
    for subject in names.map(Subject::Named).chain([Subject::Note {
        bank: "0".into(),
        program: Program(0),
        key: Key::MIDDLE_C,
    }]) {
        _ = trace(archive, &subject, Ticks(60));
        _ = render(archive, &subject, &Settings { seconds: Some(0.05), reverb: None })
            .map(|it| plot::channels(&it, ""));
    }
}

fn bank(bytes: &[u8]) {
    song(&job(bytes), "s", "in");
}

fn sequence(bytes: &[u8]) {
    song(&job(bytes), "in", "b");
}

fn midi(bytes: &[u8]) {
    song(&job(&[b"MThd\0\0\0\x06", bytes.get(8..).unwrap_or(&[])].concat()), "in", "b");
}

fn archive(job: &Job, path: &Path) {
    build_archive(job, path, None).into_iter().for_each(|archive| play(&archive.sdat));
    drop(job.messages());
}

fn definition(bytes: &[u8]) {
    archive(&job(bytes), &file("in"));
}

fn effects(bytes: &[u8]) {
    let job = job(bytes);
    job.provide(
        file("a"),
        "@WAVEARC\nW : AUTO\n@BANK\nB : TEXT, \"b\", W\n@SEQARC\nE : TEXT, \"in\"",
    );
    archive(&job, &file("a"));
}

fn wave(bytes: &[u8]) {
    let job = job(bytes);
    job.provide(
        file("a"),
        "@INSTLIST\n0 : PCM8, \"in\", , 1, 1, 1, 1\n1 : SWAV, \"in\", , 1, 1, 1, 1",
    );
    _ = build_bank(&job, &file("a"));
}

fn engine(bytes: &[u8]) {
    play(bytes);
}

/// Whatever an import writes must be sources that can be read.
fn imported(bytes: &[u8]) {
    let job = job(bytes);
    if bytes.starts_with(b"S") {
        _ = info::describe(&job, &file("in")).map(|it| info::to_text(&it));
    }
    if let Ok(files) = import(&job, &file("in"), None) {
        files.into_iter().for_each(|(name, bytes)| job.provide(file("out").join(name), bytes));
        archive(&job, &file("out/sound.sarc"));
    }
}

fn elf(bytes: &[u8]) {
    _ = rom::Program::from_elf(bytes).map(|program| rom::Rom::new(program.clone(), program).pack());
}
