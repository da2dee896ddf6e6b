//! Short ways to build from sources in memory. Each panics with the messages if that fails.

use crate::signal::sine;
use septet_tools::{Failed, Files, Job};
use std::path::Path;

/// An envelope that is fully on while its note is held, and then off.
pub const GATE: &str = "127, 127, 127, 127";
pub const CODINGS: [&str; 3] = ["PCM8", "PCM16", "ADPCM"];

/// The names and contents of files.
pub type Sources<'a> = [(&'a str, &'a [u8])];

/// `sine.wav`: 440 Hz, looped.
pub(super) fn looped_sine() -> Vec<u8> {
    sine(440.0, 22000.0, 1000, Some(500..1000)).to_wav()
}

/// A job that has `sources`, `sine.wav`, and `blip.wav`, which is 440 Hz for 0.2 s.
pub fn job(sources: &Sources) -> Job {
    let job = Job::new();
    job.provide("sine.wav", looped_sine());
    job.provide("blip.wav", sine(440.0, 22000.0, 4400, None).to_wav());
    for (name, bytes) in sources {
        job.provide(name, *bytes);
    }
    job
}

#[track_caller]
pub fn done<T>(job: &Job, result: Result<T, Failed>) -> T {
    match result {
        Ok(value) => value,
        Err(Failed) => panic!("{}", job.messages()),
    }
}

/// The archive that the text of a `.sarc` defines.
#[track_caller]
pub fn archive(definition: &str, sources: &Sources) -> Vec<u8> {
    let job = job(sources);
    job.provide("test.sarc", definition);
    done(&job, septet_tools::build_archive(&job, "test.sarc".as_ref(), None)).sdat
}

/// The archive that a `.sarc` on disk defines.
#[track_caller]
pub fn archive_at(definition: &Path) -> Vec<u8> {
    let job = Job::new();
    done(&job, septet_tools::build_archive(&job, definition, None)).sdat
}

/// The files of a bank: its `.sbnk`, its `.spdl`, and each `.swar`.
#[track_caller]
pub fn bank(text: &str, sources: &Sources) -> Files {
    let job = job(sources);
    job.provide("test.bnk", text);
    done(&job, septet_tools::build_bank(&job, "test.bnk".as_ref()))
}

/// The messages of a bank that must fail.
#[track_caller]
pub fn bank_errors(text: &str, sources: &Sources) -> String {
    let job = job(sources);
    job.provide("test.bnk", text);
    assert!(septet_tools::build_bank(&job, "test.bnk".as_ref()).is_err(), "this built: {text}");
    job.messages()
}

/// The archive of a song, and the messages. In a text sequence, ` / ` also ends a line.
#[track_caller]
pub fn song_with(bank: &str, song: &[u8], sources: &Sources) -> (Vec<u8>, String) {
    let job = job(sources);
    job.provide("test.bnk", bank);
    match str::from_utf8(song) {
        Ok(text) if !text.contains('\0') => job.provide("song", text.replace(" / ", "\n")),
        _ => job.provide("song", song),
    }
    let built = septet_tools::build_song(&job, "song".as_ref(), Some("test.bnk".as_ref()), None);
    (done(&job, built).sdat, job.messages())
}

#[track_caller]
pub fn song(bank: &str, sequence: &str) -> Vec<u8> {
    let (archive, _) = song_with(bank, sequence.as_bytes(), &[]);
    archive
}

/// Imports a file and builds the result.
#[track_caller]
pub fn imported(job: &Job, file: &Path, bank: Option<&Path>) -> Vec<u8> {
    for (name, bytes) in done(job, septet_tools::import(job, file, bank)) {
        job.provide(Path::new("out").join(name), bytes);
    }
    done(job, septet_tools::build_archive(job, "out/sound.sarc".as_ref(), None)).sdat
}
