//! Plays an archive in the preview, for its sound or for its register writes.

use crate::measure::Sound;
use septet::Ticks;
use septet_tools::preview::{self, Rendering, Settings};

/// In seconds.
pub const TICK: f64 = septet::TICK_CYCLES as f64 / septet::BUS_HZ as f64;

#[track_caller]
pub fn render(archive: &[u8], name: &str, seconds: Option<f64>) -> Rendering {
    preview::render(archive, &name.into(), &Settings { seconds, reverb: None }).unwrap()
}

/// The sound of sequence 0.
#[track_caller]
pub fn listen(archive: &[u8], seconds: f64) -> Sound {
    render(archive, "0", Some(seconds)).into()
}

#[track_caller]
pub fn trace(archive: &[u8], name: &str, ticks: u32) -> String {
    preview::trace(archive, &name.into(), Ticks(ticks)).unwrap()
}

/// One line of a trace. A field that it leaves empty is 0.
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

impl Row {
    fn parse(line: &str) -> Self {
        let fields: Vec<_> = line.split(',').collect();
        let [tick, channel, event, source, volume, divider, pan, period, ..] = fields[..] else {
            panic!("`{line}` is not a row of a trace");
        };
        let number = |field: &str| field.parse::<u32>().unwrap_or(0);
        Self {
            tick: number(tick),
            channel: number(channel),
            event: event.into(),
            source: source.into(),
            gain: f64::from(number(volume)) / 127.0 / f64::from(number(divider).max(1)),
            pan: number(pan),
            period: number(period),
        }
    }
}

/// The trace of sequence 0.
pub fn rows(archive: &[u8], ticks: u32) -> Vec<Row> {
    trace(archive, "0", ticks).lines().skip(1).map(Row::parse).collect()
}

/// Its rows of one kind, such as `start`.
pub fn events(archive: &[u8], ticks: u32, event: &str) -> Vec<Row> {
    rows(archive, ticks).into_iter().filter(|row| row.event == event).collect()
}
