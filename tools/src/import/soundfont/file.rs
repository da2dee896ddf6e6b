//! Reads a SoundFont 2 file into presets of flat regions.

use crate::base::binary::Fields;
use crate::base::problem::{Problem, Result};
use std::ops::Range;

/// The generators' numbers.
pub mod generator {
    pub const START: usize = 0;
    pub const END: usize = 1;
    pub const LOOP_START: usize = 2;
    pub const LOOP_END: usize = 3;
    pub const START_COARSE: usize = 4;
    pub const MOD_LFO_TO_PITCH: usize = 5;
    pub const VIBRATO_TO_PITCH: usize = 6;
    pub const MOD_ENVELOPE_TO_PITCH: usize = 7;
    pub const CUTOFF: usize = 8;
    pub const RESONANCE: usize = 9;
    pub const MOD_LFO_TO_CUTOFF: usize = 10;
    pub const MOD_ENVELOPE_TO_CUTOFF: usize = 11;
    pub const END_COARSE: usize = 12;
    pub const MOD_LFO_TO_VOLUME: usize = 13;
    pub const CHORUS: usize = 15;
    pub const REVERB: usize = 16;
    pub const PAN: usize = 17;
    /// Delay, then frequency.
    pub const MOD_LFO: usize = 21;
    pub const VIBRATO: usize = 23;
    /// Delay, attack, hold, decay, sustain, release, key to hold, key to decay.
    pub const MOD_ENVELOPE: usize = 25;
    pub const VOLUME_ENVELOPE: usize = 33;
    pub const INSTRUMENT: usize = 41;
    pub const KEYS: usize = 43;
    pub const VELOCITIES: usize = 44;
    pub const LOOP_START_COARSE: usize = 45;
    pub const FORCED_KEY: usize = 46;
    pub const FORCED_VELOCITY: usize = 47;
    pub const ATTENUATION: usize = 48;
    pub const LOOP_END_COARSE: usize = 50;
    pub const COARSE_TUNE: usize = 51;
    pub const FINE_TUNE: usize = 52;
    pub const SAMPLE: usize = 53;
    pub const LOOP_MODE: usize = 54;
    pub const SCALE_TUNING: usize = 56;
    pub const EXCLUSIVE_CLASS: usize = 57;
    pub const ROOT_KEY: usize = 58;
    pub const COUNT: usize = 61;
}
use generator::*;

/// What a preset may not add to.
const INSTRUMENT_ONLY: [usize; 14] = [
    START,
    END,
    LOOP_START,
    LOOP_END,
    START_COARSE,
    END_COARSE,
    LOOP_START_COARSE,
    LOOP_END_COARSE,
    FORCED_KEY,
    FORCED_VELOCITY,
    SAMPLE,
    LOOP_MODE,
    EXCLUSIVE_CLASS,
    ROOT_KEY,
];
const MOST_REGIONS: usize = 200_000;

pub struct Sample {
    pub name: String,
    pub frames: Range<i64>,
    pub looped: Range<i64>,
    pub rate: u32,
    pub root: u8,
    pub cents: i8,
    pub is_in_rom: bool,
}

/// A zone of an instrument, with its preset's zone added in.
#[derive(Clone)]
pub struct Region {
    pub values: [i32; COUNT],
    pub keys: [u8; 2],
    pub velocities: [u8; 2],
    pub has_modulators: bool,
}

pub struct Preset {
    pub name: String,
    pub bank: u16,
    pub number: u16,
    pub regions: Vec<Region>,
}

pub struct Font<'a> {
    /// Each with its topic.
    pub credits: Vec<(&'static str, String)>,
    pub data: &'a [[u8; 2]],
    pub samples: Vec<Sample>,
    pub presets: Vec<Preset>,
}

#[derive(Clone, Copy)]
struct Zone {
    values: [Option<i16>; COUNT],
    has_modulators: bool,
}

fn text(bytes: &[u8]) -> String {
    encoding_rs::WINDOWS_1252
        .decode_without_bom_handling(bytes.split(|&byte| byte == 0).next().unwrap_or(&[]))
        .0
        .into()
}

fn half(record: &[u8], offset: usize) -> usize {
    u16::from_le_bytes([record[offset], record[offset + 1]]).into()
}

/// The zones of `bags` that end in `link`, each on top of the global zone.
fn zones(bags: Option<&[[u8; 4]]>, generators: &[[u8; 4]], link: usize) -> Result<Vec<Zone>> {
    let damaged = "is damaged: its zones are out of order";
    let (mut global, mut zones) =
        (Zone { values: [None; COUNT], has_modulators: false }, Vec::new());
    for (place, pair) in bags.ok_or(damaged)?.windows(2).enumerate() {
        let mut zone = Zone {
            has_modulators: global.has_modulators || half(&pair[0], 2) < half(&pair[1], 2),
            ..global
        };
        for generator in generators.get(half(&pair[0], 0)..half(&pair[1], 0)).ok_or(damaged)? {
            zone.values
                .get_mut(half(generator, 0))
                .into_iter()
                .for_each(|value| *value = Some(half(generator, 2) as i16));
        }
        match zone.values[link] {
            Some(_) => zones.push(zone),
            None if place == 0 => global = zone,
            None => {}
        }
    }
    Ok(zones)
}

