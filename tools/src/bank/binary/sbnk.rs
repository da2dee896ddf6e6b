//! Writes an SBNK file.

use super::entry::{Numbering, entry};
use super::extension::ExtensionWriter;
use super::fallback::plain_program;
use crate::bank::model::{Bank, Program};
use crate::base::binary::{Put, data_file};
use crate::base::problem::{Problem, Result};
use crate::wave::recipe::Waves;
use bytemuck::bytes_of;
use septet::format::bank::{MAX_SPLITS, kind};
use septet::format::table;

/// Zeros before the table, where Nintendo's driver links in the wave archives.
const RESERVED_BYTES: usize = 32;
/// A word of the table has 24 bits for an offset.
const SIZE_LIMIT: usize = 1 << 24;

/// A program as the file holds it.
struct Record {
    program: u16,
    /// One of [`kind`].
    kind: u8,
    bytes: Vec<u8>,
}

impl Bank {
    /// The SBNK and any extension data. `waves` must hold every wave of the bank.
    pub fn encode(&self, waves: &Waves, numbering: &mut Numbering) -> Result<Vec<u8>> {
        let mut extension = ExtensionWriter::for_bank(self);
        let mut records = Vec::new();
        for (&number, program) in &self.programs {
            if let (Program::Extended { zones, random }, Some(writer)) = (program, &mut extension) {
                writer.add(number, zones, *random, waves, numbering)?;
            }
            records.extend(record(number, program, numbering)?);
        }
        // Single tones, drum sets, key splits: some readers count on the order.
        records.sort_by_key(|record| record.kind.max(kind::NULL));

        let count = self.programs.keys().last().map_or(0, |&last| usize::from(last) + 1);
        let mut file = standard_file(count, &records);
        if file.len() >= SIZE_LIMIT {
            let problem = Problem::new("the bank is over the 16 MiB that its format can address");
            return Err(problem.help("split it in two"));
        }
        if let Some(extension) = extension {
            file.extend(extension.finish());
        }
        Ok(file)
    }
}

/// `None` for a silent program.
fn record(number: u16, program: &Program, numbering: &mut Numbering) -> Result<Option<Record>> {
    let mut record = Record { program: number, kind: kind::NULL, bytes: Vec::new() };
    match program {
        Program::Extended { zones, .. } => {
            return self::record(number, &plain_program(zones), numbering);
        }
        Program::Single(tone) if tone.is_null() => return Ok(None),
        Program::Single(tone) => {
            let entry = entry(tone, numbering)?;
            record.kind = entry.kind;
            record.bytes = bytes_of(&entry.tone).to_vec();
            return Ok(Some(record));
        }
        Program::DrumSet { lowest_key, tones } => {
            record.kind = kind::DRUM_SET;
            record.bytes = vec![*lowest_key, lowest_key + (tones.len() - 1) as u8];
        }
        Program::KeySplit(splits) => {
            record.kind = kind::KEY_SPLIT;
            record.bytes = splits.iter().map(|split| split.top_key).collect();
            record.bytes.resize(MAX_SPLITS, 0);
        }
    }
    for tone in program.tones() {
        record.bytes.extend(bytes_of(&entry(tone, numbering)?));
    }
    Ok(Some(record))
}

/// A table of `count` programs, and then their records.
fn standard_file(count: usize, records: &[Record]) -> Vec<u8> {
    data_file(b"SBNK", |file| {
        file.bytes(&[0; RESERVED_BYTES]);
        file.u32(count as u32);
        file.bytes(&vec![0; 4 * count]);
        for record in records {
            let word = file.len() << 8 | usize::from(record.kind);
            file.patch(table::ENTRIES_OFFSET + 4 * usize::from(record.program), word);
            file.bytes(&record.bytes);
        }
    })
}
