//! Turns the files of an archive into sources, each once however many items share it.

use super::bank;
use super::labels::Labels;
use crate::base::problem::Result;
use crate::import::sources::{Sources, file_name};
use crate::sdat::catalogue::{Catalogue, effect_numbers};
use crate::sequence::disassemble::{disassemble, label};
use crate::wave::record::{Record, coding_name, read_swar};
use crate::wave::{Audio, stream};
use septet::format::archive::Kind;
use septet::format::bank::WAVE_GROUPS;
use septet::format::wave::WaveHeader;
use septet::format::{declared_len, sequence};
use std::collections::HashMap;

/// An item of the archive.
#[derive(Clone, Copy)]
pub struct Item<'a> {
    pub kind: Kind,
    pub number: u16,
    pub label: &'a str,
}

/// Items share a source if this is equal.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Identity {
    kind: Kind,
    file: u32,
    /// Bank text names its waves, so one SBNK with other wave archives is another text.
    wave_files: [Option<u32>; WAVE_GROUPS],
}

/// Where the files of one kind go.
struct Home {
    magic: &'static [u8; 4],
    folder: &'static str,
    /// Of the source.
    extension: &'static str,
}

impl Home {
    fn of(kind: Kind) -> Self {
        match kind {
            Kind::WaveArchive => Self { magic: b"SWAR", folder: "waves", extension: "swls" },
            Kind::Bank => Self { magic: b"SBNK", folder: "banks", extension: "bnk" },
            Kind::Sequence => Self { magic: b"SSEQ", folder: "sequences", extension: "smft" },
            Kind::SequenceArchive => Self { magic: b"SSAR", folder: "effects", extension: "mus" },
            _ => Self { magic: b"STRM", folder: "streams", extension: "wav" },
        }
    }
}

struct Source {
    /// What a `.sarc` writes before the path.
    keyword: &'static str,
    contents: Vec<u8>,
}

impl Source {
    fn text(text: String) -> Self {
        Self { keyword: "TEXT", contents: text.into_bytes() }
    }
}

/// Whether `bytes` is a whole file of this kind. Some tools count padding that they do not write.
pub fn is_whole(bytes: &[u8], magic: &[u8; 4]) -> bool {
    declared_len(bytes, magic).is_some_and(|len| len <= bytes.len() + 3)
}

pub struct Unpacker<'a> {
    catalogue: Catalogue<'a>,
    /// The fields that name each source.
    written: HashMap<Identity, String>,
    /// By the file of a wave archive, the fields that name each of its waves in bank text.
    waves: HashMap<u32, Vec<String>>,
}

impl<'a> Unpacker<'a> {
    pub fn new(catalogue: Catalogue<'a>) -> Self {
        Self { catalogue, written: HashMap::new(), waves: HashMap::new() }
    }

    /// Writes an item's file, unless another item has, and gives the fields that name it.
    pub fn file(
        &mut self,
        sources: &mut Sources,
        labels: &mut Labels,
        item: Item,
    ) -> Result<String> {
        let bytes = self.catalogue.file(item.kind, item.number)?;
        let identity = self.identity(item);
        if let Some(fields) = self.written.get(&identity) {
            return Ok(fields.clone());
        }
        let home = Home::of(item.kind);
        if !is_whole(bytes, home.magic) {
            return Err("its file is truncated or of another kind".into());
        }
        let stem = file_name(item.number, item.label);
        let editable = match item.kind {
            Kind::WaveArchive => self.wave_list(sources, identity, bytes, &stem)?.map(Source::text),
            Kind::Bank => self.bank(identity, bytes).map(Source::text),
            Kind::Sequence => disassemble_file(bytes, &[0]).map(Source::text),
            Kind::SequenceArchive => self.effects(sources, labels, item, bytes).map(Source::text),
            _ => Some(stream_wav(bytes)?),
        };
        let mut extension = home.extension.to_owned();
        if editable.is_none() {
            let change = "files that text could not say exactly are kept as binaries";
            sources.approximate(change, item.label);
            extension = home.magic.to_ascii_lowercase().escape_ascii().to_string();
        }
        let source = editable.unwrap_or_else(|| Source { keyword: "BIN", contents: bytes.into() });
        let path = format!("{}/{stem}.{extension}", home.folder);
        sources.add(&path, source.contents)?;
        let fields = format!("{}, \"{path}\"", source.keyword);
        self.written.insert(identity, fields.clone());
        Ok(fields)
    }

