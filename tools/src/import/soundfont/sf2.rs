//! Reads a SoundFont 2 file.
//!
//! Its tables nest by index. A preset or an instrument owns the bags from its own first up to the
//! next one's first, and a bag, which is a zone, owns generators in the same way. So each table
//! ends in a record that is there only to end the one before.

use super::font::{Credit, Font, Preset, Region, Sample};
use super::generator::{self, Generator, Generators};
use crate::base::binary::{Chunk, Fields};
use crate::base::problem::{Problem, Result};
use std::ops::RangeInclusive;

const MOST_REGIONS: usize = 200_000;
const MOST_PRESETS: usize = 1 << 14;
/// As many as a 16-bit link can reach.
const MOST_LINKED: usize = 1 << 16;
const NAME_BYTES: usize = 20;
const SAMPLE_IN_ROM: u16 = 0x8000;

/// The chunks of all the file's lists.
struct Chunks<'a>(Vec<Chunk<'a>>);

impl<'a> Chunks<'a> {
    fn of(file: &'a [u8]) -> Self {
        const MOST_LISTS: usize = 16;
        const MOST_IN_A_LIST: usize = 64;
        let mut chunks = Vec::new();
        for list in Fields::little(&file[12..], "the font").chunks().take(MOST_LISTS) {
            if let (b"LIST", Some(body)) = (&list.tag, list.body.get(4..)) {
                chunks.extend(Fields::little(body, "a list").chunks().take(MOST_IN_A_LIST));
            }
        }
        Self(chunks)
    }

    fn body(&self, tag: &[u8; 4]) -> Result<&'a [u8]> {
        let is_wanted = |chunk: &&Chunk| chunk.tag == *tag && chunk.body.len() == chunk.declared;
        match self.0.iter().find(is_wanted) {
            Some(chunk) => Ok(chunk.body),
            None => {
                let tag = tag.escape_ascii();
                Err(format!("is truncated or damaged: it has no whole `{tag}` chunk").into())
            }
        }
    }

    fn records<const BYTES: usize>(&self, tag: &[u8; 4]) -> Result<&'a [[u8; BYTES]]> {
        Ok(self.body(tag)?.as_chunks().0)
    }
}

fn text(bytes: &[u8]) -> String {
    let len = bytes.iter().position(|&byte| byte == 0).unwrap_or(bytes.len());
    encoding_rs::WINDOWS_1252.decode_without_bom_handling(&bytes[..len]).0.into()
}

fn u16_at(record: &[u8], offset: usize) -> u16 {
    u16::from_le_bytes([record[offset], record[offset + 1]])
}

/// A zone of a preset or an instrument, with what the global zone gives it.
#[derive(Clone, Copy)]
struct Zone {
    values: Generators<Option<i16>>,
    has_modulators: bool,
}

impl Zone {
    fn range(&self, generator: Generator) -> RangeInclusive<u8> {
        let [low, high] = self.values[generator].map_or([0, 127], i16::to_le_bytes);
        low..=high.min(127)
    }
}

/// The tables of one level: the presets', or the instruments'.
struct ZoneTables<'a> {
    bags: &'a [[u8; 4]],
    generators: &'a [[u8; 4]],
    /// What a zone of this level plays. Only the global zone lacks it.
    link: Generator,
}

impl ZoneTables<'_> {
    fn zones(&self, first_bag: u16, end_bag: u16) -> Result<Vec<Zone>> {
        const DISORDER: &str = "is damaged: its zones are out of order";
        let bags = self.bags.get(first_bag.into()..=end_bag.into()).ok_or(DISORDER)?;
        let mut global = Zone { values: Generators::filled(None), has_modulators: false };
        let mut zones = Vec::new();
        for (place, [bag, next]) in bags.array_windows().enumerate() {
            let mut zone = global;
            zone.has_modulators |= u16_at(bag, 2) < u16_at(next, 2);
            let owned = usize::from(u16_at(bag, 0))..usize::from(u16_at(next, 0));
            for record in self.generators.get(owned).ok_or(DISORDER)? {
                if let Some(generator) = Generator::from_number(u16_at(record, 0)) {
                    zone.values[generator] = Some(u16_at(record, 2) as i16);
                }
            }
            if zone.values[self.link].is_some() {
                zones.push(zone);
            } else if place == 0 {
                global = zone;
            }
        }
        Ok(zones)
    }
}

