//! IT: the header, patterns and samples of Impulse Tracker's files.

use super::common::{at_most, bit, in_part, marked_orders, name, tuning};
use super::pcm::{self, Allowance, Coding, Layout};
use super::{impulse_instrument, impulse_packing};
use crate::base::binary::Fields;
use crate::base::problem::Result;
use crate::import::tracker::limits;
use crate::import::tracker::module::{
    AutoVibrato, CENTRE, Cell, ChannelSetup, Defect, FULL_GLOBAL_VOLUME, FULL_VOLUME, Format, Loop,
    Macros, Module, Note, Pattern, RIGHT, Sample, Wave, Waveform,
};

const CHANNELS: usize = 64;
const SURROUND: u8 = 100;
/// Files for earlier versions have the old layout of instruments.
const VERSION_2_00: u16 = 0x0200;
const NIBBLE_PACKED: u8 = 0xFF;
const ADLIB: u8 = 0x40;

pub fn recognises(bytes: &[u8]) -> bool {
    bytes.starts_with(b"IMPM")
}

pub fn load(bytes: &[u8]) -> Result<Module> {
    let mut fields = Fields::little(bytes, "the header").at(4)?;
    let mut module = Module::new(Format::It, name(fields.take(26)?));
    fields.u16()?;
    let order_count = fields.u16()?.into();
    let instrument_count = at_most(fields.u16()?, limits::PATTERNS, "instruments")?;
    let sample_count = at_most(fields.u16()?, limits::SAMPLES, "samples")?;
    let pattern_count = at_most(fields.u16()?, limits::PATTERNS, "patterns")?;
    fields.u16()?;
    let has_old_instruments = fields.u16()? < VERSION_2_00;
    let flags = fields.u16()?;
    let extras = fields.u16()?;
    let [global_volume, mix_volume, speed, bpm, separation] = fields.array()?;
    fields.take(11)?;
    let pans: [u8; CHANNELS] = fields.array()?;
    let volumes: [u8; CHANNELS] = fields.array()?;
    module.orders = marked_orders(fields.take(order_count)?)?;
    let instrument_offsets = read_offsets(&mut fields, instrument_count)?;
    let sample_offsets = read_offsets(&mut fields, sample_count)?;
    let pattern_offsets = read_offsets(&mut fields, pattern_count)?;
    if bit(extras, 3) {
        module.macros = read_macros(fields, bit(extras, 1)).unwrap_or_default();
    }

    module.quirks.linear_slides = bit(flags, 3);
    module.quirks.old_effects = bit(flags, 4);
    module.quirks.compatible_portamento = bit(flags, 5);
    module.set_pace(speed.into(), bpm.into());
    module.global_volume = i32::from(global_volume).min(FULL_GLOBAL_VOLUME);
    module.gain = f64::from(mix_volume.min(128)) / 128.0;
    module.separation = if bit(flags, 0) { f64::from(separation.min(128)) / 128.0 } else { 0.0 };

    for (number, offset) in pattern_offsets.into_iter().enumerate() {
        module.patterns.push(in_part("pattern", number, read_pattern(bytes, offset))?);
    }
    let width = module.patterns.iter().map(Pattern::width).max().unwrap_or(0);
    module.channels = (0..width).map(|index| channel_setup(pans[index], volumes[index])).collect();
    if bit(flags, 2) {
        let mut instruments = Vec::new();
        for (index, offset) in instrument_offsets.into_iter().enumerate() {
            let instrument = impulse_instrument::read(bytes, offset, has_old_instruments);
            instruments.push(in_part("instrument", index + 1, instrument)?);
        }
        module.instruments = Some(instruments);
    }
    let mut allowance = Allowance::new();
    for (index, offset) in sample_offsets.into_iter().enumerate() {
        let sample = read_sample(bytes, offset, &mut allowance);
        module.samples.push(in_part("sample", index + 1, sample)?);
    }
    Ok(module)
}

fn read_offsets(fields: &mut Fields, count: usize) -> Result<Vec<usize>> {
    (0..count).map(|_| fields.size()).collect()
}

fn read_macros(mut fields: Fields, follows_history: bool) -> Result<Macros> {
    const MACRO_BYTES: usize = 32;
    const GLOBAL_MACROS: usize = 9;
    if follows_history {
        let edits = usize::from(fields.u16()?);
        fields.take(8 * edits)?;
    }
    fields.take(GLOBAL_MACROS * MACRO_BYTES)?;
    let chosen = fields.take(16 * MACRO_BYTES)?.chunks(MACRO_BYTES).map(name).collect();
    let fixed = fields.take(128 * MACRO_BYTES)?.chunks(MACRO_BYTES).map(name).collect();
    Ok(Macros { chosen, fixed })
}

fn channel_setup(pan: u8, volume: u8) -> ChannelSetup {
    let place = pan & 0x7F;
    ChannelSetup {
        pan: if place <= 64 { 4 * i32::from(place) } else { CENTRE },
        volume: i32::from(volume).min(FULL_VOLUME),
        is_surround: place == SURROUND,
        is_muted: bit(pan, 7),
    }
}

