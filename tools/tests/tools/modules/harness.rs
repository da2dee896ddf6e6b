//! Short ways to build a module and to hear it.

use septet_tools::{Job, build_song};
use testkit::measure::Sound;
use testkit::modules::{Envelope, Instrument, Kind, Sample, Song};
use testkit::support::{done, listen};

/// The name says nothing of the format.
const NAME: &str = "music";

pub struct Built {
    pub sdat: Vec<u8>,
    pub messages: String,
}

#[track_caller]
pub fn build_in(job: &Job, module: &[u8]) -> Built {
    job.provide(NAME, module);
    Built {
        sdat: done(job, build_song(job, NAME.as_ref(), None, None)).sdat,
        messages: job.messages(),
    }
}

#[track_caller]
pub fn build(module: &[u8]) -> Built {
    build_in(&Job::new(), module)
}

/// The messages of a module that must be refused.
#[track_caller]
pub fn refusal(module: &[u8]) -> String {
    let job = Job::new();
    job.provide(NAME, module);
    assert!(septet_tools::import(&job, NAME.as_ref(), None).is_err(), "{}", job.messages());
    job.messages()
}

#[track_caller]
pub fn play(module: &[u8], seconds: f64) -> Sound {
    listen(&build(module).sdat, seconds)
}

/// A small module that uses as much of its format as it can, for damage to start from.
pub fn busy_module(kind: Kind) -> Vec<u8> {
    let patterns = match kind {
        Kind::Mod => "C-5 i1 448 | E-5 i2 901 / G-5 308 | E93 / E61 | A04 ; D-5 i2 ED2 | EF1",
        Kind::Xm => "C-5 i1 448 | E-5 i2 901 / G-5 wF1 | R83 / E61 | === ; D-5 i2 ED2 | L02",
        Kind::S3m => "C-5 i1 H48 | E-5 i2 O01 / G-5 G08 | Q83 / SB1 | ^^^ ; D-5 i2 SD2 | SF1",
        Kind::It => "C-5 i1 H48 | E-5 i2 O01 / G-5 Z40 | Q83 / SB1 | === ; D-5 i2 SD2 | S71",
    };
    let mut rich =
        Sample { looped: Some(200..300), vibrato: [2, 4, 8, 2], ..Sample::stairs(&[0.5], 320) };
    if kind != Kind::Mod {
        rich.sides.push(vec![900; 320]);
        rich.sustain_loop = Some(40..90);
        rich.is_16_bit = true;
        rich.is_ping_pong = true;
        rich.is_compressed = true;
    }
    let points = Envelope::through(&[(0, 30), (3, 10), (9, 0)]);
    let envelope = Envelope { sustain: Some([1, 1]), looped: Some([0, 2]), ..points };
    let shaped = Instrument {
        volume_envelope: envelope.clone(),
        pan_envelope: envelope.clone(),
        pitch_envelope: envelope,
        fade_out: 200,
        actions: [2, 1, 2],
        ..Instrument::of(1)
    };
    let samples = vec![Sample::tone(), rich];
    Song { samples, instruments: vec![Instrument::of(0), shaped], ..Song::new(kind, patterns) }
        .to_bytes()
}
