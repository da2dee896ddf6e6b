//! Writes the `.sarc` of an archive: a section for each kind of item, and a line for each item.

use super::choice::Items;
use super::labels::{Labels, at_most_127};
use super::unpack::{Item, Unpacker};
use crate::base::problem::Result;
use crate::import::sources::{ARCHIVE, Sources};
use crate::sdat::catalogue::Catalogue;
use septet::format::archive::{Kind, Parts};

/// Each needs only those before it.
const SECTIONS: [(Kind, &str); 8] = [
    (Kind::WaveArchive, "WAVEARC"),
    (Kind::Bank, "BANK"),
    (Kind::Player, "PLAYER"),
    (Kind::Sequence, "SEQ"),
    (Kind::SequenceArchive, "SEQARC"),
    (Kind::StreamPlayer, "STRM_PLAYER"),
    (Kind::Stream, "STRM"),
    (Kind::Group, "GROUP"),
];
const DAMAGED: &str = "its record is damaged";
const MOST_MEMBERS: usize = 4096;

pub fn write(sources: &mut Sources, catalogue: Catalogue, items: &Items) -> Result<()> {
    let mut writer = Writer {
        sources,
        catalogue,
        labels: Labels::default(),
        unpacker: Unpacker::new(catalogue),
    };
    let mut text = String::new();
    for (kind, section) in SECTIONS {
        text += &format!("@{section}\n");
        for &(_, number) in items.range((kind, 0)..=(kind, u16::MAX)) {
            text += &writer.line(kind, number, section)?;
        }
        text += "\n";
    }
    if !items.is_empty() && writer.labels.is_empty() {
        return Err("is damaged: nothing in it can be read".into());
    }
    sources.add(ARCHIVE, text)
}

struct Writer<'a, 'job> {
    sources: &'a mut Sources<'job>,
    catalogue: Catalogue<'a>,
    labels: Labels,
    unpacker: Unpacker<'a>,
}

impl Writer<'_, '_> {
    /// Empty if the item is left out.
    fn line(&mut self, kind: Kind, number: u16, section: &str) -> Result<String> {
        let name = self.catalogue.name(kind, number);
        let label =
            self.labels.name_item(self.sources, name.as_deref(), &format!("{section}_{number}"));
        match self.fields(Item { kind, number, label: &label }) {
            Ok(fields) => {
                let line = format!("{label} = {number} : {fields}\n");
                self.labels.define(kind, number, label);
                Ok(line)
            }
            Err(problem) if self.sources.is_full() => Err(problem),
            Err(problem) => {
                self.sources.warn(format!("{label} is left out: {}", problem.message()));
                self.sources.approximate("items that cannot be built are left out", label);
                Ok(String::new())
            }
        }
    }

    /// What follows the colon.
    fn fields(&mut self, item: Item) -> Result<String> {
        // The record is read first, so that no file is written for an item that is left out.
        let after_file = match item.kind {
            Kind::Player => return self.player(item),
            Kind::StreamPlayer => return self.stream_player(item),
            Kind::Group => return Ok(self.members(item)),
            Kind::WaveArchive if self.catalogue.directory().loads_individually(item.number) => {
                ", s".into()
            }
            Kind::WaveArchive | Kind::SequenceArchive => String::new(),
            Kind::Bank => self.bank(item)?,
            Kind::Sequence => self.sequence(item)?,
            Kind::Stream => self.stream(item)?,
        };
        Ok(self.unpacker.file(self.sources, &mut self.labels, item)? + &after_file)
    }

    fn player(&self, item: Item) -> Result<String> {
        let player = self.catalogue.directory().player(item.number).ok_or(DAMAGED)?;
        Ok(format!("{}, {}, {:#06x}", player.max_sequences, player.heap_bytes, player.channels.0))
    }

    fn stream_player(&mut self, item: Item) -> Result<String> {
        match self.catalogue.directory().stream_channels(item.number) {
            Some(&[only @ ..16]) => Ok(format!("MONO, {only}")),
            Some(&[left @ ..16, right @ ..16, ref others @ ..]) if left != right => {
                if !others.is_empty() {
                    let change = "a stream player keeps only its first two channels";
                    self.sources.approximate(change, item.label);
                }
                Ok(format!("STEREO, {left}, {right}"))
            }
            _ => Err(DAMAGED.into()),
        }
    }

    fn bank(&mut self, item: Item) -> Result<String> {
        let archives = self.catalogue.directory().wave_archives(item.number).ok_or(DAMAGED)?;
        let mut fields = String::new();
        for archive in archives {
            let label = archive.and_then(|number| self.labels.of(Kind::WaveArchive, number).ok());
            if archive.is_some() && label.is_none() {
                let change = "a bank's wave archives that are missing are left out";
                self.sources.approximate(change, item.label);
            }
            fields += &format!(", {}", label.unwrap_or(""));
        }
        Ok(fields.trim_end_matches([',', ' ']).into())
    }

    fn sequence(&mut self, item: Item) -> Result<String> {
        let playback = self.catalogue.directory().sequence(item.number).ok_or(DAMAGED)?;
        self.labels.of(Kind::Bank, playback.bank)?;
        Ok(format!(", {}", self.labels.playback_fields(self.sources, item.label, playback)))
    }

    fn stream(&mut self, item: Item) -> Result<String> {
        let record = self.catalogue.directory().stream(item.number).ok_or(DAMAGED)?;
        let player = self.labels.of(Kind::StreamPlayer, record.player.into())?;
        let sides = if record.both_sides { ", BOTH_SIDES" } else { "" };
        let volume = at_most_127(self.sources, item.label, "volume", record.volume);
        let priority = at_most_127(self.sources, item.label, "priority", record.priority);
        Ok(format!(", {volume}, {priority}, {player}{sides}"))
    }

    fn members(&mut self, group: Item) -> String {
        let mut members = self.catalogue.directory().group(group.number).into_iter().flatten();
        let mut text = String::new();
        for member in members.by_ref().take(MOST_MEMBERS) {
            let letters = part_letters(member.parts);
            match self.labels.of(member.kind, member.number) {
                Ok(label) if !letters.is_empty() => text += &format!("\n    {label}, {letters}"),
                _ => self.sources.approximate(
                    "a group's members that are missing or load nothing are left out",
                    group.label,
                ),
            }
        }
        if members.next().is_some() {
            self.sources.approximate("a group keeps only its first 4096 members", group.label);
        }
        text
    }
}

/// What a group loads of a member, as a `.sarc` says it.
fn part_letters(parts: Parts) -> String {
    let letters =
        [(Parts::SEQUENCE | Parts::SEQUENCE_ARCHIVE, 's'), (Parts::BANK, 'b'), (Parts::WAVES, 'w')];
    letters.iter().filter(|(part, _)| parts.intersects(*part)).map(|(_, letter)| letter).collect()
}
