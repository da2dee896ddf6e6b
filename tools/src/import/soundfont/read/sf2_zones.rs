//! The zones of a SoundFont's presets and instruments.
//!
//! Its tables nest by index. A preset or an instrument owns the bags from its own first up to the
//! next one's first, and a bag, which is a zone, owns generators and modulators in the same way. So
//! each table ends in a record that is there only to end the one before.

use super::riff::{MOST_MODULATORS, keep_playable, over_the_limit};
use crate::base::problem::Result;
use crate::import::soundfont::font::generator::{self, Generator, Generators};
use crate::import::soundfont::font::modulator::{Curve, Input, Modulator, Source};
use crate::import::soundfont::font::{Changes, Region};
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

/// The cards that fonts were made for, and FluidSynth, apply this share of an attenuation.
const ATTENUATION_SHARE: f64 = 0.4;
const DISORDER: &str = "is damaged: its zones are out of order";

pub fn u16_at(record: &[u8], offset: usize) -> u16 {
    u16::from_le_bytes([record[offset], record[offset + 1]])
}

/// A zone of a preset or an instrument, with what the global zone gives it.
pub struct Zone {
    values: Generators<Option<i16>>,
    modulators: Arc<[Modulator]>,
    /// The instrument or the sample that it plays.
    pub link: usize,
}

impl Zone {
    fn range(&self, generator: Generator) -> RangeInclusive<u8> {
        let [low, high] = self.values[generator].map_or([0, 127], i16::to_le_bytes);
        low..=high.min(127)
    }
}

/// All of one preset or instrument.
#[derive(Default)]
pub struct Zones {
    pub zones: Vec<Zone>,
    pub changes: Changes,
}

/// The tables of one level: the presets', or the instruments'.
pub struct ZoneTables<'a> {
    pub bags: &'a [[u8; 4]],
    pub generators: &'a [[u8; 4]],
    pub modulators: &'a [[u8; 10]],
    /// What a zone of this level plays. Only the global zone lacks it.
    pub link: Generator,
    pub default_modulators: &'a [Modulator],
}

impl ZoneTables<'_> {
    pub fn zones(&self, first_bag: u16, end_bag: u16) -> Result<Zones> {
        let bags = self.bags.get(first_bag.into()..=end_bag.into()).ok_or(DISORDER)?;
        let mut global_values = Generators::filled(None);
        let mut global_modulators = self.default_modulators.to_vec();
        let mut found = Zones::default();
        for (place, [bag, next]) in bags.array_windows().enumerate() {
            let owned = |field| usize::from(u16_at(bag, field))..usize::from(u16_at(next, field));
            let mut values = global_values;
            for record in self.generators.get(owned(0)).ok_or(DISORDER)? {
                if let Some(generator) = Generator::from_number(u16_at(record, 0)) {
                    values[generator] = Some(u16_at(record, 2) as i16);
                }
            }
            let mut modulators = global_modulators.clone();
            self.add_modulators(owned(2), &mut modulators, &mut found.changes)?;
            if let Some(link) = values[self.link] {
                let modulators = keep_playable(&modulators, &mut found.changes);
                found.zones.push(Zone { values, modulators, link: usize::from(link as u16) });
            } else if place == 0 {
                global_values = values;
                global_modulators = modulators;
            }
        }
        Ok(found)
    }

    fn add_modulators(
        &self,
        owned: Range<usize>,
        list: &mut Vec<Modulator>,
        changes: &mut Changes,
    ) -> Result<()> {
        let records = self.modulators.get(owned).unwrap_or_default();
        if records.len() > MOST_MODULATORS {
            return Err(over_the_limit(MOST_MODULATORS, "modulators in a zone"));
        }
        for record in records {
            match modulator(record) {
                Some(modulator) => modulator.override_in(list),
                None => {
                    changes.insert("modulators that feed other modulators are left out");
                }
            }
        }
        Ok(())
    }
}

/// `None` if what it moves is no generator.
fn modulator(record: &[u8; 10]) -> Option<Modulator> {
    const INITIAL_PITCH: u16 = 59;
    const ABSOLUTE_VALUE: u16 = 2;
    let target = match u16_at(record, 2) {
        INITIAL_PITCH => generator::FINE_TUNE,
        number => Generator::from_number(number)?,
    };
    let first = input(u16_at(record, 0));
    // A modulator that reads nothing gives nothing, though a second input of nothing is 1.
    let amount = if first.source == Source::Nothing { 0 } else { u16_at(record, 4) as i16 };
    Some(Modulator {
        inputs: [first, input(u16_at(record, 6))],
        target,
        amount: amount.into(),
        is_absolute: u16_at(record, 8) == ABSOLUTE_VALUE,
    })
}

fn input(bits: u16) -> Input {
    const IS_CONTROLLER: u16 = 0x80;
    const IS_FALLING: u16 = 0x100;
    const IS_BIPOLAR: u16 = 0x200;
    const CURVE_SHIFT: u16 = 10;
    let source = match (bits & 0x7F) as u8 {
        number if bits & IS_CONTROLLER != 0 => Source::Controller(number),
        0 => return Input::NOTHING,
        2 => Source::Velocity,
        3 => Source::Key,
        10 => Source::KeyPressure,
        13 => Source::ChannelPressure,
        14 => Source::PitchWheel,
        16 => Source::BendRange,
        _ => Source::Unknown,
    };
    let Some(curve) = Curve::from_number(bits >> CURVE_SHIFT) else {
        return Input::linear(Source::Unknown);
    };
    Input { source, curve, is_falling: bits & IS_FALLING != 0, is_bipolar: bits & IS_BIPOLAR != 0 }
}

/// An instrument's zone sets values, and a preset's adds to them. `None` if they share no note.
pub fn region(preset: &Zone, instrument: &Zone) -> Option<Region> {
    let shared = |generator| {
        let outer = preset.range(generator);
        let inner = instrument.range(generator);
        let range = *outer.start().max(inner.start())..=*outer.end().min(inner.end());
        (!range.is_empty()).then_some(range)
    };
    let keys = shared(generator::KEYS)?;
    let velocities = shared(generator::VELOCITIES)?;
    let mut values = Generators::defaults();
    for generator in Generator::all() {
        if let Some(value) = instrument.values[generator] {
            values[generator] = value.into();
        }
        if let Some(added) = preset.values[generator]
            && !generator.is_instrument_only()
        {
            values[generator] += i32::from(added);
        }
    }
    let attenuation = &mut values[generator::ATTENUATION];
    *attenuation = (ATTENUATION_SHARE * f64::from(*attenuation)).round() as i32;
    Some(Region {
        keys,
        velocities,
        sample: instrument.link,
        values,
        modulators: instrument.modulators.clone(),
        preset_modulators: preset.modulators.clone(),
    })
}
