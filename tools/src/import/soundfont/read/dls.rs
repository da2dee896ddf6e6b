//! Reads Downloadable Sounds, levels 1 and 2.

use super::articulation::Articulation;
use super::riff::{List, lacks, over_the_limit};
use crate::base::binary::Fields;
use crate::base::problem::Result;
use crate::import::soundfont::font::generator::{self, loop_mode};
use crate::import::soundfont::font::{
    Changes, DRUM_BANK, Font, MOST_PRESETS, MOST_REGIONS, Preset, Region, Sample, Samples, Storage,
};
use std::ops::RangeInclusive;
use std::sync::Arc;

const MOST_WAVES: usize = 1 << 16;
const MIDDLE_C: u8 = 60;

/// A `wsmp` chunk: how a wave is tuned and looped. A region's own replaces its wave's.
#[derive(Clone, Copy)]
struct Playback {
    root: u8,
    cents: i16,
    centibels: i32,
    looped: Option<Loop>,
}

#[derive(Clone, Copy)]
struct Loop {
    mode: i32,
    start: i32,
    end: i32,
}

impl Playback {
    const PLAIN: Self = Self { root: MIDDLE_C, cents: 0, centibels: 0, looped: None };

    fn read(owner: List) -> Result<Option<Self>> {
        const RELEASE_LOOP: u32 = 1;
        let Some(body) = owner.find(b"wsmp") else { return Ok(None) };
        let start = Fields::little(body, "a wave's tuning and loop");
        let mut fields = start;
        let header_len = fields.size()?;
        let root = fields.u16()?.min(127) as u8;
        let cents = fields.i16()?;
        let centibels = fields.i32()? / 65536;
        let _options = fields.u32()?;
        let mut looped = None;
        if fields.u32()? > 0 {
            let mut fields = start.at(header_len)?;
            let _len = fields.u32()?;
            let is_left = fields.u32()? == RELEASE_LOOP;
            let mode = if is_left { loop_mode::UNTIL_NOTE_OFF } else { loop_mode::ALWAYS };
            let start = fields.i32()?;
            looped = Some(Loop { mode, start, end: start.saturating_add(fields.i32()?) });
        }
        Ok(Some(Self { root, cents, centibels, looped }))
    }
}

/// What regions need of a wave besides its sample.
struct Wave {
    playback: Playback,
    is_stereo: bool,
}

/// Reads a file that starts as a DLS file does.
pub fn read(file: &[u8]) -> Result<Font<'_>> {
    let top = List::of_file(file);
    let mut samples = Samples::default();
    let mut reader = Reader { waves: waves(top, &mut samples)?, region_count: 0 };
    let instruments = top.lists(&[b"lins"]).next().ok_or_else(|| lacks(b"lins"))?;
    let mut presets = Vec::new();
    for instrument in instruments.lists(&[b"ins "]) {
        if presets.len() == MOST_PRESETS {
            return Err(over_the_limit(MOST_PRESETS, "instruments"));
        }
        presets.push(reader.preset(instrument)?);
    }
    Ok(Font { credits: top.credits(), samples, presets })
}

/// In the order of the pool's table, by which regions name them. Each is also put in `samples`.
fn waves<'a>(top: List<'a>, samples: &mut Samples<'a>) -> Result<Vec<Wave>> {
    let pool = top.lists(&[b"wvpl"]).next().ok_or_else(|| lacks(b"wvpl"))?;
    let start = Fields::little(top.require(b"ptbl")?, "the table of waves");
    let mut header = start;
    let mut offsets = start.at(header.size()?)?;
    let count = header.size()?;
    if count > MOST_WAVES {
        return Err(over_the_limit(MOST_WAVES, "waves"));
    }
    let mut waves = Vec::new();
    for number in 0..count {
        let chunk = pool.0.get(offsets.size()?..).and_then(|rest| List(rest).chunks().next());
        let whole = chunk.filter(|chunk| chunk.body.len() == chunk.declared);
        let Some(wave) = whole.and_then(|chunk| chunk.body.strip_prefix(b"wave")).map(List) else {
            return Err(format!(
                "is truncated or damaged: wave {number} is not where its table says"
            )
            .into());
        };
        let mut format = Fields::little(wave.require(b"fmt ")?, "a wave's format");
        let _coding = format.u16()?;
        let is_stereo = format.u16()? > 1;
        let is_empty = wave.require(b"data")?.is_empty();
        samples.push(Sample {
            name: wave.info(b"INAM").unwrap_or_else(|| format!("wave {number}")),
            storage: if is_empty { Storage::Missing } else { Storage::WavChunks(wave.0) },
            looped: 0..0,
            rate: format.u32()?,
            root: MIDDLE_C,
            cents: 0,
        });
        waves.push(Wave { playback: Playback::read(wave)?.unwrap_or(Playback::PLAIN), is_stereo });
    }
    Ok(waves)
}

