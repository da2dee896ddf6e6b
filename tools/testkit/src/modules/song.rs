//! A module that has yet to be written.

use super::cell::{Cell, Pattern, parse_cell, parse_pattern};
use super::parts::{Instrument, Kind, Sample};

#[derive(Clone)]
pub struct Song {
    pub kind: Kind,
    pub title: String,
    /// See [`Song::new`].
    pub patterns: Vec<String>,
    pub orders: Vec<u8>,
    pub restart: u8,
    /// MOD has no place for these two.
    pub speed: u8,
    pub bpm: u8,
    /// The header's own flags. IT's flag for instruments follows from `instruments`.
    pub flags: u16,
    pub mix_volume: u8,
    /// XM: what claims to have saved it.
    pub tracker: &'static str,
    pub samples: Vec<Sample>,
    /// With none, an XM gets one for each sample.
    pub instruments: Vec<Instrument>,
}

impl Song {
    /// A song whose patterns, parted by `;`, play in turn. Its samples are:
    ///
    /// 1. an endless sine;
    /// 2. a sine that gets quieter every 1024 samples, and ends;
    /// 3. a quieter endless sine, of volume 40.
    ///
    /// A `/` or a line's end closes a row, and `|` a channel. A cell may have a note (`C-5`, `===`,
    /// `^^^`, `~~~`), an instrument (`i3`), a volume (`v48`) or another code of that column (`w7A`),
    /// and an effect (`D0F`).
    pub fn new(kind: Kind, patterns: &str) -> Self {
        let patterns: Vec<_> = patterns.split(';').map(String::from).collect();
        let quiet = Sample { looped: Some(32..64), volume: 40, ..Sample::stairs(&[0.4], 64) };
        Self {
            kind,
            title: "Made up".into(),
            orders: (0..patterns.len() as u8).collect(),
            patterns,
            restart: 0,
            speed: 6,
            bpm: 125,
            // Linear slides, and for IT stereo.
            flags: [0, 0, 1, 9][kind as usize],
            mix_volume: 48,
            tracker: "FastTracker v2.00   ",
            samples: vec![
                Sample::tone(),
                Sample::stairs(&[0.9, 0.6, 0.4, 0.25, 0.15], 1024),
                quiet,
            ],
            instruments: Vec::new(),
        }
    }

    /// The patterns, all equally wide. Where a format has only 64 rows, a short one ends in a break.
    pub(super) fn grids(&self) -> Vec<Pattern> {
        let mut grids: Vec<_> =
            self.patterns.iter().map(|text| parse_pattern(self.kind, text)).collect();
        let pattern_break = match self.kind {
            Kind::Mod => Some("D00"),
            Kind::S3m => Some("C00"),
            Kind::Xm | Kind::It => None,
        };
        let used = grids.iter().flatten().map(Vec::len).max().unwrap_or(1);
        let width = (used + usize::from(pattern_break.is_some())).next_multiple_of(2).max(4);
        for grid in &mut grids {
            let last_row = grid.len() - 1;
            if pattern_break.is_some() {
                grid.resize(64, Vec::new());
            }
            for row in grid.iter_mut() {
                row.resize(width, Cell::default());
            }
            if let Some(command) = pattern_break.filter(|_| last_row < 63) {
                grid[last_row][width - 1] = parse_cell(self.kind, command);
            }
        }
        grids
    }
}
