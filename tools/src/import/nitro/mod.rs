//! Takes an SDAT apart into sources that build to the same sound. What text could not say exactly
//! is kept as a binary.

mod bank;
mod loose;

use super::sources::{Sources, file_name};
use super::{ARCHIVE, Input};
use crate::base::problem::Result;
use crate::preview::Catalogue;
use crate::sequence::disassemble::{disassemble, label};
use crate::text::{identifier, parse_key};
use crate::wave::record::{coding_name, read_swar};
use crate::wave::{Audio, stream};
use septet::format::archive::{Kind, Parts, Playback};
use septet::format::{declared_len, sequence};
use std::collections::{BTreeMap, HashMap, HashSet};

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

pub fn recognises(bytes: &[u8]) -> bool {
    [b"SDAT", b"SSEQ", b"SSAR", b"SBNK", b"SWAR", b"SWAV", b"STRM"]
        .iter()
        .any(|magic| declared_len(bytes, magic).is_some())
}

struct Importer<'a, 'b> {
    sources: &'a mut Sources<'b>,
    catalogue: Catalogue<'a>,
    labels: BTreeMap<(Kind, u16), String>,
    taken: HashSet<String>,
    /// What each file became, for the other entries that share it: its type and path.
    written: HashMap<(Kind, u32, [Option<u32>; 4]), String>,
    /// By the file of a wave archive, the type and path of each of its waves.
    waves: HashMap<u32, Vec<String>>,
}

pub fn import(sources: &mut Sources, input: Input, companion: Option<Input>) -> Result<()> {
    let wrapped = (!input.bytes.starts_with(b"SDAT") || companion.is_some())
        .then(|| loose::wrap(sources.job, input, companion))
        .transpose()?;
    let catalogue = Catalogue::new(wrapped.as_deref().unwrap_or(input.bytes))?;
    let (labels, taken, written, waves) = Default::default();
    let (mut importer, mut text) =
        (Importer { sources, catalogue, labels, taken, written, waves }, String::new());
    for (kind, section) in SECTIONS {
        text += &format!("@{section}\n");
        for number in catalogue.directory.numbers(kind) {
            let label = importer.label(catalogue.name(kind, number), format!("{section}_{number}"));
            match importer.fields(kind, number, &label) {
                Ok(fields) => {
                    text += &format!("{label} = {number} : {fields}\n");
                    importer.labels.insert((kind, number), label);
                }
                Err(problem) if importer.sources.is_full() => return Err(problem),
                Err(problem) => {
                    importer.sources.warn(format!("{label} is left out: {}", problem.message()))
                }
            }
        }
        text += "\n";
    }
    if importer.labels.is_empty()
        && Kind::ALL.iter().any(|&kind| catalogue.directory.numbers(kind).next().is_some())
    {
        return Err("is damaged: nothing in it can be read".into());
    }
    sources.add(ARCHIVE, text)
}

