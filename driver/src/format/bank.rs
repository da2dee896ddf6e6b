//! SBNK instrument banks.

use super::bytes::{array_at, record_at, records_at};
use super::table;
use crate::units::{Key, Program};
use bytemuck::{Pod, Zeroable};

/// The record types.
pub mod kind {
    /// A sampled tone.
    pub const WAVE: u8 = 1;
    /// A square wave.
    pub const SQUARE: u8 = 2;
    /// Noise.
    pub const NOISE: u8 = 3;
    /// Silence that takes no channel.
    pub const NULL: u8 = 5;
    /// One tone for each key of a range.
    pub const DRUM_SET: u8 = 16;
    /// Up to eight ranges of keys.
    pub const KEY_SPLIT: u8 = 17;
}

/// The release value that makes a note ignore its length.
pub const RELEASE_DISABLED: u8 = 255;
/// The most ranges in a key split.
pub const MAX_SPLITS: usize = 8;
/// How many wave archives a bank can draw on.
pub const WAVE_GROUPS: usize = 4;

/// Attack, decay, sustain and release, each 0 to 127.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Pod, Zeroable)]
#[repr(C)]
pub struct Adsr {
    /// Larger is faster.
    pub attack: u8,
    /// Larger is faster.
    pub decay: u8,
    /// Larger is louder.
    pub sustain: u8,
    /// Larger is faster; may be [`RELEASE_DISABLED`].
    pub release: u8,
}

impl Adsr {
    /// Full level at once, silence at once.
    pub const GATE: Self = Self { attack: 127, decay: 127, sustain: 127, release: 127 };
}

/// What one key plays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct Tone {
    /// The wave's number in its archive, or for a square wave its duty in eighths less one.
    pub wave: u16,
    /// Which of the bank's four archives holds the wave.
    pub group: u16,
    /// The key at which the wave sounds as recorded.
    pub original_key: u8,
    /// The envelope.
    pub adsr: Adsr,
    /// 0 is left, 64 centre, 127 right.
    pub pan: u8,
}

impl Tone {
    /// The pan of a tone in the middle.
    pub const CENTRE: u8 = 64;
}

/// A tone with its type, as drum sets and key splits hold them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct Entry {
    /// One of [`kind`].
    pub kind: u8,
    /// Zero.
    pub reserved: u8,
    /// The tone.
    pub tone: Tone,
}

/// A program's record.
#[derive(Clone, Copy, Debug)]
pub enum Instrument<'a> {
    /// The same tone, of this [`kind`], on every key.
    Single(u8, &'a Tone),
    /// The lowest key, and an entry for each key from there up.
    DrumSet(u8, &'a [Entry]),
    /// Each range's top key, and its entry.
    KeySplit(&'a [u8; MAX_SPLITS], &'a [Entry]),
}

/// A word-aligned SBNK file.
#[derive(Clone, Copy)]
pub struct Bank<'a>(pub &'a [u8]);

impl<'a> Bank<'a> {
    /// Every program number below the table's end, defined or not.
    pub fn programs(self) -> impl Iterator<Item = Program> {
        let count = table::count(self.0).unwrap_or(0).min(self.0.len() as u32 / 4);
        (0..count.min(0x1_0000)).map(|number| Program(number as u16))
    }

