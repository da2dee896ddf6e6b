//! One instrument and a few notes, and ways to read their trace.

use std::f64::consts::TAU;
use testkit::measure::{Sound, cents};
use testkit::signal::synthesise;
use testkit::support::{Row, TICK, events, listen, rows, sine, song_with};

/// The zone of an instrument that names none.
pub const ZONE: &str = "ZONE 0, 127 : PCM16, \"sine.wav\", an4";
/// A zone for `an4` alone, with twelve equal harmonics.
pub const BRIGHT_ZONE: &str = "ZONE 69 : PCM16, \"bright.wav\"";
/// The period at which the waves sound as recorded.
const RECORDED_PERIOD: f64 = 762.0;

fn bright_wave() -> Vec<u8> {
    let harmonic = |number: i32, time: f64| (TAU * 440.0 * f64::from(number) * time).sin() / 14.0;
    let mut wave = synthesise(22000.0, 1000, |time| (1..=12).map(|n| harmonic(n, time)).sum());
    wave.looped = Some(500..1000);
    wave.to_wav()
}

/// The text of a bank whose program 0 is the instrument of `lines`, in which `/` also ends a line.
pub fn bank_text(lines: &str) -> String {
    let zone = if lines.contains("ZONE") { "" } else { ZONE };
    let lines = lines.replace(" / ", "\n");
    format!("@INSTLIST\n0 : INSTRUMENT, _I\n@INSTRUMENT\n_I =\n{lines}\n{zone}")
}

/// The archive of `sequence` on that instrument, and the build's messages.
pub fn song_and_messages(lines: &str, sequence: &str) -> (Vec<u8>, String) {
    let tailed = sine(440.0, 22000.0, 11000, Some(500..1000)).to_wav();
    let waves = [("bright.wav", &bright_wave()[..]), ("tailed.wav", &tailed[..])];
    song_with(&bank_text(lines), format!("{sequence} / wait 192").as_bytes(), &waves)
}

/// The archive alone.
pub fn song_on(lines: &str, sequence: &str) -> Vec<u8> {
    song_and_messages(lines, sequence).0
}

/// A long note of the bright wave, with `lines` as its settings.
pub fn bright_note(lines: &str, seconds: f64) -> Sound {
    listen(&song_on(&format!("{lines} / {BRIGHT_ZONE}"), "an4 127, 384"), seconds)
}

/// The channel's gain at a time, or 0 once it has stopped.
pub fn gain_at(archive: &[u8], seconds: f64) -> f64 {
    rows(archive, (seconds / TICK) as u32 + 1).last().unwrap().gain
}

/// When the first note's channel stops.
pub fn stop_seconds(archive: &[u8]) -> f64 {
    f64::from(events(archive, 1500, "stop")[0].tick) * TICK
}

/// Above the wave's own pitch.
pub fn semitones(row: &Row) -> f64 {
    cents(RECORDED_PERIOD, row.period.into()) / 100.0
}

/// How a column of the trace moves in the first second.
pub struct Swing {
    pub lowest: f64,
    pub highest: f64,
    /// How many times it turns from rising to falling.
    pub peaks: usize,
}

impl Swing {
    pub fn of(archive: &[u8], column: fn(&Row) -> f64) -> Self {
        let mut values: Vec<_> = rows(archive, 192).iter().map(column).collect();
        values.dedup();
        let is_peak = |three: &&[f64]| three[1] > three[0] && three[1] > three[2];
        Self {
            lowest: values.iter().copied().fold(f64::MAX, f64::min),
            highest: values.iter().copied().fold(f64::MIN, f64::max),
            peaks: values.windows(3).filter(is_peak).count(),
        }
    }
}
