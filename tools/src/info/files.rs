//! Describes each kind of file that an archive can hold.

use crate::base::binary::Words;
use crate::base::problem::Result;
use crate::sdat::catalogue::effect_numbers;
use crate::wave::record::{Record, coding_name, read_swar};
use septet::Program;
use septet::format::archive::Playback;
use septet::format::bank::{Bank, Instrument, kind};
use septet::format::extension::Extension;
use septet::format::sequence;
use septet::format::stream::StreamHeader;
use serde_json::{Value, json};

/// The keys of one object, followed by those of another.
pub fn merge(mut base: Value, more: Value) -> Value {
    if let (Some(base), Value::Object(more)) = (base.as_object_mut(), more) {
        base.extend(more);
    }
    base
}

pub fn or_error(description: Result<Value>) -> Value {
    description.unwrap_or_else(|problem| json!({ "error": problem.message() }))
}

pub fn playback(playback: Playback) -> Value {
    json!({
        "bank": playback.bank,
        "volume": playback.volume,
        "channel_priority": playback.channel_priority,
        "player_priority": playback.player_priority,
        "player": playback.player,
    })
}

/// `name_of` gives an entry's name, which only an archive knows.
pub fn effects(ssar: &[u8], name_of: impl Fn(u16) -> Option<String>) -> Value {
    let describe = |number| {
        let entry = sequence::entry(ssar, number)?;
        Some(merge(json!({ "number": number, "name": name_of(number) }), playback(entry.playback)))
    };
    let entries: Vec<_> = effect_numbers(ssar).filter_map(describe).collect();
    json!({ "entries": entries })
}

pub fn bank(sbnk: &[u8]) -> Value {
    let words = Words::new(sbnk);
    let bank = Bank(words.bytes());
    let programs: Vec<_> = bank.programs().filter_map(|number| program(bank, number)).collect();
    json!({ "programs": programs })
}

fn program(bank: Bank, program: Program) -> Option<Value> {
    let describe = |kind: &str, tones: usize| {
        Some(json!({ "number": program.0, "kind": kind, "tones": tones }))
    };
    let plain = bank.instrument(program)?;
    if let Some((_, zones)) = Extension::of(bank).and_then(|data| data.instrument(program)) {
        return describe("INSTRUMENT", zones.len());
    }
    match plain {
        Instrument::DrumSet(_, entries) => describe("DRUM_SET", entries.len()),
        Instrument::KeySplit(_, entries) => describe("KEY_SPLIT", entries.len()),
        Instrument::Single(kind::WAVE, _) => describe("wave", 1),
        Instrument::Single(kind::SQUARE, _) => describe("PSG", 1),
        Instrument::Single(kind::NOISE, _) => describe("NOISE", 1),
        Instrument::Single(..) => describe("NULL", 0),
    }
}

pub fn waves(swar: &[u8]) -> Result<Value> {
    let mut waves = Vec::new();
    for (number, record) in read_swar(swar)?.into_iter().enumerate() {
        let details = or_error(record.map(|record| wave(&record)));
        waves.push(merge(json!({ "number": number }), details));
    }
    Ok(json!({ "waves": waves }))
}

pub fn wave(record: &Record) -> Value {
    let header = record.header();
    let coding = record.coding();
    let samples =
        |words: u32| words.saturating_sub(coding.header_words()) * coding.samples_per_word();
    json!({
        "bytes": record.bytes().len(),
        "coding": coding_name(coding),
        "rate": header.rate_hz,
        "samples": samples(header.words()),
        "loop_start": (header.looped != 0).then(|| samples(header.lead_words.into())),
    })
}

pub fn stream(strm: &[u8]) -> Result<Value> {
    let header =
        StreamHeader::parse(strm).ok_or("is not a sound STRM file of one or two channels")?;
    Ok(json!({
        "coding": coding_name(header.coding),
        "channels": header.channels,
        "rate": header.rate_hz,
        "frames": header.frames,
        "loop_start": header.loop_start,
    }))
}
