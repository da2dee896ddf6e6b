//! Writes the `@INSTRUMENT` section of a bank, one `INST` at a time.

use super::library::Library;
use super::sounds::Sounds;
use super::tremolo::pitch_table;
use super::zone::ZoneSource;
use super::{beatnik, classic};
use crate::bank::shape::{Shape, SplitBy, VelocityLaw};
use crate::base::mac_options::Dialect;
use crate::base::problem::Result;
use crate::import::bank_text::{Zone, comment, instrument_text};
use crate::import::mac::read::inst::{Flag, Inst, Split};
use crate::import::mac::read::resources::Resource;
use crate::import::mac::read::song::{self, Song};
use crate::import::mac::rules::Disputed;
use crate::import::sources::{Sources, file_name};
use crate::text::identifier;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

const MOST_SPLITS: usize = 128;

struct Written {
    label: String,
    text: String,
}

/// A split that some note can reach.
struct Reached<'a> {
    split: &'a Split,
    range: RangeInclusive<u8>,
}

pub struct Instruments<'a, 'job> {
    library: &'a Library<'a>,
    sounds: &'a mut Sounds,
    sources: &'a mut Sources<'job>,
    song: &'a Song,
    /// By id. `None` for one that is silent.
    written: BTreeMap<i32, Option<Written>>,
}

impl<'a, 'job> Instruments<'a, 'job> {
    pub fn new(
        library: &'a Library,
        sounds: &'a mut Sounds,
        sources: &'a mut Sources<'job>,
        song: &'a Song,
    ) -> Self {
        Self { library, sounds, sources, song, written: BTreeMap::new() }
    }

    /// Adds an instrument, once, and gives its label unless it is silent.
    pub fn add(&mut self, resource: &Resource) -> Result<Option<String>> {
        match Inst::read(&resource.bytes) {
            Ok(inst) => self.add_read(resource, &inst),
            Err(problem) => Ok(self.leave_out(resource.id, problem.message())),
        }
    }

    /// Of all that were added, in order of id.
    pub fn into_text(self) -> String {
        self.written.into_values().flatten().map(|written| written.text).collect()
    }

    /// [`Self::add`], for an instrument that a classic split names. These go only one level deep.
    fn add_borrowed(&mut self, id: i32) -> Result<Option<String>> {
        let Some(resource) = self.library.find(&[b"INST"], id) else {
            return Ok(self.leave_out(id, "it is missing"));
        };
        if Inst::read(&resource.bytes).is_ok_and(|inst| self.borrows(&inst)) {
            let cause = "a split names it, and its own splits name instruments too";
            return Ok(self.leave_out(id, cause));
        }
        self.add(resource)
    }

    fn leave_out(&mut self, id: i32, cause: &str) -> Option<String> {
        self.sources.warn(format!("INST {id} is left out: {cause}"));
        None
    }

    fn borrows(&self, inst: &Inst) -> bool {
        self.library.dialect() == Dialect::Classic
            && inst.has(Flag::CLASSIC_SPLITS_NAME_INSTS)
            && !inst.splits.is_empty()
    }

    fn add_read(&mut self, resource: &Resource, inst: &Inst) -> Result<Option<String>> {
        if !self.written.contains_key(&resource.id) {
            let written = self.write(resource, inst)?;
            self.written.insert(resource.id, written);
        }
        Ok(self.written[&resource.id].as_ref().map(|written| written.label.clone()))
    }

