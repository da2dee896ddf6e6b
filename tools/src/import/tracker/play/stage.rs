//! What all the channels of a playing song share.

use super::performance::{Omission, Place};
use super::recorder::Recorder;
use crate::import::tracker::module::{Format, Module};

/// A small generator, so that a song is the same on every system.
#[derive(Default)]
pub struct Random(u32);

impl Random {
    pub fn seeded(seed: usize) -> Self {
        Self((seed as u32).wrapping_mul(0x9E37_79B9).rotate_left(13))
    }

    /// From -1 to 1.
    pub fn draw(&mut self) -> f64 {
        self.0 = self.0.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        f64::from(self.0 as i32 >> 16) / 32768.0
    }
}

pub struct Stage<'a> {
    pub module: &'a Module,
    pub global_volume: i32,
    pub random: Random,
    pub recorder: Recorder,
    /// The cell that is being played.
    pub place: Place,
}

impl<'a> Stage<'a> {
    pub fn new(module: &'a Module) -> Self {
        Self {
            module,
            global_volume: module.global_volume,
            random: Random::default(),
            recorder: Recorder::default(),
            place: Place::default(),
        }
    }

    pub fn format(&self) -> Format {
        self.module.format
    }

    pub fn omit(&mut self, omission: Omission) {
        self.recorder.omit(omission, self.place);
    }
}
