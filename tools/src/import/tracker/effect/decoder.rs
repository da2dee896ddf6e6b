//! Chooses the dialect for a cell.

use super::kinds::Effect;
use super::memory::Memory;
use super::{protracker, screamtracker};
use crate::import::tracker::module::{Cell, Format, Module};

/// One channel's reader of commands.
#[derive(Clone, Default)]
pub struct Decoder {
    memory: Memory,
}

impl Decoder {
    /// Appends a cell's effects: the volume column's, then the effect column's.
    pub fn decode(&mut self, module: &Module, cell: Cell, effects: &mut Vec<Effect>) {
        match module.format {
            Format::Mod | Format::Xm => protracker::decode(module, cell, &mut self.memory, effects),
            Format::S3m | Format::It => {
                screamtracker::decode(module, cell, &mut self.memory, effects)
            }
        }
    }
}
