//! S3M: Scream Tracker 3's files.

use super::common::{at_most, bit, in_part, marked_orders, name, tuning};
use super::pcm::{self, Allowance, Coding, Layout};
use crate::base::binary::Fields;
use crate::base::problem::Result;
use crate::import::tracker::limits;
use crate::import::tracker::module::{
    CENTRE, Cell, ChannelSetup, Defect, FULL_VOLUME, Format, Loop, Module, Note, Pattern, RIGHT,
    Sample, Wave,
};

const CHANNELS: usize = 32;
const ROWS: usize = 64;
/// Offsets in the file count in these.
const PARAGRAPH: usize = 16;
/// The first release, whose volume slides were all fast.
const VERSION_3_00: u16 = 0x1300;
const HAS_PAN_TABLE: u8 = 252;
const NIBBLE_PACKED: u8 = 4;

pub fn recognises(bytes: &[u8]) -> bool {
    const MODULE_TYPE: u8 = 16;
    bytes.get(0x2C..0x30) == Some(b"SCRM") && bytes[0x1D] == MODULE_TYPE
}

pub fn load(bytes: &[u8]) -> Result<Module> {
    let mut fields = Fields::little(bytes, "the header");
    let mut module = Module::new(Format::S3m, name(fields.take(28)?));
    fields.take(4)?;
    let order_count = fields.u16()?.into();
    let sample_count = at_most(fields.u16()?, limits::PATTERNS, "samples")?;
    let pattern_count = at_most(fields.u16()?, limits::PATTERNS, "patterns")?;
    let flags = fields.u16()?;
    let version = fields.u16()?;
    let coding = if fields.u16()? == 1 { Coding::Signed } else { Coding::Unsigned };
    fields.take(4)?;
    let [global_volume, speed, bpm, master_volume, _, pan_mark] = fields.array()?;
    fields.take(10)?;
    let channel_kinds: [u8; CHANNELS] = fields.array()?;
    module.orders = marked_orders(fields.take(order_count)?)?;
    let sample_offsets = read_offsets(&mut fields, sample_count)?;
    let pattern_offsets = read_offsets(&mut fields, pattern_count)?;
    let pans = if pan_mark == HAS_PAN_TABLE { fields.array()? } else { [0; CHANNELS] };

    module.quirks.amiga_limits = bit(flags, 4);
    module.quirks.fast_volume_slides = bit(flags, 6) || version == VERSION_3_00;
    module.set_pace(if speed == 255 { 0 } else { speed.into() }, bpm.into());
    module.global_volume = 2 * i32::from(global_volume).min(FULL_VOLUME);
    let is_stereo = bit(master_volume, 7);
    module.gain = gain(master_volume & 0x7F, is_stereo);

    for (number, offset) in pattern_offsets.into_iter().enumerate() {
        module.patterns.push(in_part("pattern", number, read_pattern(bytes, offset))?);
    }
    let width = module.patterns.iter().map(Pattern::width).max().unwrap_or(0);
    let setup = |index: usize| channel_setup(channel_kinds[index], pans[index], is_stereo);
    module.channels = (0..width).map(setup).collect();
    let mut allowance = Allowance::new();
    for (index, offset) in sample_offsets.into_iter().enumerate() {
        let sample = read_sample(bytes, offset, coding, &mut allowance);
        module.samples.push(in_part("sample", index + 1, sample)?);
    }
    Ok(module)
}

fn gain(master_volume: u8, is_stereo: bool) -> f64 {
    let volume = if master_volume == 0 { 48 } else { master_volume.max(16) };
    // Scream Tracker makes up for stereo by playing it louder.
    f64::from(volume) / 128.0 * if is_stereo { 1.0 } else { 8.0 / 11.0 }
}

fn read_offsets(fields: &mut Fields, count: usize) -> Result<Vec<usize>> {
    (0..count).map(|_| Ok(PARAGRAPH * usize::from(fields.u16()?))).collect()
}

fn channel_setup(kind: u8, pan: u8, is_stereo: bool) -> ChannelSetup {
    let from_nibble = |nibble: u8| (i32::from(nibble) * RIGHT + 8) / 15;
    let pan = match kind & 0x7F {
        _ if bit(pan, 5) => from_nibble(pan & 15),
        0..8 if is_stereo => from_nibble(0x3),
        8..16 if is_stereo => from_nibble(0xC),
        _ => CENTRE,
    };
    ChannelSetup { is_muted: bit(kind, 7), ..ChannelSetup::panned(pan) }
}

fn read_pattern(bytes: &[u8], offset: usize) -> Result<Pattern> {
    let mut pattern = Pattern::new(ROWS);
    if offset == 0 {
        return Ok(pattern);
    }
    // Trackers disagree on whether the stored length counts itself, so the rows are counted.
    let mut fields = Fields::little(bytes, "its data").at(offset + 2)?;
    for row in 0..ROWS {
        for entries in 0.. {
            let contents = fields.u8()?;
            if contents == 0 {
                break;
            } else if entries == 4 * CHANNELS {
                return Err(format!("row {row} never ends").into());
            }
            pattern.set(row, usize::from(contents) % CHANNELS, read_cell(&mut fields, contents)?);
        }
    }
    Ok(pattern)
}

fn read_cell(fields: &mut Fields, contents: u8) -> Result<Cell> {
    let mut cell = Cell::default();
    if bit(contents, 5) {
        cell.note = match fields.u8()? {
            254 => Some(Note::Cut),
            note @ ..0x90 => Some(Note::On(12 * (note >> 4) + (note & 15).min(11) + 12)),
            _ => None,
        };
        cell.instrument = fields.u8()?;
    }
    if bit(contents, 6) {
        cell.volume = Some(fields.u8()?).filter(|&volume| volume != 255);
    }
    if bit(contents, 7) {
        [cell.command, cell.parameter] = fields.array()?;
    }
    Ok(cell)
}

fn read_sample(
    bytes: &[u8],
    offset: usize,
    coding: Coding,
    allowance: &mut Allowance,
) -> Result<Sample> {
    if offset == 0 {
        return Ok(Sample::default());
    }
    let mut fields = Fields::little(bytes, "its header").at(offset)?;
    let kind = fields.u8()?;
    fields.take(12)?;
    let [high, low, middle] = fields.array()?;
    let data_offset = PARAGRAPH * u32::from_le_bytes([low, middle, high, 0]) as usize;
    let len = fields.size()?;
    let loop_range = fields.size()?..fields.size()?;
    let [volume, _, packing, flags] = fields.array()?;
    let rate = fields.u32()?;
    fields.take(12)?;
    let sample = Sample {
        name: name(fields.take(28)?),
        tuning: tuning(rate),
        volume: i32::from(volume).min(FULL_VOLUME),
        ..Sample::default()
    };
    match kind {
        0 => return Ok(sample),
        1 => {}
        2..=7 => return Ok(Sample { defect: Some(Defect::AdLib), ..sample }),
        _ => return Err(format!("its type, {kind}, is unknown").into()),
    }
    let layout = Layout { len, is_16_bit: bit(flags, 2), is_stereo: bit(flags, 1), coding };
    let data = bytes.get(data_offset..).unwrap_or_default();
    let pcm = match packing {
        NIBBLE_PACKED => pcm::read_nibble_packed(data, len, allowance)?,
        _ => pcm::read(data, layout, allowance)?,
    };
    Ok(Sample {
        wave: Wave::new(&pcm, bit(flags, 0).then(|| Loop::forward(loop_range))),
        is_16_bit: pcm.is_16_bit,
        defect: layout.defect(&pcm),
        ..sample
    })
}
