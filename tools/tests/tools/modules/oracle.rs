//! Holds a made-up module to `openmpt123`: its pitch, and the level of each side, all the way through.

use super::harness::play;
use testkit::measure::{Sound, cents};
use testkit::modules::{Kind, Song, openmpt};

/// At 40 BPM a frame lasts 62.5 ms, which is long enough to measure. A row is then 0.375 s.
const SLOW_BPM: u8 = 40;
const SECONDS: f64 = 3.0;
const WINDOW_SECONDS: f64 = 0.024;
/// More than the driver's tick, which is how far from a frame's start it may be heard.
const HOP_SECONDS: f64 = 0.008;
/// Quieter than this, the console's 10 bits decide the level.
const FLOOR_DECIBELS: f64 = -48.0;

/// How far the conversion may be from the judge.
#[derive(Clone, Copy)]
pub struct Tolerance {
    pub cents: f64,
    pub decibels: f64,
    /// Besides those, since steps far below a note's peak are larger.
    pub amplitude: f64,
}

impl Tolerance {
    /// Slides leave out steps under 5 cents and 1 dB, and trackers round their periods.
    pub const USUAL: Self = Self { cents: 9.0, decibels: 1.0, amplitude: 0.002 };
    const STEADY: Self = Self { cents: 2.0, decibels: 0.25, amplitude: 0.0 };
}

#[derive(Clone, Copy, Debug)]
struct Reading {
    levels: [f64; 2],
    hertz: Option<f64>,
}

impl Reading {
    fn of(sound: &Sound, hop: usize) -> Self {
        let start = hop as f64 * HOP_SECONDS;
        let window = sound.part(start, start + WINDOW_SECONDS);
        let levels = [0, 1].map(|side| window.side_level(side).max(FLOOR_DECIBELS));
        let is_heard = levels.iter().any(|&level| level > FLOOR_DECIBELS + 6.0);
        Self { levels, hertz: is_heard.then(|| window.pitch()) }
    }

    fn is_near(self, other: Self, tolerance: Tolerance) -> bool {
        // A side is judged against the louder one, or a step of pan would count for too much.
        let loudest = 10f64.powf(self.levels[0].max(self.levels[1]) / 20.0);
        let allowed = tolerance.amplitude + loudest * (10f64.powf(tolerance.decibels / 20.0) - 1.0);
        let amplitude = |reading: Self, side: usize| 10f64.powf(reading.levels[side] / 20.0);
        let is_level = |side| (amplitude(self, side) - amplitude(other, side)).abs() <= allowed;
        let is_in_tune = |(a, b)| cents(a, b).abs() <= tolerance.cents;
        is_level(0) && is_level(1) && self.hertz.zip(other.hertz).is_none_or(is_in_tune)
    }
}

/// A slow song of at most two channels.
pub fn slow(kind: Kind, patterns: &str) -> Song {
    let mut song = Song { bpm: SLOW_BPM, ..Song::new(kind, patterns) };
    if kind == Kind::Mod {
        let first = &mut song.patterns[0];
        let row_end = first.find('/').unwrap_or(first.len());
        let padding = "|".repeat(2 - first[..row_end].matches('|').count());
        first.insert_str(row_end, &format!("{padding} F{SLOW_BPM:02X}"));
    }
    song
}

/// Where the song does not sound as the judge plays it, wherever that is steady enough to tell.
pub fn differences(song: &Song, tolerance: Tolerance) -> Vec<String> {
    let bytes = song.to_bytes();
    let ours = play(&bytes, SECONDS + 0.1);
    let theirs = openmpt(&bytes, SECONDS + 0.1).unwrap();
    let hops = (SECONDS / HOP_SECONDS) as usize;
    let readings: Vec<_> = (0..hops).map(|hop| Reading::of(&theirs, hop)).collect();
    let mut differences = Vec::new();
    let mut heard = 0;
    for (before, around) in readings.windows(3).enumerate() {
        let wanted = around[1];
        if around.iter().all(|reading| wanted.is_near(*reading, Tolerance::STEADY)) {
            heard += usize::from(wanted.hertz.is_some());
            // At a frame's edge, either player may be the first to move.
            let is_near = |hop| wanted.is_near(Reading::of(&ours, hop), tolerance);
            if ![before + 1, before + 2, before].into_iter().any(is_near) {
                let found = Reading::of(&ours, before + 1);
                let seconds = (before + 1) as f64 * HOP_SECONDS;
                differences.push(format!("at {seconds:.3} s {found:.1?}, not {wanted:.1?}"));
            }
        }
    }
    assert!(heard >= 10, "too little of {:?} is heard", song.patterns);
    differences
}

/// Fails with the first differences of every case that has any.
#[track_caller]
pub fn assert_as_judged(cases: impl IntoIterator<Item = (&'static str, Song)>) {
    let mut report = String::new();
    for (name, song) in cases {
        let differences = differences(&song, Tolerance::USUAL);
        if !differences.is_empty() {
            report += &format!("{:?}, {name}: {} differences\n", song.kind, differences.len());
            for difference in differences.iter().step_by(3).take(3) {
                report += &format!("    {difference}\n");
            }
        }
    }
    assert!(report.is_empty(), "\n{report}");
}

/// The same for songs that need only patterns, in each of `kinds`.
#[track_caller]
pub fn assert_patterns(kinds: &[Kind], cases: &[(&'static str, &str)]) {
    let songs = |&kind| cases.iter().map(move |&(name, patterns)| (name, slow(kind, patterns)));
    assert_as_judged(kinds.iter().flat_map(songs));
}
