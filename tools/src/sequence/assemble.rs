//! Text sequences: a `.smft` becomes an SSEQ, and a `.mus` an SSAR.

use super::assembler::Assembler;
use super::checks::Start;
use super::link::write_sseq;
use super::mnemonics::LabelUse;
use crate::bank::Bank;
use crate::base::binary::{Put, data_file};
use crate::base::problem::Result;
use crate::base::{Failed, Job};
use crate::text::{self, Kind, Labels, Numbered, Statement, Symbols};
use septet::format::archive::Playback;
use septet::format::sequence::UNUSED_ENTRY;
use std::collections::BTreeMap;
use std::path::Path;

/// Where the table starts in an SSAR file, and the size of each entry in it.
const TABLE_OFFSET: u32 = 0x20;
const ENTRY_BYTES: u32 = 12;
const HIGHEST_ENTRY: u16 = 65534;

/// An SSEQ. `symbols` are names that it may use without an `#include`, and it is checked
/// against its `bank`.
pub fn sequence(
    job: &Job,
    path: &Path,
    symbols: &Symbols,
    bank: Option<&Bank>,
) -> Result<Vec<u8>, Failed> {
    let mut assembler = Assembler::default();
    text::statements(job, path, &mut |line| assembler.statement(line, symbols))?;
    Ok(write_sseq(&assembler.finish(job, path, &[Start { address: 0, bank }])))
}

/// Reads what follows a sequence's bank: a volume, two priorities and a player. Any may be left off.
fn playback(
    line: &mut Statement,
    bank: u16,
    read_player: impl Fn(&mut Statement) -> Result<u16>,
) -> Result<Playback> {
    let volume = optional_field(line, "the volume", 127)?.unwrap_or(127);
    let channel_priority = optional_field(line, "the channel priority", 255)?.unwrap_or(64);
    let player_priority = optional_field(line, "the player priority", 255)?.unwrap_or(64);
    let player = if line.has_field() { read_player(line)? } else { 0 };
    let Ok(player) = u8::try_from(player) else {
        return Err(line.last_place().error("a sequence can only use players 0 to 255"));
    };
    Ok(Playback { bank, volume, channel_priority, player_priority, player })
}

/// Reads a number from 0 to `highest`, unless its field is blank or left off.
pub fn optional_field(line: &mut Statement, what: &str, highest: u8) -> Result<Option<u8>> {
    if line.has_field() { line.number(what, 0..=highest).map(Some) } else { Ok(None) }
}

/// An SSAR, and for each entry its name if it has one. `symbols` are the labels of banks and players.
pub fn sequence_archive<'a>(
    job: &Job,
    path: &Path,
    symbols: &Symbols,
    bank_numbered: &dyn Fn(u16) -> Option<&'a Bank>,
) -> Result<(Vec<u8>, Vec<Option<String>>), Failed> {
    let mut reader = ArchiveReader::default();
    text::statements(job, path, &mut |line| reader.statement(line, symbols))?;
    let names =
        reader.table.slots().map(|slot| slot.and_then(|entry| entry.name.clone())).collect();
    Ok((reader.finish(job, path, bank_numbered), names))
}

#[derive(Clone, Copy)]
enum Section {
    Table,
    Data,
}

/// A line of `@SEQ_TABLE`.
struct Entry {
    name: Option<String>,
    start: LabelUse,
    playback: Playback,
}

#[derive(Default)]
struct Table {
    entries: BTreeMap<u16, Entry>,
    names: Labels,
    /// The number of an entry that states none.
    next_number: u32,
}

impl Table {
    fn statement(&mut self, line: &mut Statement, symbols: &Symbols) -> Result<()> {
        let Numbered { label: name, number, place } =
            line.numbered(&mut self.next_number, HIGHEST_ENTRY, "the entry's number")?;
        if let Some(name) = &name {
            self.names.define(name, &place)?;
        }
        let start = LabelUse { name: line.name("the start label")?, place: line.last_place() };
        let bank = line.comma("the bank")?.number_with("the bank", 0..=u16::MAX, symbols)?;
        let read_player = |line: &mut Statement| line.number_with("the player", 0..=255, symbols);
        let playback = playback(line, bank, read_player)?;
        let earlier = self.entries.insert(number, Entry { name, start, playback });
        if earlier.is_some() {
            let problem = place.error(format!("entry {number} is already defined"));
            return Err(problem.help("give one of them another number"));
        }
        Ok(())
    }

    /// Every number up to the highest, gaps included.
    fn slots(&self) -> impl Iterator<Item = Option<&Entry>> {
        let count = self.entries.keys().last().map_or(0, |last| last + 1);
        (0..count).map(|number| self.entries.get(&number))
    }
}

#[derive(Default)]
struct ArchiveReader {
    section: Option<Section>,
    table: Table,
    assembler: Assembler,
}

impl ArchiveReader {
    fn statement(&mut self, line: &mut Statement, symbols: &Symbols) -> Result<()> {
        if line.kind(0) == Some(Kind::Section) {
            let sections = [("@SEQ_TABLE", Section::Table), ("@SEQ_DATA", Section::Data)];
            self.section = Some(line.choice(&sections, "a section")?);
            return Ok(());
        }
        match self.section {
            Some(Section::Table) => self.table.statement(line, symbols),
            Some(Section::Data) => self.assembler.statement(line, symbols),
            None => {
                let problem = line.place().error("this line is in no section");
                Err(problem.help("put `@SEQ_TABLE` or `@SEQ_DATA` above it"))
            }
        }
    }

    fn finish<'a>(
        self,
        job: &Job,
        path: &Path,
        bank_numbered: &dyn Fn(u16) -> Option<&'a Bank>,
    ) -> Vec<u8> {
        let mut records = Vec::new();
        let mut starts = Vec::new();
        for slot in self.table.slots() {
            let Some(entry) = slot else {
                records.u32(UNUSED_ENTRY).bytes(&[0; 8]);
                continue;
            };
            let start = job.attempt(self.assembler.address(&entry.start)).ok();
            let bank = bank_numbered(entry.playback.bank);
            starts.extend(start.map(|address| Start { address, bank }));
            records.u32(start.map_or(UNUSED_ENTRY, |address| address as u32));
            records.bytes(&entry.playback.to_bytes());
        }
        let commands = self.assembler.finish(job, path, &starts);
        let table_bytes = records.len() as u32;
        data_file(b"SSAR", |file| {
            file.u32(TABLE_OFFSET + table_bytes).u32(table_bytes / ENTRY_BYTES);
            file.bytes(&records).bytes(&commands);
        })
    }
}
