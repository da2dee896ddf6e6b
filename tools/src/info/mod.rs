//! What is inside a file, and what takes the memory.

use crate::bank::build_bank;
use crate::base::binary::Words;
use crate::base::problem::{Problem, Result};
use crate::base::{Failed, Job};
use crate::import::{self, Format};
use crate::preview::Catalogue;
use crate::project::{build_archive, build_song};
use crate::wave::Audio;
use crate::wave::record::{Record, coding_name, read_swar};
use septet::format::archive::{Kind, Playback};
use septet::format::bank::{Bank, Instrument, kind};
use septet::format::extension::Extension;
use septet::format::sequence;
use septet::format::stream::StreamHeader;
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::path::Path;

pub(crate) fn kind_name(kind: Kind) -> &'static str {
    [
        "sequence",
        "sequence archive",
        "bank",
        "wave archive",
        "player",
        "group",
        "stream player",
        "stream",
    ][kind as usize]
}

/// Describes a binary, a sound file, or what a source or an importable file builds into.
pub fn describe(job: &Job, path: &Path) -> Result<Value, Failed> {
    let bytes = job.attempt(job.read(path))?;
    let is =
        |extension: &str| path.extension().is_some_and(|it| it.eq_ignore_ascii_case(extension));
    let built = match import::format_of(&bytes) {
        Some(Format::Mac | Format::SoundFont) => {
            let folder = path.with_extension("imported");
            crate::import(job, path, None)?
                .into_iter()
                .for_each(|(name, bytes)| job.provide(folder.join(name), bytes));
            build_archive(job, &folder.join(import::ARCHIVE), None)?.sdat
        }
        None if is("sarc") => build_archive(job, path, None)?.sdat,
        None if is("bnk") => {
            let files = build_bank(job, path)?
                .into_iter()
                .filter(|(name, _)| name.extension().is_some_and(|it| it != "spdl"));
            let files = files.map(|(name, bytes)| {
                Ok(merge(json!({ "name": name.to_string_lossy() }), file(&bytes)?))
            });
            return Ok(
                json!({ "type": "bank text", "files": job.attempt(files.collect::<Result<Vec<_>>>())? }),
            );
        }
        format if format == Some(Format::Midi) || is("smft") => {
            job.attempt(Err(Problem::new("is a song, whose size depends on its bank")
                .in_file(path)
                .help("name one with --bank")))?
        }
        _ => bytes,
    };
    job.attempt(file(&built).map_err(|problem| problem.in_file(path)))
}

/// Describes the archive that a song builds into.
pub fn describe_song(job: &Job, song: &Path, bank: &Path) -> Result<Value, Failed> {
    job.attempt(file(&build_song(job, song, Some(bank), None)?.sdat))
}

fn merge(mut base: Value, more: Value) -> Value {
    if let (Some(base), Value::Object(more)) = (base.as_object_mut(), more) {
        base.extend(more);
    }
    base
}

fn file(bytes: &[u8]) -> Result<Value> {
    let magic = bytes.get(..4).unwrap_or_default();
    let details = match magic {
        b"SDAT" => archive(Catalogue::new(bytes)?)?,
        b"SSEQ" => sequence::commands_offset(bytes).map(|_| json!({})).ok_or("is truncated")?,
        b"SSAR" => json!({ "entries": effects(bytes, |_| None) }),
        b"SBNK" => bank(bytes),
        b"SWAR" => waves(bytes)?,
        b"SWAV" => wave(&Record::from_swav(bytes)?),
        b"STRM" => stream(bytes)?,
        _ => {
            let (audio, _) = Audio::read(bytes).map_err(|problem| {
                problem.help("give an archive, one of its files, a source or a sound")
            })?;
            let details = json!({ "type": "sound", "bytes": bytes.len(), "channels": audio.channels.len(), "rate": audio.rate, "frames": audio.frames() });
            return Ok(merge(
                details,
                json!({ "loop_start": audio.looped.as_ref().map(|it| it.start), "loop_end": audio.looped.map(|it| it.end) }),
            ));
        }
    };
    Ok(merge(json!({ "type": String::from_utf8_lossy(magic), "bytes": bytes.len() }), details))
}

