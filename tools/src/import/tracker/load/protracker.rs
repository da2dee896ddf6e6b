//! MOD: ProTracker's files, those of its PC kin, and Soundtracker's older ones with 15 samples.

use super::common::{at_most, in_part, name};
use super::pcm::{self, Allowance, Coding, Layout};
use crate::base::binary::Fields;
use crate::base::problem::Result;
use crate::import::tracker::limits;
use crate::import::tracker::module::{
    Cell, ChannelSetup, FULL_VOLUME, Format, Loop, MIDDLE_NOTE, Module, Note, Order, Pattern,
    SEMITONE, Sample, Wave,
};
use std::ops::RangeInclusive;

const TITLE_BYTES: usize = 20;
const SAMPLE_HEADER_BYTES: usize = 30;
const ORDER_SLOTS: usize = 128;
const TAG_OFFSET: usize = 1080;
const ROWS: usize = 64;
const CELL_BYTES: usize = 4;
const MIDDLE_PERIOD: f64 = 428.0;
/// The rate of the middle period on a PAL Amiga.
const AMIGA_RATE: f64 = 3_546_895.0 / MIDDLE_PERIOD;
const AMIGA_NOTES: RangeInclusive<u8> = 48..=83;
/// Channels go left, right, right, left. The Amiga's hard sides tire the ear, so they are halved.
const PANS: [i32; 4] = [64, 192, 192, 64];
const SET_PAN: u8 = 0x8;
const SURROUND: u8 = 0xA4;

/// What the tag after the order list says, or its absence.
#[derive(Clone, Copy)]
struct Variant {
    samples: usize,
    channels: usize,
    /// Startrekker stores eight channels as two patterns of four.
    has_paired_patterns: bool,
}

impl Variant {
    const SOUNDTRACKER: Self = Self { samples: 15, channels: 4, has_paired_patterns: false };

    fn tagged(bytes: &[u8]) -> Option<Self> {
        let tag: [u8; 4] = *bytes.get(TAG_OFFSET..)?.first_chunk()?;
        let channels = match &tag {
            b"M.K." | b"M!K!" | b"M&K!" | b"N.T." | b"FLT4" | b"EXO4" => 4,
            b"FLT8" | b"EXO8" | b"OKTA" | b"OCTA" | b"CD81" => 8,
            b"CD61" => 6,
            [digit @ b'1'..=b'9', b'C', b'H', b'N']
            | [b'T', b'D', b'Z', digit @ b'1'..=b'9']
            | [b'F', b'A', b'0', digit @ b'1'..=b'9'] => digit - b'0',
            [tens @ b'1'..=b'9', units @ b'0'..=b'9', b'C', b'H' | b'N'] => {
                10 * (tens - b'0') + (units - b'0')
            }
            _ => return None,
        };
        let has_paired_patterns = matches!(&tag, b"FLT8" | b"EXO8");
        Some(Self { samples: 31, channels: channels.into(), has_paired_patterns })
    }

    fn is_tagged(self) -> bool {
        self.samples == 31
    }

    fn pattern_bytes(self) -> usize {
        ROWS * self.channels * CELL_BYTES
    }
}

struct SampleHeader {
    name: String,
    len: usize,
    finetune: u8,
    volume: u8,
    loop_start: usize,
    loop_len: usize,
}

struct Header {
    variant: Variant,
    title: String,
    samples: Vec<SampleHeader>,
    song_len: usize,
    restart: usize,
    orders: [u8; ORDER_SLOTS],
}

impl Header {
    fn read(bytes: &[u8], variant: Variant) -> Result<Self> {
        let mut fields = Fields::big(bytes, "the header");
        let title = name(fields.take(TITLE_BYTES)?);
        let mut samples = Vec::new();
        for _ in 0..variant.samples {
            samples.push(SampleHeader {
                name: name(fields.take(22)?),
                len: 2 * usize::from(fields.u16()?),
                finetune: fields.u8()?,
                volume: fields.u8()?,
                loop_start: 2 * usize::from(fields.u16()?),
                loop_len: 2 * usize::from(fields.u16()?),
            });
        }
        let song_len = fields.u8()?.into();
        let restart = fields.u8()?.into();
        let mut orders = fields.array()?;
        if variant.has_paired_patterns {
            orders = orders.map(|pattern| pattern / 2);
        }
        Ok(Self { variant, title, samples, song_len, restart, orders })
    }

