//! Which program of a bank a program change selects.

use super::system::Standard;
use crate::bank::{Bank, MidiBank, MidiMap};

const DRUM_CHANNEL: u8 = 9;
const GM2_DRUMS: u8 = 120;
const GM2_MELODY: u8 = 121;
/// XG's effect kits; its drum kits are the bank after.
const XG_FIRST_KITS: u8 = 126;

/// What a song's messages mean, which its bank decides.
#[derive(Clone, Copy)]
pub enum Conventions<'a> {
    GeneralMidi(&'a MidiMap),
    /// With no bank, every program is taken to be there.
    Nitro(Option<&'a Bank>),
}

impl<'a> Conventions<'a> {
    pub fn of(bank: Option<&'a Bank>) -> Self {
        match bank {
            Some(bank) if !bank.midi_map.is_empty() => Self::GeneralMidi(&bank.midi_map),
            _ => Self::Nitro(bank),
        }
    }

    pub fn is_general_midi(self) -> bool {
        matches!(self, Self::GeneralMidi(_))
    }
}

/// A program of the bank.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Selection {
    pub program: u16,
    /// It stands in for a variation or a kit that the bank lacks.
    pub is_substitute: bool,
}

/// What a channel has been told about its program.
pub struct Selector {
    standard: Standard,
    is_drums: bool,
    bank_high: u8,
    bank_low: u8,
    change: u8,
}

impl Selector {
    pub fn new(channel: u8, standard: Standard) -> Self {
        Self { standard, is_drums: channel == DRUM_CHANNEL, bank_high: 0, bank_low: 0, change: 0 }
    }

    /// Controller 0, by which XG and GM2 also choose between drums and melody.
    pub fn set_bank_high(&mut self, value: u8) {
        self.bank_high = value;
        match (self.standard, value) {
            (Standard::Xg, XG_FIRST_KITS..) | (Standard::Gm2, GM2_DRUMS) => self.is_drums = true,
            (Standard::Xg, _) | (Standard::Gm2, GM2_MELODY) => self.is_drums = false,
            _ => {}
        }
    }

    pub fn set_bank_low(&mut self, value: u8) {
        self.bank_low = value;
    }

    pub fn set_drums(&mut self, is_drums: bool) {
        self.is_drums = is_drums;
    }

    pub fn set_change(&mut self, change: u8) {
        self.change = change;
    }

    pub fn select(&self, conventions: Conventions) -> Selection {
        let banked = u16::from(self.bank_high) << 7 | u16::from(self.change);
        let program = match conventions {
            Conventions::GeneralMidi(map) => return self.select_from(map),
            Conventions::Nitro(Some(bank)) if !bank.programs.contains_key(&banked) => {
                self.change.into()
            }
            Conventions::Nitro(_) => banked,
        };
        Selection { program, is_substitute: false }
    }

    fn select_from(&self, map: &MidiMap) -> Selection {
        let melodic = |bank| (MidiBank::Melodic(bank), self.change);
        let (wanted, substitutes) = if self.is_drums {
            let substitutes = vec![(MidiBank::Drums, 0), melodic(self.bank_high), melodic(0)];
            ((MidiBank::Drums, self.change), substitutes)
        } else {
            (melodic(self.variation(map)), vec![melodic(0)])
        };
        if let Some(&program) = map.get(&wanted) {
            return Selection { program, is_substitute: false };
        }
        match substitutes.iter().find_map(|substitute| map.get(substitute)) {
            Some(&program) => Selection { program, is_substitute: true },
            None => Selection { program: self.change.into(), is_substitute: false },
        }
    }

    /// A font has one number for a bank, where XG and GM2 put their variations in the low byte.
    fn variation(&self, map: &MidiMap) -> u8 {
        let is_mapped = map.contains_key(&(MidiBank::Melodic(self.bank_high), self.change));
        match (self.standard, self.bank_high) {
            (Standard::Xg, 0) => self.bank_low,
            (_, GM2_MELODY) if !is_mapped => self.bank_low,
            _ => self.bank_high,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const PIANO: u16 = 0;
    const VARIATION: u16 = 128;
    const KIT: u16 = 129;

    fn select(channel: u8, standard: Standard, [high, low]: [u8; 2]) -> Selection {
        let map = MidiMap::from([
            ((MidiBank::Melodic(0), 0), PIANO),
            ((MidiBank::Melodic(8), 0), VARIATION),
            ((MidiBank::Drums, 0), KIT),
        ]);
        let mut selector = Selector::new(channel, standard);
        selector.set_bank_high(high);
        selector.set_bank_low(low);
        selector.select(Conventions::GeneralMidi(&map))
    }

    #[test]
    fn each_standard_keeps_its_variations_in_its_own_byte() {
        assert_eq!(select(0, Standard::Gs, [8, 1]).program, VARIATION);
        assert_eq!(select(0, Standard::Xg, [0, 8]).program, VARIATION);
        assert_eq!(select(0, Standard::Gm2, [121, 8]).program, VARIATION);
        assert_eq!(select(0, Standard::Gs, [0, 8]).program, PIANO);
    }

    #[test]
    fn a_bank_means_drums_only_under_its_own_standard() {
        assert_eq!(select(0, Standard::Xg, [127, 0]).program, KIT);
        assert_eq!(
            select(0, Standard::Gs, [127, 0]),
            Selection { program: PIANO, is_substitute: true }
        );
        assert_eq!(
            select(9, Standard::Gs, [127, 0]),
            Selection { program: KIT, is_substitute: false }
        );
        assert_eq!(
            select(9, Standard::Gm2, [121, 0]),
            Selection { program: PIANO, is_substitute: false }
        );
    }
}