fn region(preset: &Zone, instrument: &Zone) -> Option<Region> {
    let default = |generator| match generator {
        CUTOFF => 13500,
        MOD_LFO | VIBRATO | 25..=28 | 30 | 33..=36 | 38 => -12000,
        FORCED_KEY | FORCED_VELOCITY | ROOT_KEY => -1,
        SCALE_TUNING => 100,
        _ => 0,
    };
    let value = |generator: usize| {
        let added = preset.values[generator].filter(|_| !INSTRUMENT_ONLY.contains(&generator));
        i32::from(instrument.values[generator].unwrap_or(default(generator)))
            + i32::from(added.unwrap_or(0))
    };
    let range = |generator: usize| {
        let [a, b] = [preset, instrument]
            .map(|zone| zone.values[generator].map_or([0, 127], i16::to_le_bytes));
        Some([a[0].max(b[0]), a[1].min(b[1]).min(127)]).filter(|[low, high]| low <= high)
    };
    let has_modulators = preset.has_modulators || instrument.has_modulators;
    Some(Region {
        keys: range(KEYS)?,
        velocities: range(VELOCITIES)?,
        values: std::array::from_fn(value),
        has_modulators,
    })
}

impl<'a> Font<'a> {
    pub fn read(bytes: &'a [u8]) -> Result<Self> {
        let lists = Fields::little(&bytes[12..], "")
            .chunks()
            .take(16)
            .filter(|chunk| chunk.tag == *b"LIST");
        let chunks: Vec<_> = lists
            .flat_map(|list| {
                Fields::little(list.body.get(4..).unwrap_or(&[]), "").chunks().take(64)
            })
            .collect();
        let find = |tag: &[u8; 4]| {
            let chunk =
                chunks.iter().find(|chunk| chunk.tag == *tag && chunk.body.len() == chunk.declared);
            chunk.map(|chunk| chunk.body).ok_or_else(|| {
                Problem::new(format!(
                    "is truncated or damaged: it has no whole `{}` chunk",
                    tag.escape_ascii()
                ))
            })
        };
        if find(b"ifil").is_ok_and(|version| version.first() == Some(&3)) {
            return Err(Problem::new("is a compressed SoundFont (SF3)")
                .help("convert it to SF2, for example with Polyphone"));
        }
        let topics =
            [(b"INAM", "Name"), (b"IENG", "Author"), (b"ICOP", "Copyright"), (b"ICMT", "Note")];
        let credits = topics
            .into_iter()
            .filter_map(|(tag, topic)| Some((topic, text(find(tag).ok()?))))
            .collect();
        let sample = |record: &[u8; 46]| {
            let word =
                |offset: usize| (half(record, offset) | half(record, offset + 2) << 16) as i64;
            let (frames, looped, rate) = (word(20)..word(24), word(28)..word(32), word(36) as u32);
            Sample {
                name: text(&record[..20]),
                frames,
                looped,
                rate,
                root: record[40],
                cents: record[41] as i8,
                is_in_rom: record[45] & 0x80 != 0,
            }
        };
        let (data, samples) = (
            find(b"smpl")?.as_chunks().0,
            find(b"shdr")?.as_chunks().0.iter().take(1 << 16).map(sample).collect(),
        );

        let (bags, generators) = (find(b"ibag")?.as_chunks().0, find(b"igen")?.as_chunks().0);
        let instrument = |pair: &[[u8; 22]]| {
            zones(bags.get(half(&pair[0], 20)..=half(&pair[1], 20)), generators, SAMPLE)
        };
        let instruments = find(b"inst")?
            .as_chunks()
            .0
            .windows(2)
            .take(1 << 16)
            .map(instrument)
            .collect::<Result<Vec<_>>>()?;
        let (bags, generators, mut presets, mut count) =
            (find(b"pbag")?.as_chunks().0, find(b"pgen")?.as_chunks().0, Vec::new(), 0);
        for pair in find(b"phdr")?.as_chunks::<38>().0.windows(2).take(1 << 14) {
            let mut regions = Vec::new();
            for outer in
                zones(bags.get(half(&pair[0], 24)..=half(&pair[1], 24)), generators, INSTRUMENT)?
            {
                let inner = outer.values[INSTRUMENT]
                    .and_then(|link| instruments.get(usize::from(link as u16)));
                let inner =
                    inner.ok_or("is damaged: a preset names an instrument that it lacks")?;
                count = Some(count + inner.len())
                    .filter(|&it| it <= MOST_REGIONS)
                    .ok_or(format!("is over the limit of {MOST_REGIONS} zones"))?;
                regions.extend(inner.iter().filter_map(|inner| region(&outer, inner)));
            }
            presets.push(Preset {
                name: text(&pair[0][..20]),
                number: half(&pair[0], 20) as u16,
                bank: half(&pair[0], 22) as u16,
                regions,
            });
        }
        presets.sort_by_key(|preset| (preset.bank, preset.number));
        presets.dedup_by_key(|preset| (preset.bank, preset.number));
        Ok(Self { credits, data, samples, presets })
    }
}