    fn byte_len(&self) -> usize {
        let tag_bytes = if self.variant.is_tagged() { 4 } else { 0 };
        TITLE_BYTES + self.variant.samples * SAMPLE_HEADER_BYTES + 2 + ORDER_SLOTS + tag_bytes
    }

    fn played_orders(&self) -> &[u8] {
        &self.orders[..self.song_len.min(ORDER_SLOTS)]
    }

    /// Patterns that only the unused orders name are stored too, unless those orders are rubbish.
    fn pattern_count(&self, file_len: usize) -> usize {
        let count = |orders: &[u8]| {
            let real = orders.iter().filter(|&&pattern| pattern < 128);
            real.max().map_or(0, |&last| usize::from(last) + 1)
        };
        let sample_bytes: usize = self.samples.iter().map(|sample| sample.len).sum();
        let misfit = |patterns: usize| {
            let len = self.byte_len() + patterns * self.variant.pattern_bytes() + sample_bytes;
            len.checked_sub(file_len)
        };
        let played = count(self.played_orders());
        let all = count(&self.orders);
        let is_rubbish =
            misfit(played) == Some(0) || misfit(all).is_some_and(|lacking| lacking > sample_bytes);
        if is_rubbish { played } else { all }
    }
}

pub fn recognises(bytes: &[u8]) -> bool {
    match Variant::tagged(bytes) {
        // Text can have a tag's letters in that place, but has no volumes as low as these.
        Some(variant) => Header::read(bytes, variant).is_ok_and(|header| {
            header.samples.iter().any(|sample| sample.finetune < 9 && sample.volume <= 64)
        }),
        None => is_soundtracker(bytes),
    }
}

/// These files have no tag, so every field must be within its range, and there must be a note.
fn is_soundtracker(bytes: &[u8]) -> bool {
    let Ok(header) = Header::read(bytes, Variant::SOUNDTRACKER) else { return false };
    let pattern_bytes = header.pattern_count(bytes.len()) * header.variant.pattern_bytes();
    let Some(patterns) = bytes[header.byte_len()..].get(..pattern_bytes) else { return false };
    let periods =
        || patterns.as_chunks().0.iter().map(|&[high, low, _, _]| u16::from_be_bytes([high, low]));
    header.samples.iter().all(|sample| sample.finetune == 0 && sample.volume <= 64)
        && header.samples.iter().any(|sample| sample.len > 2 && sample.volume > 0)
        && (1..=ORDER_SLOTS).contains(&header.song_len)
        && header.orders.iter().all(|&pattern| pattern < 64)
        && periods().all(|period| period == 0 || (113..=856).contains(&period))
        && periods().any(|period| period != 0)
}

pub fn load(bytes: &[u8]) -> Result<Module> {
    let variant = Variant::tagged(bytes).unwrap_or(Variant::SOUNDTRACKER);
    let channels = at_most(variant.channels, limits::CHANNELS, "channels")?;
    let header = Header::read(bytes, variant)?;
    let mut module = Module::new(Format::Mod, header.title.clone());
    module.channels = (0..channels).map(|index| ChannelSetup::panned(PANS[index % 4])).collect();
    module.middle_rate = AMIGA_RATE;
    module.gain = (2.0 / channels as f64).clamp(0.25, 1.0);
    let orders = header.played_orders().iter();
    module.orders = orders.map(|&pattern| Order::Pattern(pattern.into())).collect();
    // ProTracker writes 127 there, and Soundtracker its timer's usual value, 120.
    if variant.is_tagged() && header.restart < header.song_len.min(120) {
        module.restart = header.restart;
    }

    let mut offset = header.byte_len();
    if bytes.get(TAG_OFFSET..).is_some_and(|tag| tag.starts_with(b"FA0")) {
        offset += 4;
    }
    for number in 0..header.pattern_count(bytes.len()) {
        module.patterns.push(in_part("pattern", number, read_pattern(bytes, offset, variant))?);
        offset += variant.pattern_bytes();
    }
    infer_quirks(&mut module, variant);

    let mut allowance = Allowance::new();
    for sample in &header.samples {
        let data = bytes.get(offset..).unwrap_or_default();
        let is_packed = data.starts_with(b"ADPCM") && sample.len > 0;
        module.samples.push(read_sample(data, is_packed, sample, variant, &mut allowance)?);
        offset += if is_packed { 5 + pcm::nibble_packed_bytes(sample.len) } else { sample.len };
    }
    Ok(module)
}