struct Reader {
    waves: Vec<Wave>,
    region_count: usize,
}

impl Reader {
    fn preset(&mut self, instrument: List) -> Result<Preset> {
        let mut header = Fields::little(instrument.require(b"insh")?, "an instrument's header");
        let _region_count = header.u32()?;
        let bank = bank_number(header.u32()?);
        let number = (header.u32()? & 0x7F) as u16;
        let name = instrument.info(b"INAM").unwrap_or_else(|| format!("Instrument {number}"));
        let mut changes = Changes::new();
        let shared = Articulation::read(instrument, &mut changes)?;
        let shared = shared.unwrap_or_else(Articulation::unconnected);
        let mut regions = Vec::new();
        for region in instrument.lists(&[b"lrgn"]).flat_map(|list| list.lists(&[b"rgn ", b"rgn2"]))
        {
            self.region_count += 1;
            if self.region_count > MOST_REGIONS {
                return Err(over_the_limit(MOST_REGIONS, "regions"));
            }
            regions.push(self.region(region, &shared, &mut changes)?);
        }
        regions.retain(|region| !region.keys.is_empty() && !region.velocities.is_empty());
        Ok(Preset { name, bank, number, regions, changes })
    }

    fn region(&self, region: List, shared: &Articulation, changes: &mut Changes) -> Result<Region> {
        const WAVE_NUMBER_OFFSET: usize = 8;
        let mut header = Fields::little(region.require(b"rgnh")?, "a region's header");
        let keys = range(&mut header)?;
        // Level 1 ignores the velocities, so some writers leave them at 0.
        let velocities =
            Some(range(&mut header)?).filter(|range| *range != (0..=0)).unwrap_or(0..=127);
        let _options = header.u16()?;
        let key_group = header.u16()?;
        let link = Fields::little(region.require(b"wlnk")?, "a region's link");
        let sample = link.at(WAVE_NUMBER_OFFSET)?.size()?;
        let wave =
            self.waves.get(sample).ok_or("is damaged: a region names a wave that it lacks")?;
        if wave.is_stereo {
            changes.insert("stereo waves are mixed down");
        }
        if region.find(b"cdl ").is_some() {
            changes.insert("regions that are meant for some synthesisers only are all played");
        }

        let own = Articulation::read(region, changes)?;
        let Articulation { mut values, modulators } = own.unwrap_or_else(|| shared.clone());
        let playback = Playback::read(region)?.unwrap_or(wave.playback);
        let root = i32::from(playback.root);
        // A narrowed scale turns about key 0 here, and about the root in a SoundFont.
        let pivot_cents = root * (values[generator::SCALE_TUNING] - 100);
        values[generator::ROOT_KEY] = root;
        values[generator::FINE_TUNE] += i32::from(playback.cents) + pivot_cents;
        values[generator::ATTENUATION] -= playback.centibels;
        values[generator::EXCLUSIVE_CLASS] = key_group.into();
        if let Some(looped) = playback.looped {
            values[generator::LOOP_MODE] = looped.mode;
            values[generator::LOOP_START] = looped.start;
            values[generator::LOOP_END] = looped.end;
        }
        Ok(Region {
            keys,
            velocities,
            sample,
            values,
            modulators,
            preset_modulators: Arc::default(),
        })
    }
}

fn range(fields: &mut Fields) -> Result<RangeInclusive<u8>> {
    Ok(fields.u16()?.min(128) as u8..=fields.u16()?.min(127) as u8)
}

/// DLS has both bytes of bank select, and a font one number: that which holds the variation.
fn bank_number(bits: u32) -> u16 {
    const IS_DRUMS: u32 = 1 << 31;
    const GM2_DRUMS: u16 = 120;
    const GM2_MELODY: u16 = 121;
    let low = (bits & 0x7F) as u16;
    match (bits >> 8 & 0x7F) as u16 {
        _ if bits & IS_DRUMS != 0 => DRUM_BANK,
        GM2_DRUMS => DRUM_BANK,
        0 | GM2_MELODY => low,
        high => high,
    }
}
