//! Text sequences: `.smft` and `.mus`.

use super::{mnemonics, write_sseq};
use crate::base::binary::{Put, data_file};
use crate::base::problem::{Place, Problem, Result};
use crate::base::{Failed, Job};
use crate::text::{self, Kind, Labels, Statement, Symbols};
use septet::format::archive::Playback;
use septet::format::sequence::{UNUSED_ENTRY, op};
use std::collections::BTreeMap;
use std::path::Path;

#[derive(Default)]
struct Assembler {
    bytes: Vec<u8>,
    labels: Labels,
    addresses: BTreeMap<String, usize>,
    /// The last ordinary label, within which those that start with `_` are seen.
    scope: String,
    /// Where an address goes, and whose.
    references: Vec<(usize, String, Place)>,
    /// Whether the last command runs on into whatever follows it.
    is_open: bool,
    /// Where each `alloctrack` is.
    allocations: Vec<(usize, Place)>,
}

impl Assembler {
    fn full_name(&self, label: &str) -> String {
        if label.starts_with('_') { format!("{}.{label}", self.scope) } else { label.into() }
    }

    fn statement(&mut self, line: &mut Statement, symbols: &Symbols) -> Result<()> {
        while line.kind(0) == Some(Kind::Name) && line.sees(1, ":") {
            let (place, label) = (line.place(), line.name("a label")?);
            line.sign(":")?;
            let name = self.full_name(&label);
            if !label.starts_with('_') {
                self.scope = label;
            }
            self.labels.define(&name, &place)?;
            self.addresses.insert(name, self.bytes.len());
            self.is_open = true;
        }
        if line.is_done() {
            return Ok(());
        }
        let place = line.place();
        let (instruction, label) = mnemonics::read(line, symbols)?;
        if instruction.code == op::ALLOC_TRACK {
            self.allocations.push((self.bytes.len(), place));
        }
        instruction.encode(&mut self.bytes);
        self.is_open = !instruction.is_dead_end()
            && (instruction.conditional || instruction.code != op::RETURN);
        if let Some((label, place)) = label {
            self.references.push((self.bytes.len() - 3, self.full_name(&label), place));
        }
        Ok(())
    }

    fn address(&self, name: &str, place: &Place) -> Result<usize> {
        self.addresses.get(name).copied().ok_or_else(|| {
            let label = name.rsplit('.').next().unwrap_or(name);
            let local = "a label that starts with `_` is seen only between the two ordinary labels around it";
            let help = if label == name { format!("define it with `{label}:`") } else { local.into() };
            place.error(format!("the label `{label}` is not defined")).suggest(name, self.addresses.keys().map(String::as_str), &help)
        })
    }

    fn finish(mut self, job: &Job, path: &Path, entries: &[usize]) -> Vec<u8> {
        for (at, name, place) in &self.references {
            if let Ok(address) = job.attempt(self.address(name, place)) {
                self.bytes[*at..at + 3].copy_from_slice(&address.to_le_bytes()[..3]);
            }
        }
        for (_, place) in self.allocations.iter().filter(|(address, _)| !entries.contains(address))
        {
            job.report(
                place
                    .error("`alloctrack` only works as a sequence's first command")
                    .help("move it to the start"),
            );
        }
        if self.bytes.len() >> 24 != 0 {
            job.report(
                Problem::new("is over the 16 MiB that a sequence can address").in_file(path),
            );
        }
        // Without it the track would run into the file's padding.
        self.bytes.extend((self.is_open || self.bytes.is_empty()).then_some(op::FIN));
        self.bytes
    }
}

/// An SSEQ. `symbols` are names that it may use without an `#include`.
pub fn sequence(job: &Job, path: &Path, symbols: &Symbols) -> Result<Vec<u8>, Failed> {
    let mut assembler = Assembler::default();
    text::statements(job, path, &mut |line| assembler.statement(line, symbols))?;
    Ok(write_sseq(&assembler.finish(job, path, &[0])))
}

/// Reads a bank, a volume, two priorities and a player. Fields that are left off are 127, 64, 64, 0.
pub fn playback(
    line: &mut Statement,
    bank: u16,
    player: impl Fn(&mut Statement) -> Result<u16>,
) -> Result<Playback> {
    let mut field = |what, default, highest| {
        if line.has_field() { line.number(what, 0..=highest) } else { Ok(default) }
    };
    let (volume, channel_priority) =
        (field("the volume", 127, 127)?, field("the channel priority", 64, 255)?);
    let player_priority = field("the player priority", 64, 255)?;
    let player = if line.has_field() { player(line)? } else { 0 };
    let player = u8::try_from(player)
        .map_err(|_| line.last_place().error("a sequence can only use players 0 to 255"))?;
    Ok(Playback { bank, volume, channel_priority, player_priority, player })
}

/// An SSAR, and the names of its entries. `symbols` are the labels of banks and players.
pub fn sequence_archive(
    job: &Job,
    path: &Path,
    symbols: &Symbols,
) -> Result<(Vec<u8>, Vec<Option<String>>), Failed> {
    let (mut assembler, mut in_table, mut next, mut names) =
        (Assembler::default(), None, 0, Labels::default());
    let mut table = BTreeMap::new();
    text::statements(job, path, &mut |line| {
        if line.kind(0) == Some(Kind::Section) {
            in_table =
                Some(line.choice(&[("@SEQ_TABLE", true), ("@SEQ_DATA", false)], "a section")?);
            return Ok(());
        }
        let outside = || {
            line.place()
                .error("this line is in no section")
                .help("put `@SEQ_TABLE` or `@SEQ_DATA` above it")
        };
        if !in_table.ok_or_else(outside)? {
            return assembler.statement(line, symbols);
        }
        let (name, number, place) = line.numbered(&mut next, 65534, "the entry's number")?;
        name.iter().try_for_each(|name| names.define(name, &place))?;
        let (label, label_place) = (line.name("the start label")?, line.last_place());
        let bank = line.comma("the bank")?.number_with("the bank", 0..=65535, symbols)?;
        let playback =
            playback(line, bank, |line| line.number_with("the player", 0..=255, symbols))?;
        let repeat = || {
            place
                .error(format!("entry {number} is already defined"))
                .help("give one of them another number")
        };
        table.insert(number, (name, label, label_place, playback)).map_or(Ok(()), |_| Err(repeat()))
    })?;
    let slots =
        || (0..table.keys().last().map_or(0, |last| last + 1)).map(|number| table.get(&number));
    let starts: Vec<_> = slots()
        .map(|slot| {
            slot.and_then(|(_, label, place, _)| job.attempt(assembler.address(label, place)).ok())
        })
        .collect();
    let commands =
        assembler.finish(job, path, &starts.iter().flatten().copied().collect::<Vec<_>>());
    let file = data_file(b"SSAR", |file| {
        file.u32(0x20 + 12 * starts.len() as u32).u32(starts.len() as u32);
        for (slot, start) in slots().zip(&starts) {
            file.u32(start.map_or(UNUSED_ENTRY, |start| start as u32))
                .bytes(&slot.map_or([0; 8], |slot| slot.3.to_bytes()));
        }
        file.bytes(&commands);
    });
    Ok((file, slots().map(|slot| slot.and_then(|slot| slot.0.clone())).collect()))
}
