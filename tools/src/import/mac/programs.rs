//! How instruments' ids become programs.
//!
//! A program is its instrument's id. Beatnik's ids come in banks of 256: 128 melodic instruments,
//! then a drum for each key. The drums of a bank are also gathered into one program, its kit.

/// From here up come the kits, which are the last programs that MIDI can reach.
pub const FIRST_KIT: u16 = 16_256;
pub const IDS_PER_BANK: u16 = 256;
/// Within a bank, the id of the drum on key 0.
pub const FIRST_DRUM: u16 = 128;
/// General MIDI, Beatnik's extras, and a song's own.
pub const BANKS: u16 = 3;

/// An instrument as a song plays it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Played {
    pub id: u16,
    /// As one key of a kit, and not as a program of its own.
    pub in_kit: bool,
}

impl Played {
    pub fn alone(id: u16) -> Self {
        Self { id, in_kit: false }
    }

    pub fn in_kit(id: u16) -> Self {
        Self { id, in_kit: true }
    }

    pub fn bank(self) -> u16 {
        self.id / IDS_PER_BANK
    }

    /// Its key in its kit.
    pub fn key(self) -> u8 {
        (self.id % FIRST_DRUM) as u8
    }

    pub fn program(self) -> u16 {
        if self.in_kit { FIRST_KIT + self.bank() } else { self.id }
    }
}

pub fn is_drum(id: u16) -> bool {
    id % IDS_PER_BANK >= FIRST_DRUM && id / IDS_PER_BANK < BANKS
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_drum_is_a_key_of_its_banks_kit() {
        let snare = Played::in_kit(256 + 128 + 38);
        assert!(is_drum(snare.id));
        assert_eq!(snare.program(), 16_257);
        assert_eq!(snare.key(), 38);
        assert_eq!(Played::alone(snare.id).program(), 422);
        assert!(!is_drum(256) && !is_drum(768 + 128));
    }
}