    /// The record of `program`, if it is defined and whole.
    #[inline(always)]
    pub fn instrument(self, program: Program) -> Option<Instrument<'a>> {
        // The record's type is in the low byte, under its offset.
        let word = table::entry(self.0, program.0)?;
        let offset = (word >> 8) as usize;
        match word as u8 {
            0 => None,
            kind::DRUM_SET => {
                let &[lowest, highest] = array_at(self.0, offset)?;
                let count = u16::from(highest.checked_sub(lowest)?) + 1;
                Some(Instrument::DrumSet(lowest, records_at(self.0, offset + 2, count)?))
            }
            kind::KEY_SPLIT => {
                let tops: &[u8; MAX_SPLITS] = array_at(self.0, offset)?;
                // Only the first range may end at key 0; later zeros are unused places.
                let count = 1 + tops[1..].iter().take_while(|&&top| top != 0).count();
                let entries = records_at(self.0, offset + MAX_SPLITS, count as u16)?;
                Some(Instrument::KeySplit(tops, entries))
            }
            kind => Some(Instrument::Single(kind, record_at(self.0, offset)?)),
        }
    }

    /// The type and tone that `key` plays in `program`.
    pub fn tone(self, program: Program, key: Key) -> Option<(u8, &'a Tone)> {
        self.tone_and_keys(program, key).map(|(kind, tone, _)| (kind, tone))
    }

    /// As [`Self::tone`], with the lowest and highest of a run of keys that all play it.
    #[inline(always)]
    pub fn tone_and_keys(self, program: Program, key: Key) -> Option<(u8, &'a Tone, [u8; 2])> {
        let key = key.get();
        match self.instrument(program)? {
            Instrument::Single(kind, tone) => Some((kind, tone, [0, 127])),
            Instrument::DrumSet(lowest, entries) => {
                let entry = entries.get(usize::from(key).wrapping_sub(lowest.into()))?;
                Some((entry.kind, &entry.tone, [key, key]))
            }
            Instrument::KeySplit(tops, entries) => {
                let mut lowest = 0;
                for (&top, entry) in tops.iter().zip(entries) {
                    if top >= key {
                        return Some((entry.kind, &entry.tone, [lowest, top]));
                    }
                    lowest = lowest.max(top + 1);
                }
                None
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A bank whose program 0 is `header` and then a tone for each of `waves`.
    fn bank_with(kind: u8, header: &[u8], waves: &[u16]) -> Vec<u32> {
        const RECORD_OFFSET: u32 = table::ENTRIES_OFFSET as u32 + 4;
        let mut bytes = vec![0; table::COUNT_OFFSET];
        bytes.extend(1u32.to_le_bytes());
        bytes.extend((RECORD_OFFSET << 8 | u32::from(kind)).to_le_bytes());
        bytes.extend(header);
        for &wave in waves {
            let tone = Tone { wave, ..Tone::zeroed() };
            bytes.extend(bytemuck::bytes_of(&Entry { kind: kind::WAVE, reserved: 0, tone }));
        }
        bytes.resize(bytes.len().next_multiple_of(4), 0);
        bytes.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)).collect()
    }

    fn wave_and_keys(words: &[u32], key: u8) -> Option<(u16, [u8; 2])> {
        let bank = Bank(bytemuck::cast_slice(words));
        let (_, tone, keys) = bank.tone_and_keys(Program(0), Key::new(key))?;
        Some((tone.wave, keys))
    }

    #[test]
    fn a_drum_set_has_a_tone_for_each_of_its_keys() {
        let bank = bank_with(kind::DRUM_SET, &[36, 37], &[7, 8]);
        let found = [35, 36, 37, 38].map(|key| wave_and_keys(&bank, key));
        assert_eq!(found, [None, Some((7, [36, 36])), Some((8, [37, 37])), None]);
    }

    #[test]
    fn a_key_split_has_a_tone_for_each_range() {
        let bank = bank_with(kind::KEY_SPLIT, &[0, 59, 100, 0, 0, 0, 0, 0], &[7, 8, 9]);
        let found = [0, 59, 60, 101].map(|key| wave_and_keys(&bank, key));
        assert_eq!(found, [Some((7, [0, 0])), Some((8, [1, 59])), Some((9, [60, 100])), None]);
    }

    #[test]
    fn a_record_that_is_cut_short_plays_nothing() {
        assert_eq!(wave_and_keys(&bank_with(kind::DRUM_SET, &[36, 38], &[7, 8]), 36), None);
    }
}
