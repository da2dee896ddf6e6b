//! Fixtures, and short ways to build and listen.

use crate::measure::Sound;
use septet::Ticks;
use septet_tools::{Audio, Files, Job, preview};
use std::f64::consts::TAU;
use std::path::{Path, PathBuf};
use std::process::Output;

pub const TICK: f64 = septet::TICK_CYCLES as f64 / septet::BUS_HZ as f64;
pub const GATE: &str = "127, 127, 127, 127";
pub const CODINGS: [&str; 3] = ["PCM8", "PCM16", "ADPCM"];

/// Files that exist only for a job.
pub type Sources<'a> = [(&'a str, &'a [u8])];

pub fn job(sources: &Sources) -> Job {
    let job = Job::new();
    job.provide("sine.wav", sine(440.0, 22000.0, 1000, Some(500..1000)).to_wav());
    job.provide("blip.wav", sine(440.0, 22000.0, 4400, None).to_wav());
    sources.iter().for_each(|(name, bytes)| job.provide(name, *bytes));
    job
}

pub fn sine(hertz: f64, rate: f64, frames: usize, looped: Option<std::ops::Range<usize>>) -> Audio {
    let mut audio =
        crate::signal::synthesise(rate, frames, |time| 0.5 * (TAU * hertz * time).sin());
    audio.looped = looped;
    audio
}

#[track_caller]
pub fn done<T>(job: &Job, result: Result<T, septet_tools::Failed>) -> T {
    result.unwrap_or_else(|_| panic!("{}", job.messages()))
}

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

/// The archive of a song, and the messages. In a text sequence, `/` also ends a line.
#[track_caller]
pub fn song_with(bank: &str, song: &[u8], sources: &Sources) -> (Vec<u8>, String) {
    let job = job(sources);
    job.provide("test.bnk", bank);
    job.provide(
        "song",
        str::from_utf8(song)
            .ok()
            .filter(|it| !it.contains('\0'))
            .map_or(song.into(), |text| text.replace(" / ", "\n").into_bytes()),
    );
    (
        done(
            &job,
            septet_tools::build_song(&job, "song".as_ref(), Some("test.bnk".as_ref()), None),
        )
        .sdat,
        job.messages(),
    )
}

#[track_caller]
pub fn song(bank: &str, sequence: &str) -> Vec<u8> {
    song_with(bank, sequence.as_bytes(), &[]).0
}

/// Imports a file and builds the result.
#[track_caller]
pub fn imported(job: &Job, file: &Path, bank: Option<&Path>) -> Vec<u8> {
    done(job, septet_tools::import(job, file, bank))
        .into_iter()
        .for_each(|(name, bytes)| job.provide(Path::new("out").join(name), bytes));
    done(job, septet_tools::build_archive(job, "out/sound.sarc".as_ref(), None)).sdat
}

pub fn render(archive: &[u8], name: &str, seconds: Option<f64>) -> preview::Rendering {
    preview::render(archive, &name.into(), &preview::Settings { seconds, reverb: None }).unwrap()
}

pub fn listen(archive: &[u8], seconds: f64) -> Sound {
    render(archive, "0", Some(seconds)).into()
}

pub fn trace(archive: &[u8], name: &str, ticks: u32) -> String {
    preview::trace(archive, &name.into(), Ticks(ticks)).unwrap()
}

#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub tick: u32,
    pub channel: u32,
    pub event: String,
    pub source: String,
    /// Of full scale.
    pub gain: f64,
    pub pan: u32,
    pub period: u32,
}

/// The trace of sequence 0.
pub fn rows(archive: &[u8], ticks: u32) -> Vec<Row> {
    let row = |line: &str| {
        let fields: Vec<_> = line.split(',').collect();
        let number = |index: usize| fields[index].parse::<u32>().unwrap_or(0);
        let gain = f64::from(number(4)) / 127.0 / f64::from(number(5).max(1));
        Row {
            tick: number(0),
            channel: number(1),
            event: fields[2].into(),
            source: fields[3].into(),
            gain,
            pan: number(6),
            period: number(7),
        }
    };
    trace(archive, "0", ticks).lines().skip(1).map(row).collect()
}

pub fn events(archive: &[u8], ticks: u32, event: &str) -> Vec<Row> {
    rows(archive, ticks).into_iter().filter(|row| row.event == event).collect()
}

#[track_caller]
pub fn assert_near(measured: f64, wanted: f64, tolerance: f64) {
    assert!(
        (measured - wanted).abs() <= tolerance,
        "{measured} is not within {tolerance} of {wanted}"
    );
}

#[track_caller]
pub fn assert_has(text: &str, wanted: &str) {
    assert!(text.contains(wanted), "`{wanted}` is not in:\n{text}");
}

/// A format 1 MIDI file with 48 ticks a beat, from each track's times and messages.
pub fn midi(tracks: &[&[(u32, &[u8])]]) -> Vec<u8> {
    let mut file = [b"MThd\0\0\0\x06\0\x01\0", &[tracks.len() as u8, 0, 48][..]].concat();
    for events in tracks {
        let (mut body, mut now) = (Vec::new(), 0);
        for &(tick, message) in *events {
            let delta = tick - std::mem::replace(&mut now, tick);
            body.extend(
                [14, 7]
                    .iter()
                    .filter(|&&shift| delta >> shift != 0)
                    .map(|shift| (delta >> shift) as u8 | 0x80),
            );
            body.extend([&[delta as u8 & 0x7F], message].concat());
        }
        body.extend([0, 0xFF, 0x2F, 0]);
        file.extend([b"MTrk", &(body.len() as u32).to_be_bytes(), &body[..]].concat());
    }
    file
}

/// A folder to run the `septet` command in.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new(sources: &Sources) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("sine.wav", &sine(440.0, 22000.0, 1000, Some(500..1000)).to_wav());
        sources.iter().for_each(|(name, bytes)| folder.write(name, bytes));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: &[u8]) {
        septet_tools::write_files(&[(self.path(name), bytes.into())]).unwrap();
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    /// Any program, which must succeed.
    #[track_caller]
    pub fn run(&self, program: impl AsRef<std::ffi::OsStr>, arguments: &str) -> String {
        crate::output(crate::command(program, arguments).current_dir(self.path(""))).unwrap()
    }

    /// What the command prints, its messages last. It must end with `status`.
    #[track_caller]
    pub fn septet(&self, arguments: &str, status: i32) -> String {
        let Output { status: found, stdout, stderr } = crate::command(septet_command(), arguments)
            .current_dir(self.path(""))
            .output()
            .unwrap();
        let printed = String::from_utf8([stdout, stderr].concat()).unwrap();
        assert_eq!(found.code(), Some(status), "septet {arguments}: {printed}");
        printed
    }

    /// Runs a part of `ndspy_check.py`.
    #[track_caller]
    pub fn ndspy(&self, arguments: &str) -> serde_json::Value {
        self.write("check.py", include_bytes!("../ndspy_check.py"));
        serde_json::from_str(
            &self.run(crate::install::python().unwrap(), &format!("check.py {arguments}")),
        )
        .unwrap()
    }
}

pub fn septet_command() -> PathBuf {
    // A test program is in `deps`, one folder below the command.
    let test_program = std::env::current_exe().unwrap();
    let folder = test_program.ancestors().nth(2).unwrap();
    folder.join(format!("septet{}", std::env::consts::EXE_SUFFIX))
}

pub fn data(name: &str) -> Vec<u8> {
    std::fs::read(crate::path("driver/tests/data").join(name)).unwrap()
}
