//! Gives presets their program numbers, which are the same whatever is imported of the font.

use super::font::{DRUM_BANK, Font, Preset};
use crate::bank::{MidiBank, MidiMap};
use crate::text::identifier;

/// Programs below this are those of MIDI's bank 0.
const FIRST_SPARE: u16 = 128;

pub struct Program<'a> {
    pub preset: &'a Preset,
    pub number: u16,
    /// Without a prefix.
    pub label: String,
    /// The bank and program change that select it, unless it is out of MIDI's range.
    pub selection: Option<(MidiBank, u8)>,
}

pub struct Programs<'a> {
    /// In order of bank and preset number.
    pub all: Vec<Program<'a>>,
    /// The presets that an earlier one with the same numbers hides.
    pub hidden: Vec<&'a Preset>,
    /// The presets none of whose samples are there.
    pub silent: Vec<&'a Preset>,
    /// The first number that none has.
    pub first_free: u16,
}

impl<'a> Programs<'a> {
    pub fn of(font: &'a Font) -> Self {
        let mut presets: Vec<_> = font.presets.iter().collect();
        presets.sort_by_key(|preset| (preset.bank, preset.number));
        let mut programs = Self {
            all: Vec::new(),
            hidden: Vec::new(),
            silent: Vec::new(),
            first_free: FIRST_SPARE,
        };
        for twins in
            presets.chunk_by(|one, other| (one.bank, one.number) == (other.bank, other.number))
        {
            let preset = twins[0];
            programs.hidden.extend(&twins[1..]);
            if preset.regions.iter().any(|region| font.samples.get(region.sample).is_some()) {
                programs.add(preset);
            } else if !preset.regions.is_empty() {
                programs.silent.push(preset);
            }
        }
        programs
    }

    fn add(&mut self, preset: &'a Preset) {
        let mut number = preset.number;
        if preset.bank != 0 || number >= FIRST_SPARE {
            number = self.first_free;
            self.first_free += 1;
        }
        let selection = match (preset.bank, preset.number) {
            (DRUM_BANK, change @ ..128) => Some((MidiBank::Drums, change as u8)),
            (bank @ ..128, change @ ..128) => Some((MidiBank::Melodic(bank as u8), change as u8)),
            _ => None,
        };
        let label = identifier(&format!("{number} {}", preset.name));
        self.all.push(Program { preset, number, label, selection });
    }

    pub fn midi_map(&self) -> MidiMap {
        self.all.iter().filter_map(|program| Some((program.selection?, program.number))).collect()
    }

    /// The number of the program that has `name` as its label or its number.
    pub fn find(&self, name: &str) -> Option<u16> {
        let is_named = |program: &&Program| {
            name.strip_prefix("PRG_") == Some(&program.label) || name.parse() == Ok(program.number)
        };
        self.all.iter().find(is_named).map(|program| program.number)
    }
}
