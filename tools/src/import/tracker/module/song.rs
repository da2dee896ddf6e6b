//! What belongs to a module as a whole.

use super::instrument::Instrument;
use super::pattern::Pattern;
use super::sample::Sample;
use std::fmt;

/// The note that plays a sample at its own rate.
pub const MIDDLE_NOTE: u8 = 60;
pub const SEMITONE: f64 = 64.0;
pub const OCTAVE: f64 = 12.0 * SEMITONE;
pub const FULL_VOLUME: i32 = 64;
pub const FULL_GLOBAL_VOLUME: i32 = 128;
pub const CENTRE: i32 = 128;
pub const RIGHT: i32 = 256;

/// The kind of file, which also says whose habits the player follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// ProTracker and its kin.
    Mod,
    /// Scream Tracker 3.
    S3m,
    /// FastTracker 2.
    Xm,
    /// Impulse Tracker.
    It,
}

impl Format {
    pub fn name(self) -> &'static str {
        match self {
            Self::Mod => "MOD",
            Self::S3m => "S3M",
            Self::Xm => "XM",
            Self::It => "IT",
        }
    }
}

/// Choices within a format, made by a file's flags or by the tracker that saved it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Quirks {
    /// Slides move by fractions of a semitone, not by Amiga periods.
    pub linear_slides: bool,
    /// Slides stay within the Amiga's three octaves.
    pub amiga_limits: bool,
    /// S3M: volume slides also act on a row's first frame.
    pub fast_volume_slides: bool,
    /// IT's "old effects": vibrato, tremor and offsets as in Scream Tracker.
    pub old_effects: bool,
    /// IT's "compatible Gxx".
    pub compatible_portamento: bool,
    /// MOD: `8xx` goes up to 0x80, not 0xFF.
    pub seven_bit_pan: bool,
    /// MOD: `Fxx` always sets the speed, as before there was a tempo.
    pub no_tempo: bool,
    /// XM: saved by FastTracker itself, which pans by equal power.
    pub fasttracker: bool,
}

/// One entry of the order list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Pattern(usize),
    Skip,
    End,
}

/// A row of the song.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    pub order: usize,
    pub row: usize,
}

impl fmt::Display for Position {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "order {}, row {}", self.order, self.row)
    }
}

/// How a channel starts.
#[derive(Clone, Copy, Debug)]
pub struct ChannelSetup {
    pub pan: i32,
    pub volume: i32,
    pub is_surround: bool,
    /// Its notes are not heard, though its commands still count.
    pub is_muted: bool,
}

impl ChannelSetup {
    pub fn panned(pan: i32) -> Self {
        Self { pan, volume: FULL_VOLUME, is_surround: false, is_muted: false }
    }
}

/// The MIDI messages, as hexadecimal text, through which IT's `Zxx` reaches the filter.
#[derive(Clone, Debug)]
pub struct Macros {
    /// For `Z00` to `Z7F`, chosen by `SFx`. A `z` stands for the parameter.
    pub chosen: Vec<String>,
    /// For `Z80` and up.
    pub fixed: Vec<String>,
}

impl Default for Macros {
    fn default() -> Self {
        Self {
            chosen: vec!["F0F000z".into()],
            fixed: (0..16).map(|step| format!("F0F001{:02X}", 8 * step)).collect(),
        }
    }
}

/// A whole module. Numbers in its patterns and key maps may name things that it lacks.
pub struct Module {
    pub format: Format,
    pub quirks: Quirks,
    pub title: String,
    pub orders: Vec<Order>,
    /// The order that follows the last.
    pub restart: usize,
    pub patterns: Vec<Pattern>,
    pub channels: Vec<ChannelSetup>,
    pub samples: Vec<Sample>,
    /// `None` if the patterns name samples directly.
    pub instruments: Option<Vec<Instrument>>,
    pub macros: Macros,
    /// Frames in a row.
    pub speed: u8,
    pub bpm: u8,
    pub global_volume: i32,
    /// The amplitude of a full-volume note, both sides added.
    pub gain: f64,
    /// How much of the pan is kept: 0 for mono, 1 for all.
    pub separation: f64,
    /// The rate in Hz that Amiga period 428 gives. Samples are tuned from it.
    pub middle_rate: f64,
}

impl Module {
    /// The rate of the middle note on a PC.
    pub const PC_RATE: f64 = 8363.0;

    /// An empty module with the usual settings.
    pub fn new(format: Format, title: String) -> Self {
        Self {
            format,
            quirks: Quirks::default(),
            title,
            orders: Vec::new(),
            restart: 0,
            patterns: Vec::new(),
            channels: Vec::new(),
            samples: Vec::new(),
            instruments: None,
            macros: Macros::default(),
            speed: 6,
            bpm: 125,
            global_volume: FULL_GLOBAL_VOLUME,
            gain: 1.0,
            separation: 1.0,
            middle_rate: Self::PC_RATE,
        }
    }

    /// Sets the first speed and tempo, unless they are ones that no tracker would play.
    pub fn set_pace(&mut self, speed: u16, bpm: u16) {
        if speed > 0 {
            self.speed = speed.min(255) as u8;
        }
        if bpm >= 32 {
            self.bpm = bpm.min(255) as u8;
        }
    }

    /// Whether it is a MOD that an Amiga could have made, and so has ProTracker's oddities.
    pub fn is_protracker(&self) -> bool {
        self.format == Format::Mod && self.quirks.amiga_limits
    }

    /// The pattern at an order. One that the file lacks is empty.
    pub fn pattern_at(&self, order: usize) -> &Pattern {
        static EMPTY: Pattern = Pattern::EMPTY;
        match self.orders.get(order) {
            Some(&Order::Pattern(number)) => self.patterns.get(number).unwrap_or(&EMPTY),
            _ => &EMPTY,
        }
    }

    /// The rate in Hz at which the middle note plays a sample.
    pub fn rate_of(&self, sample: &Sample) -> f64 {
        self.middle_rate * (sample.tuning / OCTAVE).exp2()
    }
}