/// An instrument's zone sets values, and a preset's adds to them. `None` if they share no note.
fn region(preset: &Zone, instrument: &Zone) -> Option<Region> {
    let shared = |generator| {
        let outer = preset.range(generator);
        let inner = instrument.range(generator);
        let range = *outer.start().max(inner.start())..=*outer.end().min(inner.end());
        (!range.is_empty()).then_some(range)
    };
    let keys = shared(generator::KEYS)?;
    let velocities = shared(generator::VELOCITIES)?;
    let mut values = Generators::defaults();
    for generator in Generator::all() {
        if let Some(value) = instrument.values[generator] {
            values[generator] = value.into();
        }
        if let Some(added) = preset.values[generator]
            && !generator.is_instrument_only()
        {
            values[generator] += i32::from(added);
        }
    }
    let has_modulators = preset.has_modulators || instrument.has_modulators;
    Some(Region { keys, velocities, values, has_modulators })
}

fn credits(chunks: &Chunks) -> Vec<Credit> {
    let topics =
        [(b"INAM", "Name"), (b"IENG", "Author"), (b"ICOP", "Copyright"), (b"ICMT", "Note")];
    let credit = |(tag, topic)| Some(Credit { topic, text: text(chunks.body(tag).ok()?) });
    topics.into_iter().filter_map(credit).collect()
}

fn sample(record: &[u8; 46]) -> Result<Sample> {
    let mut fields = Fields::little(record, "a sample's header");
    let name = text(fields.take(NAME_BYTES)?);
    let frames = fields.u32()?.into()..fields.u32()?.into();
    let looped = fields.u32()?.into()..fields.u32()?.into();
    let rate = fields.u32()?;
    let root = fields.u8()?;
    let cents = fields.u8()? as i8;
    let _other_side = fields.u16()?;
    let is_in_rom = fields.u16()? & SAMPLE_IN_ROM != 0;
    Ok(Sample { name, frames, looped, rate, root, cents, is_in_rom })
}

/// The zones of each instrument.
fn instruments(chunks: &Chunks) -> Result<Vec<Vec<Zone>>> {
    const FIRST_BAG: usize = NAME_BYTES;
    let tables = ZoneTables {
        bags: chunks.records(b"ibag")?,
        generators: chunks.records(b"igen")?,
        link: generator::SAMPLE,
    };
    let headers = chunks.records::<22>(b"inst")?.array_windows().take(MOST_LINKED);
    headers
        .map(|[header, next]| tables.zones(u16_at(header, FIRST_BAG), u16_at(next, FIRST_BAG)))
        .collect()
}

fn presets(chunks: &Chunks) -> Result<Vec<Preset>> {
    const NUMBER: usize = NAME_BYTES;
    const BANK: usize = NAME_BYTES + 2;
    const FIRST_BAG: usize = NAME_BYTES + 4;
    let instruments = instruments(chunks)?;
    let tables = ZoneTables {
        bags: chunks.records(b"pbag")?,
        generators: chunks.records(b"pgen")?,
        link: generator::INSTRUMENT,
    };
    let mut presets = Vec::new();
    let mut region_count = 0;
    for [header, next] in chunks.records::<38>(b"phdr")?.array_windows().take(MOST_PRESETS) {
        let mut regions = Vec::new();
        for outer in tables.zones(u16_at(header, FIRST_BAG), u16_at(next, FIRST_BAG))? {
            let instrument = outer.values[generator::INSTRUMENT]
                .and_then(|link| instruments.get(usize::from(link as u16)))
                .ok_or("is damaged: a preset names an instrument that it lacks")?;
            region_count += instrument.len();
            if region_count > MOST_REGIONS {
                return Err(format!("is over the limit of {MOST_REGIONS} zones").into());
            }
            regions.extend(instrument.iter().filter_map(|inner| region(&outer, inner)));
        }
        presets.push(Preset {
            name: text(&header[..NAME_BYTES]),
            number: u16_at(header, NUMBER),
            bank: u16_at(header, BANK),
            regions,
        });
    }
    presets.sort_by_key(|preset| (preset.bank, preset.number));
    presets.dedup_by_key(|preset| (preset.bank, preset.number));
    Ok(presets)
}

/// Reads a file that starts as a SoundFont does.
pub fn read(file: &[u8]) -> Result<Font<'_>> {
    let chunks = Chunks::of(file);
    if chunks.body(b"ifil").is_ok_and(|version| version.first() == Some(&3)) {
        let help = "convert it to SF2, for example with Polyphone";
        return Err(Problem::new("is a compressed SoundFont (SF3)").help(help));
    }
    let data = chunks.records(b"smpl")?;
    let samples = chunks.records(b"shdr")?.iter().take(MOST_LINKED).map(sample);
    let samples = samples.collect::<Result<_>>()?;
    Ok(Font { credits: credits(&chunks), data, samples, presets: presets(&chunks)? })
}
