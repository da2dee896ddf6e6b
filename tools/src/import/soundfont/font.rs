//! A font, with its levels of presets and instruments made flat.

use super::generator::Generators;
use std::ops::{Range, RangeInclusive};

/// The bank that holds the drum kits.
pub const DRUM_BANK: u16 = 128;

/// A recording.
pub struct Sample {
    pub name: String,
    /// Both are places in [`Font::data`], and may lie outside it.
    pub frames: Range<i64>,
    pub looped: Range<i64>,
    pub rate: u32,
    /// The key at which it was recorded.
    pub root: u8,
    /// What puts it in tune.
    pub cents: i8,
    pub is_in_rom: bool,
}

/// A zone of an instrument, with its preset's zone added in.
#[derive(Clone)]
pub struct Region {
    pub values: Generators<i32>,
    pub keys: RangeInclusive<u8>,
    pub velocities: RangeInclusive<u8>,
    pub has_modulators: bool,
}

/// What a program change selects. A note plays all the regions that hold it.
pub struct Preset {
    pub name: String,
    pub bank: u16,
    pub number: u16,
    pub regions: Vec<Region>,
}

/// A line about who made the font.
pub struct Credit {
    pub topic: &'static str,
    pub text: String,
}

pub struct Font<'a> {
    pub credits: Vec<Credit>,
    /// All the samples, as little-endian PCM16.
    pub data: &'a [[u8; 2]],
    pub samples: Vec<Sample>,
    /// In order of bank and number, with no two the same.
    pub presets: Vec<Preset>,
}