impl Importer<'_, '_> {
    /// `name` if it can be a label and is free; otherwise something like it.
    fn label(&mut self, name: Option<String>, otherwise: String) -> String {
        let is_plain = |name: &String| {
            name.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'_')
                && name.starts_with(|it: char| !it.is_ascii_digit())
        };
        let tidied = identifier(&format!("{otherwise} {}", name.as_deref().unwrap_or("")));
        let mut label = name
            .filter(|name| {
                is_plain(name) && parse_key(name).is_none() && !self.taken.contains(name)
            })
            .unwrap_or(tidied);
        while !self.taken.insert(label.clone()) {
            label.push('_');
        }
        label
    }

    fn reference(&self, kind: Kind, number: u16) -> Result<&str> {
        Ok(self
            .labels
            .get(&(kind, number))
            .ok_or(format!("its {} {number} is missing", crate::info::kind_name(kind)))?)
    }

    fn playback(&self, playback: Playback) -> String {
        let name = |kind, number: u16| {
            self.reference(kind, number).map_or(number.to_string(), String::from)
        };
        let (bank, player) =
            (name(Kind::Bank, playback.bank), name(Kind::Player, playback.player.into()));
        format!(
            "{bank}, {}, {}, {}, {player}",
            playback.volume.min(127),
            playback.channel_priority,
            playback.player_priority
        )
    }

    fn fields(&mut self, kind: Kind, number: u16, label: &str) -> Result<String> {
        let (directory, damaged) = (self.catalogue.directory, "its record is damaged");
        let rest = match kind {
            Kind::Player => {
                let player = directory.player(number).ok_or(damaged)?;
                return Ok(format!(
                    "{}, {}, {:#06x}",
                    player.max_sequences, player.heap_bytes, player.channels.0
                ));
            }
            Kind::StreamPlayer => match directory.stream_channels(number) {
                Some(&[only @ ..16]) => return Ok(format!("MONO, {only}")),
                Some(&[left @ ..16, right @ ..16, ..]) if left != right => {
                    return Ok(format!("STEREO, {left}, {right}"));
                }
                _ => return Err(damaged.into()),
            },
            Kind::Group => return Ok(self.members(number, label)),
            Kind::WaveArchive => {
                if directory.loads_individually(number) { ", s" } else { "" }.into()
            }
            Kind::SequenceArchive => String::new(),
            Kind::Bank => {
                let archives = directory.wave_archives(number).ok_or(damaged)?;
                let names = archives.map(|archive| {
                    archive.and_then(|it| self.reference(Kind::WaveArchive, it).ok()).unwrap_or("")
                });
                format!(", {}", names.join(", ")).trim_end_matches([',', ' ']).into()
            }
            Kind::Sequence => {
                let playback = directory.sequence(number).ok_or(damaged)?;
                self.reference(Kind::Bank, playback.bank)
                    .map(|_| format!(", {}", self.playback(playback)))?
            }
            Kind::Stream => {
                let record = directory.stream(number).ok_or(damaged)?;
                let (player, sides) = (
                    self.reference(Kind::StreamPlayer, record.player.into())?,
                    if record.both_sides { ", BOTH_SIDES" } else { "" },
                );
                format!(
                    ", {}, {}, {player}{sides}",
                    record.volume.min(127),
                    record.priority.min(127)
                )
            }
        };
        Ok(self.source(kind, number, label)? + &rest)
    }

    fn members(&mut self, group: u16, label: &str) -> String {
        let mut text = String::new();
        for member in self.catalogue.directory.group(group).into_iter().flatten().take(4096) {
            let parts = [
                (Parts::SEQUENCE | Parts::SEQUENCE_ARCHIVE, 's'),
                (Parts::BANK, 'b'),
                (Parts::WAVES, 'w'),
            ];
            let letters: String = parts
                .into_iter()
                .filter(|(part, _)| member.parts.intersects(*part))
                .map(|(_, letter)| letter)
                .collect();
            match self.reference(member.kind, member.number) {
                Ok(name) if !letters.is_empty() => text += &format!("\n    {name}, {letters}"),
                _ => self.sources.approximate(
                    "a group's members that are missing or load nothing are left out",
                    label,
                ),
            }
        }
        text
    }

    /// Writes an entry's file, unless another entry has. Returns its type and path.
    fn source(&mut self, kind: Kind, number: u16, label: &str) -> Result<String> {
        let (directory, bytes) = (self.catalogue.directory, self.catalogue.file(kind, number)?);
        let archives =
            directory.wave_archives(number).filter(|_| kind == Kind::Bank).unwrap_or_default();
        let archives = archives.map(|archive| directory.file_number(Kind::WaveArchive, archive?));
        let key = (kind, directory.file_number(kind, number).unwrap_or(0), archives);
        if let Some(source) = self.written.get(&key) {
            return Ok(source.clone());
        }
        let stem = file_name(number, label);
        let (folder, magic, extension) = match kind {
            Kind::WaveArchive => ("waves", b"SWAR", "swls"),
            Kind::Bank => ("banks", b"SBNK", "bnk"),
            Kind::Sequence => ("sequences", b"SSEQ", "smft"),
            Kind::SequenceArchive => ("effects", b"SSAR", "mus"),
            _ => ("streams", b"STRM", "wav"),
        };
        declared_len(bytes, magic)
            .filter(|&len| len <= bytes.len() + 3)
            .ok_or("its file is truncated or of another kind")?;
        let commands = || sequence::commands_offset(bytes).map(|offset| &bytes[offset as usize..]);
        let text = |text: Option<String>| text.map(|text| ("TEXT", text.into_bytes()));
        let editable = match kind {
            Kind::WaveArchive => text(self.wave_list(key.1, bytes, &stem)?),
            Kind::Bank => text(bank::text(bytes, &|group, wave| {
                self.waves
                    .get(&(*archives.get(usize::from(group))?)?)?
                    .get(usize::from(wave))
                    .cloned()
            })),
            Kind::Sequence => text(commands().and_then(|commands| disassemble(commands, &[0]))),
            Kind::SequenceArchive => {
                text(commands().and_then(|commands| self.effects(number, label, bytes, commands)))
            }
            _ => stream::decode(bytes).map(|(audio, coding)| {
                Some((coding_name(coding), Audio { origin: Some(bytes.into()), ..audio }.to_wav()))
            })?,
        };
        let (kind_of_file, path, contents) = match editable {
            Some((kind, contents)) => (kind, format!("{folder}/{stem}.{extension}"), contents),
            None => {
                self.sources.approximate(
                    "files that text could not say exactly are kept as binaries",
                    label,
                );
                (
                    "BIN",
                    format!("{folder}/{stem}.{}", magic.to_ascii_lowercase().escape_ascii()),
                    bytes.into(),
                )
            }
        };
        self.sources.add(&path, contents)?;
        Ok(self.written.entry(key).or_insert(format!("{kind_of_file}, \"{path}\"")).clone())
    }

    /// Each WAV carries its record, which is used again for as long as the sound is not edited.
    fn wave_list(&mut self, file: u32, swar: &[u8], folder: &str) -> Result<Option<String>> {
        let Ok(records) =
            read_swar(swar).and_then(|records| records.into_iter().collect::<Result<Vec<_>>>())
        else {
            return Ok(None);
        };
        let (mut list, mut definitions) = (String::new(), Vec::new());
        for (number, record) in records.iter().enumerate() {
            let coding = coding_name(record.coding());
            let path = format!("{folder}/{number:03}.{}.wav", coding.to_lowercase());
            self.sources.add(
                &format!("waves/{path}"),
                Audio { origin: Some(record.bytes().into()), ..record.decode().into() }.to_wav(),
            )?;
            definitions.push(format!("{coding}, \"../waves/{path}\""));
            list += &(path + "\n");
        }
        self.waves.insert(file, definitions);
        Ok(Some(list))
    }

    fn effects(
        &mut self,
        archive: u16,
        owner: &str,
        ssar: &[u8],
        commands: &[u8],
    ) -> Option<String> {
        let numbers = 0..sequence::entry_count(ssar).min(0xFFFF) as u16;
        let entries: Vec<_> =
            numbers.filter_map(|number| Some((number, sequence::entry(ssar, number)?))).collect();
        let data = disassemble(
            commands,
            &entries.iter().map(|(_, entry)| entry.address as usize).collect::<Vec<_>>(),
        )?;
        let mut table = String::new();
        for (number, entry) in entries {
            let name =
                self.label(self.catalogue.entry_name(archive, number), format!("{owner}_{number}"));
            table += &format!(
                "{name} = {number} : {}, {}\n",
                label(entry.address as usize),
                self.playback(entry.playback)
            );
        }
        Some(format!("@SEQ_TABLE\n{table}\n@SEQ_DATA\n{data}"))
    }
}