fn archive(catalogue: Catalogue) -> Result<Value> {
    let (directory, mut lists, mut memory) =
        (catalogue.directory, serde_json::Map::new(), serde_json::Map::new());
    let mut counted = BTreeSet::new();
    for kind in Kind::ALL {
        let (mut items, mut total) = (Vec::new(), 0);
        for number in directory.numbers(kind) {
            let mut item = json!({ "number": number, "name": catalogue.name(kind, number) });
            let file = directory
                .file_number(kind, number)
                .map(|file| (counted.insert(file), catalogue.file(kind, number)));
            let (is_first, bytes) = match file {
                Some((is_first, Ok(bytes))) => (is_first, bytes),
                Some((_, Err(problem))) => {
                    items.push(merge(item, json!({ "error": problem.message() })));
                    continue;
                }
                None => (false, &[][..]),
            };
            let or_error = |result: Result<Value>| {
                result.unwrap_or_else(|problem| json!({ "error": problem.message() }))
            };
            let details = match kind {
                Kind::Sequence => directory.sequence(number).map_or(json!({}), playback),
                Kind::Bank if !is_first => {
                    json!({ "shares_a_file": true, "wave_archives": directory.wave_archives(number) })
                }
                Kind::SequenceArchive | Kind::WaveArchive if !is_first => {
                    json!({ "shares_a_file": true })
                }
                Kind::SequenceArchive => {
                    json!({ "entries": effects(bytes, |entry| catalogue.entry_name(number, entry)) })
                }
                Kind::Bank => {
                    merge(json!({ "wave_archives": directory.wave_archives(number) }), bank(bytes))
                }
                Kind::WaveArchive => merge(
                    json!({ "loads_individually": directory.loads_individually(number) }),
                    or_error(waves(bytes)),
                ),
                Kind::Player => json!(directory.player(number).map(
                    |it| json!({ "sequences": it.max_sequences, "channel_mask": it.channels.0 })
                )),
                Kind::StreamPlayer => json!({ "channels": directory.stream_channels(number) }),
                Kind::Stream => or_error(stream(bytes)),
                Kind::Group => {
                    let members = directory.group(number).into_iter().flatten().take(1024);
                    json!({ "members": members.map(|it| json!({ "number": it.number, "kind": kind_name(it.kind) })).collect::<Vec<_>>() })
                }
            };
            if !bytes.is_empty() {
                item["bytes"] = bytes.len().into();
            }
            total += if is_first { bytes.len() } else { 0 };
            items.push(merge(item, details));
        }
        let key = format!("{}s", kind_name(kind).replace(' ', "_"));
        memory.extend((total != 0).then(|| (key.clone(), total.into())));
        lists.insert(key, items.into());
    }
    Ok(merge(json!({ "bytes_by_kind": memory }), lists.into()))
}

fn playback(playback: Playback) -> Value {
    let Playback { bank, volume, channel_priority, player_priority, player } = playback;
    json!({ "bank": bank, "volume": volume, "channel_priority": channel_priority, "player_priority": player_priority, "player": player })
}

fn effects(ssar: &[u8], name: impl Fn(u16) -> Option<String>) -> Vec<Value> {
    let entry = |number| {
        Some(merge(
            json!({ "number": number, "name": name(number) }),
            playback(sequence::entry(ssar, number)?.playback),
        ))
    };
    (0..sequence::entry_count(ssar).min(0xFFFF) as u16).filter_map(entry).collect()
}