fn read_pattern(bytes: &[u8], offset: usize, variant: Variant) -> Result<Pattern> {
    let mut fields = Fields::big(bytes, "its data").at(offset)?;
    let width = if variant.has_paired_patterns { 4 } else { variant.channels };
    let mut pattern = Pattern::new(ROWS);
    for first_channel in (0..variant.channels).step_by(width) {
        for row in 0..ROWS {
            for channel in first_channel..first_channel + width {
                pattern.set(row, channel, cell(fields.array()?));
            }
        }
    }
    Ok(pattern)
}

fn cell([first, second, third, parameter]: [u8; CELL_BYTES]) -> Cell {
    let period = u16::from_be_bytes([first & 15, second]);
    let note = || {
        let semitones = 12.0 * (MIDDLE_PERIOD / f64::from(period)).log2();
        Note::On((f64::from(MIDDLE_NOTE) + semitones).round().min(119.0) as u8)
    };
    Cell {
        note: (period != 0).then(note),
        instrument: first & 0x10 | third >> 4,
        volume: None,
        command: third & 15,
        parameter,
    }
}

/// The format has no flags, so what made the file shows only in its patterns.
fn infer_quirks(module: &mut Module, variant: Variant) {
    let cells = || module.patterns.iter().flat_map(Pattern::cells);
    let is_beyond_amiga =
        |cell: &Cell| matches!(cell.note, Some(Note::On(note)) if !AMIGA_NOTES.contains(&note));
    let pans = cells().filter(|cell| cell.command == SET_PAN).map(|cell| cell.parameter);
    let furthest_pan = pans.filter(|&pan| pan != SURROUND).max();
    module.quirks.amiga_limits = variant.channels == 4 && !cells().any(is_beyond_amiga);
    module.quirks.seven_bit_pan = furthest_pan.is_some_and(|pan| pan <= 0x80);
    module.quirks.no_tempo = !variant.is_tagged();
}

fn read_sample(
    data: &[u8],
    is_packed: bool,
    header: &SampleHeader,
    variant: Variant,
    allowance: &mut Allowance,
) -> Result<Sample> {
    // One word is how trackers write "no sample", and "no loop".
    let len = if header.len > 2 { header.len } else { 0 };
    let layout = Layout { len, is_16_bit: false, is_stereo: false, coding: Coding::Signed };
    let pcm = if is_packed {
        pcm::read_nibble_packed(&data[5..], len, allowance)?
    } else {
        pcm::read(data, layout, allowance)?
    };
    // Soundtracker counts the loop's start in bytes, and files converted from it still may.
    let fits = |start: usize| start + header.loop_len <= len;
    let is_in_bytes =
        !variant.is_tagged() || !fits(header.loop_start) && fits(header.loop_start / 2);
    let start = if is_in_bytes { header.loop_start / 2 } else { header.loop_start };
    let looped = (header.loop_len > 2).then(|| Loop::forward(start..start + header.loop_len));
    let eighths = (header.finetune << 4) as i8 >> 4;
    let finetune = f64::from(eighths) * SEMITONE / 8.0;
    Ok(Sample {
        name: header.name.clone(),
        wave: Wave::new(&pcm, looped),
        tuning: finetune,
        finetune,
        volume: i32::from(header.volume).min(FULL_VOLUME),
        defect: layout.defect(&pcm),
        ..Sample::default()
    })
}