    fn write(&mut self, resource: &Resource, inst: &Inst) -> Result<Option<Written>> {
        let rules = self.library.rules();
        let dialect = rules.dialect;
        let subject = format!("INST {}", resource.id);
        let zone_choice = match dialect {
            Dialect::Classic => classic::zone_choice(inst),
            Dialect::Beatnik => Shape::default(),
        };
        let shape = match dialect {
            Dialect::Classic => self.classic_shape(resource.id, inst, &subject),
            Dialect::Beatnik => self.beatnik_shape(inst, &subject),
        };
        if inst.splits.len() > MOST_SPLITS {
            self.sources.approximate("splits after the 128th are left out", &subject);
        }
        let mut zones = Vec::new();
        for Reached { split, range } in reached_splits(inst, dialect, zone_choice.split_by) {
            if self.borrows(inst) {
                if let Some(label) = self.add_borrowed(split.sound.into())? {
                    zones.push(Zone { range, tone: format!("INSTRUMENT, {label}"), shape: None });
                }
            } else if let Some(sound) = self.sounds.get(self.library, self.sources, split.sound) {
                let source = ZoneSource { rules, subject: &subject, inst, split, sound };
                zones.push(source.zone(self.sources, range, shape.clone())?);
            }
        }
        if zones.is_empty() {
            return Ok(None);
        }
        let number = file_name(resource.id, "");
        let label = format!("_{}", identifier(&format!("INST {number} {}", resource.name)));
        let text = comment("", &resource.name)
            + &comment("Copyright: ", &inst.copyright)
            + &comment("Author: ", &inst.author)
            + &instrument_text(&label, &zone_choice, &zones);
        Ok(Some(Written { label, text }))
    }

    fn classic_shape(&mut self, id: i32, inst: &Inst, subject: &str) -> Shape {
        let song = self.song;
        let mut shape =
            classic::shape(inst, song, &mut |change| self.sources.approximate(change, subject));
        let is_scaled_lead = id == i32::from(song.lead)
            && song.has(song::Flag::ScaleLead)
            && song.has(song::Flag::AllowScaling);
        if is_scaled_lead
            && shape.velocity == VelocityLaw::Off
            && self.settle(Disputed::ScaleLead, subject)
        {
            shape.velocity = VelocityLaw::Linear;
        }
        shape
    }

    fn beatnik_shape(&mut self, inst: &Inst, subject: &str) -> Shape {
        let mut approximate = |change| self.sources.approximate(change, subject);
        let mut shape = beatnik::shape(inst, &mut approximate);
        let tremolo = pitch_table(&inst.tremolo, &mut approximate);
        if inst.is_untidy {
            approximate("units that end early or are damaged are used as far as they can be read");
        }
        if inst.has(Flag::BEATNIK_NO_REVERB) {
            approximate("the console's reverb cannot leave an instrument out");
        }
        if tremolo.is_some() && self.settle(Disputed::Tremolo, subject) {
            shape.pitch_table = tremolo;
        }
        shape.one_voice_per_key =
            inst.has(Flag::NotPolyphonic) && self.settle(Disputed::NotPolyphonic, subject);
        shape
    }

    fn settle(&mut self, field: Disputed, subject: &str) -> bool {
        self.library.rules().settle(field, subject, self.sources)
    }
}

fn reached_splits(inst: &Inst, dialect: Dialect, split_by: SplitBy) -> Vec<Reached<'_>> {
    // Beatnik ignores a lone split, range and all.
    let fewest = if dialect == Dialect::Classic { 1 } else { 2 };
    if inst.splits.len() < fewest {
        return vec![Reached { split: &inst.whole, range: 0..=127 }];
    }
    // A split's range is of the key after the instrument's root has shifted it.
    let shift = if split_by == SplitBy::Key { inst.shift } else { 0 };
    let splits = inst.splits.iter().take(MOST_SPLITS);
    splits
        .filter_map(|split| Some(Reached { split, range: shifted_range(split, shift, dialect)? }))
        .collect()
}

/// `None` if it is off the keyboard. A classic range that reaches an end stays open there.
fn shifted_range(split: &Split, shift: i32, dialect: Dialect) -> Option<RangeInclusive<u8>> {
    let shifted = |key: u8, end: u8| {
        let is_open = dialect == Dialect::Classic && key == end;
        i32::from(key) + if is_open { 0 } else { shift }
    };
    let low = shifted(split.low, 0).max(0);
    let high = shifted(split.high, 127).min(127);
    (low <= high).then_some(low as u8..=high as u8)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_root_shifts_a_range_but_not_a_classic_ones_open_end() {
        let split = Split { low: 0, high: 60, sound: 0, parameters: [0; 2] };
        assert_eq!(shifted_range(&split, 12, Dialect::Classic), Some(0..=72));
        assert_eq!(shifted_range(&split, 12, Dialect::Beatnik), Some(12..=72));
        assert_eq!(shifted_range(&split, -61, Dialect::Beatnik), None);
    }
}
