//! A bank that has been read: its programs, and the tones and zones that they are made of.

use super::shape::Shape;
use crate::wave::recipe::Recipe;
use septet::format::bank::Adsr;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

/// What makes a tone's sound.
#[derive(Clone, Debug)]
pub enum Generator {
    /// Silence that takes no channel.
    Null,
    /// A square wave that is high for `duty` + 1 eighths of its cycle.
    Square {
        duty: u8,
    },
    Noise,
    /// A wave, which goes into the archive of a wave group.
    Wave {
        recipe: Box<Recipe>,
        group: u8,
    },
}

/// What one key of a plain instrument plays.
#[derive(Clone, Debug)]
pub struct Tone {
    pub generator: Generator,
    pub original_key: u8,
    pub adsr: Adsr,
    pub pan: u8,
}

impl Tone {
    pub const NULL: Self =
        Self { generator: Generator::Null, original_key: 0, adsr: Adsr::GATE, pan: 0 };

    pub fn is_null(&self) -> bool {
        matches!(self.generator, Generator::Null)
    }

    /// How its wave is made, if it has one.
    pub fn recipe(&self) -> Option<&Recipe> {
        match &self.generator {
            Generator::Wave { recipe, .. } => Some(recipe),
            _ => None,
        }
    }
}

/// What an extended instrument plays for a range of keys and velocities.
#[derive(Clone, Debug)]
pub struct Zone {
    pub keys: RangeInclusive<u8>,
    pub velocities: RangeInclusive<u8>,
    /// Its place among the zones as written, which `SPLIT` curves read.
    pub split: u8,
    pub tone: Tone,
    pub shape: Shape,
}

impl Zone {
    fn holds(&self, key: u8, velocity: u8) -> bool {
        self.keys.contains(&key) && self.velocities.contains(&velocity)
    }
}

/// One range of a key split. It starts above the range before it.
#[derive(Clone, Debug)]
pub struct Split {
    pub top_key: u8,
    pub tone: Tone,
}

/// What a program number stands for.
#[derive(Clone, Debug)]
pub enum Program {
    Single(Tone),
    /// A tone for each key from the lowest up; at least one.
    DrumSet {
        lowest_key: u8,
        tones: Vec<Tone>,
    },
    KeySplit(Vec<Split>),
    /// With `random`, a random key picks the zone in place of the note's.
    Extended {
        zones: Vec<Zone>,
        random: bool,
    },
}

impl Program {
    /// In the order in which they are stored.
    pub fn tones(&self) -> Vec<&Tone> {
        match self {
            Self::Single(tone) => vec![tone],
            Self::DrumSet { tones, .. } => tones.iter().collect(),
            Self::KeySplit(splits) => splits.iter().map(|split| &split.tone).collect(),
            Self::Extended { zones, .. } => zones.iter().map(|zone| &zone.tone).collect(),
        }
    }

    /// Which of [`Self::tones`] a note plays.
    fn tone_index(&self, key: u8, velocity: u8) -> Option<usize> {
        match self {
            Self::Single(_) => Some(0),
            Self::DrumSet { lowest_key, tones } => {
                let index = usize::from(key.checked_sub(*lowest_key)?);
                (index < tones.len()).then_some(index)
            }
            Self::KeySplit(splits) => splits.iter().position(|split| split.top_key >= key),
            Self::Extended { zones, .. } => zones.iter().position(|zone| zone.holds(key, velocity)),
        }
    }

    /// Whether a note is within the program's ranges.
    pub fn plays(&self, key: u8, velocity: u8) -> bool {
        let is_random = matches!(self, Self::Extended { random: true, .. });
        is_random || self.tone_index(key, velocity).is_some()
    }

    /// Drops the tones that none of `notes`, each a key and a velocity, plays.
    fn keep_only(&mut self, notes: &BTreeSet<(u8, u8)>) {
        let used: BTreeSet<usize> =
            notes.iter().filter_map(|&(key, velocity)| self.tone_index(key, velocity)).collect();
        let tones: Vec<&mut Tone> = match self {
            Self::Single(_) | Self::Extended { random: true, .. } => return,
            Self::Extended { zones, random: false } => {
                *zones = used.iter().map(|&index| zones[index].clone()).collect();
                return;
            }
            Self::DrumSet { tones, .. } => tones.iter_mut().collect(),
            Self::KeySplit(splits) => splits.iter_mut().map(|split| &mut split.tone).collect(),
        };
        // These are found by their place, so an unused one stays, as silence.
        for (index, tone) in tones.into_iter().enumerate() {
            if !used.contains(&index) {
                *tone = Tone::NULL;
            }
        }
    }
}

/// A MIDI bank select value, or the drum channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum MidiBank {
    Melodic(u8),
    Drums,
}

/// The program for each MIDI bank and program change.
pub type MidiMap = BTreeMap<(MidiBank, u8), u16>;

/// All that a bank text says.
#[derive(Clone, Debug, Default)]
pub struct Bank {
    pub programs: BTreeMap<u16, Program>,
    /// Each label and its program, in the order of the text.
    pub labels: Vec<(String, u16)>,
    /// With any entry, the bank is a General MIDI one.
    pub midi_map: MidiMap,
    /// For a program, another that a MIDI song plays along with it where voices are free.
    pub second_layers: BTreeMap<u16, u16>,
}

impl Bank {
    /// Every wave that it names, with its group.
    pub fn waves(&self) -> impl Iterator<Item = (&Recipe, usize)> {
        let tones = self.programs.values().flat_map(Program::tones);
        tones.filter_map(|tone| match &tone.generator {
            Generator::Wave { recipe, group } => Some((&**recipe, usize::from(*group))),
            _ => None,
        })
    }

    /// The waves that a key of a program may play, at any velocity.
    pub fn waves_at(&self, program: u16, key: u8) -> Vec<&Recipe> {
        let Some(program) = self.programs.get(&program) else { return Vec::new() };
        let is_random = matches!(program, Program::Extended { random: true, .. });
        let played: BTreeSet<usize> =
            (0..=127).filter_map(|velocity| program.tone_index(key, velocity)).collect();
        let tones = program.tones().into_iter().enumerate();
        let tones = tones.filter(|(index, _)| is_random || played.contains(index));
        tones.filter_map(|(_, tone)| tone.recipe()).collect()
    }

    /// The text of the `.spdl` file.
    pub fn program_list(&self) -> String {
        self.labels.iter().map(|(label, number)| format!("#define {label} {number}\n")).collect()
    }

    /// Drops all that is not needed for `played`: the keys and velocities of each program in use.
    pub fn keep_only(&mut self, played: &BTreeMap<u16, BTreeSet<(u8, u8)>>) {
        self.programs.retain(|number, _| played.contains_key(number));
        self.labels.retain(|(_, number)| played.contains_key(number));
        for (number, program) in &mut self.programs {
            program.keep_only(&played[number]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_drum_set_keeps_the_places_of_the_tones_that_it_drops() {
        let noise = Tone { generator: Generator::Noise, ..Tone::NULL };
        let mut drums = Program::DrumSet { lowest_key: 36, tones: vec![noise; 3] };
        assert_eq!([35, 36, 38, 39].map(|key| drums.plays(key, 100)), [false, true, true, false]);

        drums.keep_only(&BTreeSet::from([(37, 100), (90, 100)]));
        let silent: Vec<bool> = drums.tones().into_iter().map(Tone::is_null).collect();
        assert_eq!(silent, [true, false, true]);
    }
}
