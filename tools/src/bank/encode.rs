//! Writes an SBNK file.

use super::extension::Writer;
use super::fallback::plain_program;
use super::{Bank, Program, Tone, Voice};
use crate::base::binary::{Put, data_file};
use crate::base::problem::{Problem, Result};
use crate::wave::recipe::{Key, Waves};
use bytemuck::{Zeroable, bytes_of};
use septet::format::bank::{self, Entry, MAX_SPLITS, kind};
use septet::format::table;

/// Gives a wave its number in the archive of a wave group.
pub type Numbering<'a> = dyn FnMut(usize, &Key) -> Result<u16> + 'a;

pub fn entry(tone: &Tone, numbering: &mut Numbering) -> Result<Entry> {
    let (kind, wave, group) = match &tone.voice {
        Voice::Null => return Ok(Entry { kind: kind::NULL, ..Entry::zeroed() }),
        Voice::Square(duty) => (kind::SQUARE, (*duty).into(), 0),
        Voice::Noise => (kind::NOISE, 0, 0),
        Voice::Wave(recipe, group) => {
            (kind::WAVE, numbering((*group).into(), &recipe.key())?, (*group).into())
        }
    };
    Ok(Entry {
        kind,
        reserved: 0,
        tone: bank::Tone {
            wave,
            group,
            original_key: tone.original_key,
            adsr: tone.adsr,
            pan: tone.pan,
        },
    })
}

/// A program's type and record, unless it is silent.
fn record(program: &Program, numbering: &mut Numbering) -> Result<Option<(u8, Vec<u8>)>> {
    let (kind, mut record) = match program {
        Program::Extended { zones, .. } => return record(&plain_program(zones), numbering),
        Program::Single(tone) if tone.is_null() => return Ok(None),
        Program::Single(tone) => {
            return entry(tone, numbering)
                .map(|entry| Some((entry.kind, bytes_of(&entry.tone).to_vec())));
        }
        Program::DrumSet(lowest, tones) => {
            (kind::DRUM_SET, vec![*lowest, lowest + (tones.len() - 1) as u8])
        }
        Program::KeySplit(splits) => (
            kind::KEY_SPLIT,
            (0..MAX_SPLITS).map(|place| splits.get(place).map_or(0, |it| it.0)).collect(),
        ),
    };
    for tone in program.tones() {
        record.bytes(bytes_of(&entry(tone, numbering)?));
    }
    Ok(Some((kind, record)))
}

impl Bank {
    /// `waves` must hold every wave of the bank.
    pub fn encode(&self, waves: &Waves, numbering: &mut Numbering) -> Result<Vec<u8>> {
        let (mut records, mut extension) = (Vec::new(), None);
        let last_extended = self
            .programs
            .iter()
            .rev()
            .find(|(_, program)| matches!(program, Program::Extended { .. }));
        for (&number, program) in &self.programs {
            if let Program::Extended { zones, random } = program {
                let writer = extension.get_or_insert_with(|| {
                    Writer::new(last_extended.map_or(0, |(last, _)| last + 1))
                });
                writer.add(number, zones, *random, waves, numbering)?;
            }
            records
                .extend(record(program, numbering)?.map(|(kind, record)| (number, kind, record)));
        }
        // Plain tones, drum sets, key splits: some readers count on the order.
        records.sort_by_key(|&(_, kind, _)| kind.max(kind::NULL));
        let count = self.programs.keys().last().map_or(0, |&last| usize::from(last) + 1);
        let mut file = data_file(b"SBNK", |file| {
            file.bytes(&[0; 32]).u32(count as u32).bytes(&vec![0; 4 * count]);
            for (number, kind, record) in &records {
                file.patch(
                    table::ENTRIES_OFFSET + 4 * usize::from(*number),
                    file.len() << 8 | usize::from(*kind),
                );
                file.bytes(record);
            }
        });
        if file.len() >> 24 != 0 {
            return Err(Problem::new("the bank is over the 16 MiB that its format can address")
                .help("split it in two"));
        }
        file.extend(extension.map(Writer::finish).unwrap_or_default());
        Ok(file)
    }
}