fn bank(sbnk: &[u8]) -> Value {
    let words = Words::new(sbnk);
    let bank = Bank(words.bytes());
    let program = |program| {
        let extended = Extension::of(bank).and_then(|extension| extension.instrument(program));
        let (kind, tones) = match (extended, bank.instrument(program)?) {
            (Some((_, zones)), _) => ("INSTRUMENT", zones.len()),
            (_, Instrument::DrumSet(_, entries)) => ("DRUM_SET", entries.len()),
            (_, Instrument::KeySplit(_, entries)) => ("KEY_SPLIT", entries.len()),
            (_, Instrument::Single(kind::WAVE, _)) => ("wave", 1),
            (_, Instrument::Single(kind::SQUARE, _)) => ("PSG", 1),
            (_, Instrument::Single(kind::NOISE, _)) => ("NOISE", 1),
            (_, Instrument::Single(..)) => ("NULL", 0),
        };
        Some(json!({ "number": program.0, "kind": kind, "tones": tones }))
    };
    json!({ "programs": bank.programs().filter_map(program).collect::<Vec<_>>() })
}

fn waves(swar: &[u8]) -> Result<Value> {
    let describe = |(number, record): (usize, Result<Record>)| {
        merge(
            json!({ "number": number }),
            record.map_or_else(
                |problem| json!({ "error": problem.message() }),
                |record| wave(&record),
            ),
        )
    };
    Ok(
        json!({ "waves": read_swar(swar)?.into_iter().enumerate().map(describe).collect::<Vec<_>>() }),
    )
}

fn wave(record: &Record) -> Value {
    let (header, coding) = (record.header(), record.coding());
    let samples =
        |words: u32| words.saturating_sub(coding.header_words()) * coding.samples_per_word();
    json!({
        "bytes": record.bytes().len(), "coding": coding_name(coding), "rate": header.rate_hz, "samples": samples(header.words()),
        "loop_start": (header.looped != 0).then(|| samples(header.lead_words.into())),
    })
}

fn stream(strm: &[u8]) -> Result<Value> {
    let header =
        StreamHeader::parse(strm).ok_or("is not a sound STRM file of one or two channels")?;
    Ok(json!({
        "coding": coding_name(header.coding), "channels": header.channels, "rate": header.rate_hz, "frames": header.frames,
        "loop_start": header.loop_start,
    }))
}

/// A description as an indented list, with one item to a line.
pub fn to_text(description: &Value) -> String {
    let mut text = String::new();
    write_item(&mut text, description, 0);
    text
}

fn write_item(text: &mut String, item: &Value, depth: usize) {
    let plain =
        |value: &Value| value.as_str().map_or(value.to_string().replace("null", "-"), String::from);
    let fields = || {
        item.as_object()
            .into_iter()
            .flatten()
            .filter(|(_, value)| !value.is_null() && **value != false)
    };
    let is_list =
        |value: &Value| value.as_array().is_some_and(|list| list.iter().all(Value::is_object));
    let headings = ["type", "number", "name"];
    let heading: Vec<_> = headings
        .iter()
        .filter_map(|key| item.get(key).filter(|it| !it.is_null()))
        .map(plain)
        .collect();
    let facts = fields().filter(|(key, value)| {
        !headings.contains(&key.as_str()) && !is_list(value) && !value.is_object()
    });
    let facts: Vec<_> =
        facts.map(|(key, value)| format!("{} {}", key.replace('_', " "), plain(value))).collect();
    let separator = if heading.is_empty() { "" } else { ": " };
    *text +=
        &format!("{:1$}{2}{separator}{3}\n", "", 4 * depth, heading.join(" "), facts.join(", "));
    for (key, value) in fields() {
        let inner = if is_list(value) {
            value.as_array().map_or(&[][..], Vec::as_slice)
        } else {
            std::slice::from_ref(value)
        };
        if inner.first().is_some_and(Value::is_object) {
            *text += &format!("{:1$}  {2}:\n", "", 4 * depth, key.replace('_', " "));
            inner.iter().for_each(|item| write_item(text, item, depth + 1));
        }
    }
}
