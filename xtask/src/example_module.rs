//! Writes "Tidepool", the XM that the `module` example plays.
//!
//! Order 0 is an introduction, and orders 1 to 4 loop. Order 5 is a hidden song for the game to
//! jump to. Each pattern sends a cue as it starts.

use crate::path;
use anyhow::Result;
use septet_tools::write_files;
use std::f64::consts::TAU;
use testkit::modules::{Envelope, Instrument, Kind, Sample, Song};
use testkit::signal::noise;

const ROWS: usize = 32;
const RATE: f64 = 8363.0;
/// Samples in a cycle, which puts `C-5` at middle C.
const CYCLE: usize = 32;

/// An endless wave whose harmonics have these levels.
fn chip(name: &str, harmonics: &[f64], volume: u8, pan: u8) -> Sample {
    let value = |index: usize| {
        let phase = TAU * index as f64 / CYCLE as f64;
        (1..).zip(harmonics).map(|(number, level)| level * (f64::from(number) * phase).sin()).sum()
    };
    let sample = Sample::new((0..CYCLE).map(value));
    Sample { name: name.into(), looped: Some(0..CYCLE), volume, pan: Some(pan), ..sample }
}

/// A sound that dies away over `len` samples.
fn drum(name: &str, len: usize, volume: u8, mut wave: impl FnMut(f64) -> f64) -> Sample {
    let value =
        |index: usize| wave(index as f64 / RATE) * (1.0 - index as f64 / len as f64).powi(2);
    Sample { name: name.into(), volume, ..Sample::new((0..len).map(value)) }
}

fn samples() -> Vec<Sample> {
    let mut hiss = noise(1);
    vec![
        chip("lead", &[0.7, 0.0, 0.2, 0.0, 0.1], 44, 112),
        chip("bass", &[0.7, 0.25, 0.1], 56, 128),
        chip("chord", &[0.5, 0.25, 0.16, 0.12], 22, 72),
        drum("kick", 1400, 60, |time| (TAU * (50.0 * time - 3.0 * (-35.0 * time).exp())).sin()),
        drum("snare", 1200, 40, |time| 0.7 * hiss() + 0.3 * (TAU * 190.0 * time).sin()),
    ]
}

fn instruments() -> Vec<Instrument> {
    let shaped = |sample, points: &[(u16, i8)], sustain| {
        let volume_envelope = Envelope { sustain, ..Envelope::through(points) };
        Instrument { volume_envelope, ..Instrument::of(sample) }
    };
    vec![
        shaped(0, &[(0, 40), (2, 64), (12, 44), (30, 0)], Some([2, 2])),
        shaped(1, &[(0, 64), (10, 36), (24, 0)], None),
        shaped(2, &[(0, 64), (22, 12)], None),
        Instrument::of(3),
        Instrument::of(4),
    ]
}

/// Half a pattern's harmony: a root, and the arpeggio of its chord.
type Chord = (&'static str, &'static str);
const A_MINOR: Chord = ("A-", "037");
const C_MAJOR: Chord = ("C-", "047");
const D_MINOR: Chord = ("D-", "037");
const E_MAJOR: Chord = ("E-", "047");
const F_MAJOR: Chord = ("F-", "047");
const G_MAJOR: Chord = ("G-", "047");

struct Part {
    chords: [Chord; 2],
    /// A word for every two rows: a note, `.` to hold it with vibrato, or `===`.
    tune: &'static str,
    /// A letter a row, over and over: `k` is the kick, `s` the snare and `h` a hat.
    drums: &'static str,
    /// Commands for the first row and the last.
    commands: [&'static str; 2],
}

const BEAT: &str = "k.h.s.hkk.h.s.h.";
const PARTS: [Part; 6] = [
    Part { chords: [A_MINOR, E_MAJOR], tune: "", drums: "k.h...h.", commands: ["EF0", ""] },
    Part {
        chords: [A_MINOR, F_MAJOR],
        tune: "E-6 . . A-5 C-6 . B-5 C-6 A-5 . . . F-5 A-5 C-6 D-6",
        drums: BEAT,
        commands: ["EF1", ""],
    },
    Part {
        chords: [C_MAJOR, G_MAJOR],
        tune: "E-6 . G-6 . E-6 D-6 C-6 E-6 D-6 . . . B-5 . === .",
        drums: BEAT,
        commands: ["EF2", ""],
    },
    Part {
        chords: [D_MINOR, A_MINOR],
        tune: "F-6 . . D-6 A-5 . D-6 F-6 E-6 . C-6 . A-5 . B-5 C-6",
        drums: BEAT,
        commands: ["EF3", ""],
    },
    Part {
        chords: [F_MAJOR, E_MAJOR],
        tune: "D-6 . C-6 . A-5 . C-6 . B-5 . . . G#5 . B-5 D-6",
        drums: BEAT,
        commands: ["EF4", "B01"],
    },
    Part {
        chords: [D_MINOR, E_MAJOR],
        tune: "D-6 F-6 A-6 F-6 D-6 F-6 A#6 A-6 G#6 E-6 B-5 E-6 G#6 . F-6 E-6",
        drums: "k.shk.ss",
        commands: ["EF5 | F04", "B05"],
    },
];

impl Part {
    fn lead(&self, row: usize, settings: &str) -> String {
        match self.tune.split_whitespace().nth(row / 2) {
            None => String::new(),
            Some(".") => "463".into(),
            Some(_) if row % 2 == 1 => String::new(),
            Some("===") => "===".into(),
            Some(note) => format!("{note} i1 {settings}"),
        }
    }

    fn row(&self, row: usize) -> String {
        const ECHO_ROWS: usize = 3;
        let (root, arpeggio) = self.chords[2 * row / ROWS];
        let echo = row.checked_sub(ECHO_ROWS).map(|row| self.lead(row, "v14 8E0"));
        let bass = match row % 8 {
            0 | 3 => format!("{root}3 i2"),
            6 => format!("{root}4 i2 v40"),
            _ => String::new(),
        };
        let chord = if row % 4 == 2 { format!("{root}5 i3 {arpeggio}") } else { arpeggio.into() };
        let drum = match self.drums.as_bytes()[row % self.drums.len()] {
            b'k' => "C-5 i4",
            b's' => "C-5 i5",
            b'h' => "C-7 i5 v12 8A0",
            _ => "",
        };
        let command = match row {
            0 => self.commands[0],
            _ if row + 1 == ROWS => self.commands[1],
            _ => "",
        };
        let lead = self.lead(row, "");
        format!("{lead} | {} | {bass} | {chord} | {drum} | {command}", echo.unwrap_or_default())
    }

    fn pattern(&self) -> String {
        (0..ROWS).map(|row| self.row(row)).collect::<Vec<_>>().join("/")
    }
}

pub fn write() -> Result<()> {
    let patterns = PARTS.each_ref().map(Part::pattern).join(";");
    let song = Song {
        title: "Tidepool".into(),
        samples: samples(),
        instruments: instruments(),
        ..Song::new(Kind::Xm, &patterns)
    };
    Ok(write_files(&[(path("examples/module/tidepool.xm"), song.to_bytes())])?)
}
