//! Presets and their regions.

use super::generator::Generators;
use super::modulator::Modulator;
use super::sample::Samples;
use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::sync::Arc;

/// The bank that holds the drum kits.
pub const DRUM_BANK: u16 = 128;
/// A program and its second layer each need a number below 32,768.
pub const MOST_PRESETS: usize = 16_000;
pub const MOST_REGIONS: usize = 200_000;

/// The ways in which a preset will not sound as it should, for the summary.
pub type Changes = BTreeSet<&'static str>;

/// A zone of an instrument, with its preset's zone added in.
#[derive(Clone)]
pub struct Region {
    pub keys: RangeInclusive<u8>,
    pub velocities: RangeInclusive<u8>,
    /// Its place in [`Font::samples`].
    pub sample: usize,
    /// The attenuation among them is the one that is heard.
    pub values: Generators<i32>,
    /// The instrument's, with the default ones that it keeps. Many regions share each list.
    pub modulators: Arc<[Modulator]>,
    pub preset_modulators: Arc<[Modulator]>,
}

/// What a program change selects. A note plays all the regions that hold it.
pub struct Preset {
    pub name: String,
    pub bank: u16,
    pub number: u16,
    pub regions: Vec<Region>,
    /// What was lost in reading it.
    pub changes: Changes,
}

/// A line about who made the font.
pub struct Credit {
    pub topic: &'static str,
    pub text: String,
}

pub struct Font<'a> {
    pub credits: Vec<Credit>,
    pub samples: Samples<'a>,
    /// Of two with the same bank and number, the first counts.
    pub presets: Vec<Preset>,
}

impl<'a> Font<'a> {
    /// Adds `offset` to the number of each melodic bank.
    pub fn shift_banks(&mut self, offset: u16) {
        for preset in self.presets.iter_mut().filter(|preset| preset.bank < DRUM_BANK) {
            preset.bank = preset.bank.saturating_add(offset).min(DRUM_BANK - 1);
        }
    }

    /// Takes from `other` the presets that this one lacks.
    pub fn fill_from(&mut self, other: Font<'a>) {
        let own: BTreeSet<_> = self.presets.iter().map(|own| (own.bank, own.number)).collect();
        let first_sample = self.samples.append(other.samples);
        for mut preset in other.presets {
            if own.contains(&(preset.bank, preset.number)) || self.presets.len() == MOST_PRESETS {
                continue;
            }
            for region in &mut preset.regions {
                region.sample += first_sample;
            }
            self.presets.push(preset);
        }
        self.credits.extend(other.credits);
    }
}