    fn identity(&self, item: Item) -> Identity {
        let directory = self.catalogue.directory();
        let archives = match item.kind {
            Kind::Bank => directory.wave_archives(item.number).unwrap_or_default(),
            _ => [None; WAVE_GROUPS],
        };
        Identity {
            kind: item.kind,
            file: directory.file_number(item.kind, item.number).unwrap_or(0),
            wave_files: archives.map(|archive| directory.file_number(Kind::WaveArchive, archive?)),
        }
    }

    fn bank(&self, identity: Identity, sbnk: &[u8]) -> Option<String> {
        bank::text(sbnk, &|tone| {
            let file = (*identity.wave_files.get(usize::from(tone.group))?)?;
            self.waves.get(&file)?.get(usize::from(tone.wave)).cloned()
        })
    }

    /// Writes a WAV for each wave, and gives their list. `None` if a wave is damaged.
    fn wave_list(
        &mut self,
        sources: &mut Sources,
        identity: Identity,
        swar: &[u8],
        folder: &str,
    ) -> Result<Option<String>> {
        let Ok(records) = whole_records(swar) else { return Ok(None) };
        let mut list = String::new();
        let mut fields = Vec::new();
        for (number, record) in records.iter().enumerate() {
            let coding = coding_name(record.coding());
            let path = format!("{folder}/{number:03}.{}.wav", coding.to_lowercase());
            if record.header().words() < WaveHeader::MIN_WORDS {
                let change = "waves too short for a channel are lengthened when they are built";
                sources.approximate(change, format!("waves/{path}"));
            }
            let wav = wav_with_origin(record.decode().into(), record.bytes());
            sources.add(&format!("waves/{path}"), wav)?;
            fields.push(format!("{coding}, \"../waves/{path}\""));
            list += &format!("{path}\n");
        }
        self.waves.insert(identity.file, fields);
        Ok(Some(list))
    }

    fn effects(
        &self,
        sources: &mut Sources,
        labels: &mut Labels,
        archive: Item,
        ssar: &[u8],
    ) -> Option<String> {
        let entries: Vec<_> = effect_numbers(ssar)
            .filter_map(|number| Some((number, sequence::entry(ssar, number)?)))
            .collect();
        let starts: Vec<_> = entries.iter().map(|(_, entry)| entry.address as usize).collect();
        let commands = disassemble_file(ssar, &starts)?;
        let mut table = String::new();
        for (number, entry) in entries {
            let name = self.catalogue.entry_name(archive.number, number);
            let name =
                labels.name_item(sources, name.as_deref(), &format!("{}_{number}", archive.label));
            let start = label(entry.address as usize);
            let playback = labels.playback_fields(sources, &name, entry.playback);
            table += &format!("{name} = {number} : {start}, {playback}\n");
        }
        Some(format!("@SEQ_TABLE\n{table}\n@SEQ_DATA\n{commands}"))
    }
}

fn whole_records(swar: &[u8]) -> Result<Vec<Record>> {
    read_swar(swar)?.into_iter().collect()
}

fn disassemble_file(file: &[u8], starts: &[usize]) -> Option<String> {
    let offset = sequence::commands_offset(file)?;
    disassemble(&file[offset as usize..], starts)
}

fn stream_wav(strm: &[u8]) -> Result<Source> {
    let stream::Decoded { audio, coding } = stream::decode(strm)?;
    Ok(Source { keyword: coding_name(coding), contents: wav_with_origin(audio, strm) })
}

/// The WAV carries the bytes that it came from, which are used for as long as it is not edited.
fn wav_with_origin(audio: Audio, origin: &[u8]) -> Vec<u8> {
    Audio { origin: Some(origin.into()), ..audio }.to_wav()
}
