//! What the player writes down.

use crate::import::tracker::module::Position;
use std::collections::BTreeMap;
use std::ops::Range;

/// The settings of IT's resonant low-pass, each 0 to 127.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Filter {
    pub cutoff: u8,
    pub resonance: u8,
}

impl Filter {
    /// As a channel starts. This setting alone does not switch the filter on.
    pub const OPEN: Self = Self { cutoff: 127, resonance: 0 };
}

/// A note during one frame.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Moment {
    /// Above the sample's own rate.
    pub pitch: i32,
    /// The gains of the two sides, added.
    pub amplitude: f32,
    /// The right side's share of the amplitude.
    pub pan: f32,
    pub filter: Option<Filter>,
    /// Where in the wave the frame starts, and how many samples it covers.
    pub position: f32,
    pub distance: f32,
    /// At least the wave's largest value about then, as a share of full scale.
    pub wave_peak: f32,
}

/// Where in which wave a note starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Source {
    pub sample: usize,
    /// It is the wave with the sustain loop.
    pub is_sustained: bool,
    pub offset: usize,
}

/// One note, from its strike to its end.
#[derive(Clone, Debug)]
pub struct Take {
    pub channel: usize,
    pub source: Source,
    pub first_frame: usize,
    pub moments: Vec<Moment>,
    /// The wave came to its end, so nothing need stop it.
    pub runs_out: bool,
}

impl Take {
    pub fn frames(&self) -> Range<usize> {
        self.first_frame..self.first_frame + self.moments.len()
    }
}

/// What the song as a whole does on a frame.
#[derive(Clone, Debug)]
pub struct Frame {
    pub bpm: u8,
    pub position: Position,
    pub starts_row: bool,
    pub cues: Vec<u8>,
}

/// The song from one starting order. Most modules have one; a hidden sub-song makes another.
#[derive(Clone, Debug, Default)]
pub struct Section {
    /// These go on past the last pass, to show how its notes end.
    pub frames: Vec<Frame>,
    /// In the order in which they start.
    pub takes: Vec<Take>,
    /// The frames of each pass, two or more. The first has any introduction, and the last repeats.
    pub passes: Vec<Range<usize>>,
    /// The module goes on changing from pass to pass, which the repeated one does not.
    pub never_settles: bool,
}

/// Something that the song asks for and does not get.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Omission {
    Command(&'static str),
    /// The index of a sample that has a defect.
    Sample(usize),
    /// The index of an instrument that is external or missing.
    Instrument(usize),
}

/// A cell of the song.
#[derive(Clone, Copy, Debug, Default)]
pub struct Place {
    pub position: Position,
    pub channel: usize,
}

#[derive(Default)]
pub struct Performance {
    pub sections: Vec<Section>,
    /// Each with the first place that asks for it.
    pub omissions: BTreeMap<Omission, Place>,
    /// Orders that the song never reaches, and that the limits left no room for.
    pub orders_left_out: Vec<usize>,
}