/// What a channel last had in a pattern. A packed cell can ask for any column of it again.
#[derive(Clone, Copy, Default)]
struct ColumnMemory {
    mask: u8,
    cell: Cell,
}

impl ColumnMemory {
    fn read_cell(&mut self, fields: &mut Fields) -> Result<Cell> {
        if bit(self.mask, 0) {
            self.cell.note = Some(match fields.u8()? {
                note @ ..120 => Note::On(note),
                255 => Note::Off,
                254 => Note::Cut,
                _ => Note::Fade,
            });
        }
        if bit(self.mask, 1) {
            self.cell.instrument = fields.u8()?;
        }
        if bit(self.mask, 2) {
            self.cell.volume = Some(fields.u8()?);
        }
        if bit(self.mask, 3) {
            [self.cell.command, self.cell.parameter] = fields.array()?;
        }
        let empty = Cell::default();
        let column =
            |number| if bit(self.mask | self.mask >> 4, number) { self.cell } else { empty };
        Ok(Cell {
            note: column(0).note,
            instrument: column(1).instrument,
            volume: column(2).volume,
            ..column(3)
        })
    }
}

fn read_pattern(bytes: &[u8], offset: usize) -> Result<Pattern> {
    if offset == 0 {
        return Ok(Pattern::EMPTY);
    }
    let mut header = Fields::little(bytes, "its data").at(offset)?;
    let len = header.u16()?.into();
    let rows = at_most(header.u16()?, limits::ROWS, "rows")?;
    let mut fields = Fields::little(header.at(4)?.take(len)?, "its last cell");
    let mut pattern = Pattern::new(rows);
    let mut memories = [ColumnMemory::default(); CHANNELS];
    let mut row = 0;
    while let Ok(marker) = fields.u8()
        && row < rows
    {
        if marker == 0 {
            row += 1;
            continue;
        }
        let channel = usize::from(marker - 1) % CHANNELS;
        let memory = &mut memories[channel];
        if bit(marker, 7) {
            memory.mask = fields.u8()?;
        }
        pattern.set(row, channel, memory.read_cell(&mut fields)?);
    }
    Ok(pattern)
}

fn read_sample(bytes: &[u8], offset: usize, allowance: &mut Allowance) -> Result<Sample> {
    if offset == 0 {
        return Ok(Sample::default());
    }
    let mut fields = Fields::little(bytes, "its header").at(offset)?.at(17)?;
    let [global_volume, flags, volume] = fields.array()?;
    let name = name(fields.take(26)?);
    let [conversion, pan] = fields.array()?;
    let len = fields.size()?;
    let loop_range = fields.size()?..fields.size()?;
    let rate = fields.u32()?;
    let sustain_range = fields.size()?..fields.size()?;
    let data = bytes.get(fields.size()?..).unwrap_or_default();
    let sample = Sample {
        name,
        tuning: tuning(rate),
        volume: i32::from(volume).min(FULL_VOLUME),
        attenuation: 1.0 - f64::from(global_volume.min(64)) / 64.0,
        pan: bit(pan, 7).then(|| (4 * i32::from(pan & 0x7F)).min(RIGHT)),
        vibrato: auto_vibrato(fields.array()?),
        ..Sample::default()
    };
    if !bit(flags, 0) {
        return Ok(sample);
    } else if conversion == ADLIB {
        return Ok(Sample { defect: Some(Defect::AdLib), ..sample });
    }

    let coding = match conversion {
        _ if bit(conversion, 2) => Coding::Delta,
        _ if bit(conversion, 0) => Coding::Signed,
        _ => Coding::Unsigned,
    };
    let layout = Layout { len, is_16_bit: bit(flags, 1), is_stereo: bit(flags, 2), coding };
    let pcm = if bit(flags, 3) {
        impulse_packing::read(data, layout, allowance)?
    } else if conversion == NIBBLE_PACKED {
        pcm::read_nibble_packed(data, len, allowance)?
    } else {
        pcm::read(data, layout, allowance)?
    };
    let looped = |range, is_ping_pong| Loop { range, is_ping_pong, turns_early: true };
    let main_loop = bit(flags, 4).then(|| looped(loop_range, bit(flags, 6)));
    let sustain_loop = bit(flags, 5).then(|| looped(sustain_range, bit(flags, 7)));
    let sustain_wave = sustain_loop.map(|looped| Wave::new(&pcm, Some(looped)));
    Ok(Sample {
        wave: Wave::new(&pcm, main_loop),
        sustain_wave: sustain_wave.filter(|wave| wave.loop_start().is_some()),
        is_16_bit: pcm.is_16_bit,
        defect: layout.defect(&pcm),
        ..sample
    })
}

fn auto_vibrato([speed, depth, rate, waveform]: [u8; 4]) -> AutoVibrato {
    let waveform = match waveform {
        1 => Waveform::RampDown,
        2 => Waveform::Square,
        3 => Waveform::Random,
        _ => Waveform::Sine,
    };
    AutoVibrato { waveform, speed, depth: depth.into(), growth: f64::from(rate) / 256.0 }
}
