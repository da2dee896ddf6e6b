//! Reads SoundFont 2, and SF3, which is the same with each sample an Ogg Vorbis file.

use super::riff::{List, lacks, over_the_limit, text};
use super::sf2_zones::{ZoneTables, Zones, region, u16_at};
use crate::base::binary::Fields;
use crate::base::problem::Result;
use crate::import::soundfont::font::generator;
use crate::import::soundfont::font::modulator::Modulator;
use crate::import::soundfont::font::{
    Font, MOST_PRESETS, MOST_REGIONS, Preset, Sample, Samples, Storage,
};

/// As many as a 16-bit link can reach.
const MOST_LINKED: usize = 1 << 16;
const NAME_BYTES: usize = 20;
/// Bits of a sample's type.
const IS_COMPRESSED: u16 = 0x10;
const IS_IN_ROM: u16 = 0x8000;

/// Reads a file that starts as a SoundFont does.
pub fn read(file: &[u8]) -> Result<Font<'_>> {
    let top = List::of_file(file);
    let data =
        top.lists(&[b"sdta"]).find_map(|list| list.find(b"smpl")).ok_or_else(|| lacks(b"smpl"))?;
    let tables = top.lists(&[b"pdta"]).next().unwrap_or_default();
    let mut samples = Samples::default();
    for header in records(tables, b"shdr")?.iter().take(MOST_LINKED) {
        samples.push(sample(header, data)?);
    }
    Ok(Font { credits: top.credits(), samples, presets: presets(tables)? })
}

fn records<'a, const BYTES: usize>(tables: List<'a>, tag: &[u8; 4]) -> Result<&'a [[u8; BYTES]]> {
    Ok(tables.require(tag)?.as_chunks().0)
}

/// The points of a plain sample count frames of `data`. A compressed one starts and ends at bytes
/// of it, and its loop counts its own frames.
fn sample<'a>(header: &[u8; 46], data: &'a [u8]) -> Result<Sample<'a>> {
    let mut fields = Fields::little(header, "a sample's header");
    let name = text(fields.take(NAME_BYTES)?);
    let start = fields.size()?;
    let end = fields.size()?;
    let mut looped = i64::from(fields.u32()?)..i64::from(fields.u32()?);
    let rate = fields.u32()?;
    let root = fields.u8()?;
    let cents = fields.u8()? as i8;
    let _other_side = fields.u16()?;
    let kind = fields.u16()?;

    let storage = if kind & IS_IN_ROM != 0 {
        None
    } else if kind & IS_COMPRESSED != 0 {
        data.get(start..end.min(data.len())).map(Storage::Compressed)
    } else {
        looped = looped.start - start as i64..looped.end - start as i64;
        let frames = data.as_chunks().0;
        frames.get(start..end.min(frames.len())).map(Storage::Pcm16)
    };
    Ok(Sample { name, storage: storage.unwrap_or(Storage::Missing), looped, rate, root, cents })
}

fn instruments(tables: List) -> Result<Vec<Zones>> {
    const FIRST_BAG: usize = NAME_BYTES;
    let zone_tables = ZoneTables {
        bags: records(tables, b"ibag")?,
        generators: records(tables, b"igen")?,
        modulators: records(tables, b"imod").unwrap_or_default(),
        link: generator::SAMPLE,
        default_modulators: &Modulator::DEFAULTS,
    };
    let headers = records::<22>(tables, b"inst")?.array_windows().take(MOST_LINKED);
    headers
        .map(|[header, next]| zone_tables.zones(u16_at(header, FIRST_BAG), u16_at(next, FIRST_BAG)))
        .collect()
}

fn presets(tables: List) -> Result<Vec<Preset>> {
    const NUMBER: usize = NAME_BYTES;
    const BANK: usize = NAME_BYTES + 2;
    const FIRST_BAG: usize = NAME_BYTES + 4;
    let instruments = instruments(tables)?;
    let zone_tables = ZoneTables {
        bags: records(tables, b"pbag")?,
        generators: records(tables, b"pgen")?,
        modulators: records(tables, b"pmod").unwrap_or_default(),
        link: generator::INSTRUMENT,
        default_modulators: &[],
    };
    let headers = records::<38>(tables, b"phdr")?;
    if headers.len() > MOST_PRESETS + 1 {
        return Err(over_the_limit(MOST_PRESETS, "presets"));
    }
    let mut presets = Vec::new();
    let mut region_count = 0;
    for [header, next] in headers.array_windows() {
        let Zones { zones, mut changes } =
            zone_tables.zones(u16_at(header, FIRST_BAG), u16_at(next, FIRST_BAG))?;
        let mut regions = Vec::new();
        for outer in zones {
            let instrument = instruments
                .get(outer.link)
                .ok_or("is damaged: a preset names an instrument that it lacks")?;
            region_count += instrument.zones.len();
            if region_count > MOST_REGIONS {
                return Err(over_the_limit(MOST_REGIONS, "zones"));
            }
            regions.extend(instrument.zones.iter().filter_map(|inner| region(&outer, inner)));
            changes.extend(&instrument.changes);
        }
        let name = text(&header[..NAME_BYTES]);
        let number = u16_at(header, NUMBER);
        presets.push(Preset { name, number, bank: u16_at(header, BANK), regions, changes });
    }
    Ok(presets)
}
