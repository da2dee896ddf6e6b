//! XM: instruments, each followed by its samples' headers and then by their data.

use super::common::{at_most, bit, name};
use super::pcm::{self, Allowance, Coding, Layout};
use crate::base::binary::Fields;
use crate::base::problem::Result;
use crate::import::tracker::limits;
use crate::import::tracker::module::{
    AutoVibrato, Envelope, FULL_VOLUME, Instrument, KeyMapping, Loop, NOTES, Point, SEMITONE,
    Sample, Wave, Waveform,
};

/// The fields of an instrument that matter end here. Some writers stop sooner.
const INSTRUMENT_BYTES: usize = 248;
const SAMPLE_HEADER_BYTES: usize = 40;
const KEYS: usize = 96;
const LOWEST_NOTE: usize = 12;
const ENVELOPE_POINTS: usize = 12;
const NIBBLE_PACKED: u8 = 0xAD;

/// Reads one instrument after another.
pub struct InstrumentReader<'a> {
    rest: &'a [u8],
    allowance: Allowance,
}

impl<'a> InstrumentReader<'a> {
    pub fn new(bytes: &'a [u8], offset: usize) -> Self {
        Self { rest: bytes.get(offset..).unwrap_or_default(), allowance: Allowance::new() }
    }

    /// The next `len` bytes, or as many as are left.
    fn take(&mut self, len: usize) -> &'a [u8] {
        let (taken, rest) = self.rest.split_at(len.min(self.rest.len()));
        self.rest = rest;
        taken
    }

    /// Reads an instrument, and adds its samples to `samples`.
    pub fn read(&mut self, samples: &mut Vec<Sample>) -> Result<Instrument> {
        let Some(&size) = self.rest.first_chunk() else {
            return Ok(Instrument { is_missing: true, ..Instrument::default() });
        };
        let stored = self.take(u32::from_le_bytes(size) as usize);
        let mut record = stored[..stored.len().min(INSTRUMENT_BYTES)].to_vec();
        record.resize(INSTRUMENT_BYTES, 0);
        let mut fields = Fields::little(&record, "its header").at(27)?;
        let sample_count = usize::from(fields.u16()?);
        at_most(samples.len() + sample_count, limits::SAMPLES, "samples so far")?;
        fields.u32()?;

        let mut keys = vec![None; NOTES];
        for (note, &sample) in (LOWEST_NOTE..).zip(fields.take(KEYS)?) {
            let mapping =
                KeyMapping { sample: samples.len() + usize::from(sample), note: note as u8 };
            keys[note] = (usize::from(sample) < sample_count).then_some(mapping);
        }
        let volume_points = read_points(&mut fields, 0)?;
        let pan_points = read_points(&mut fields, 32)?;
        let [volume_count, pan_count] = fields.array()?;
        let volume_marks = fields.array()?;
        let pan_marks = fields.array()?;
        let [volume_flags, pan_flags] = fields.array()?;
        let vibrato = auto_vibrato(fields.array()?);
        let fade_step = f64::from(fields.u16()?) / 32768.0;

        let mut headers =
            Fields::little(self.take(sample_count * SAMPLE_HEADER_BYTES), "a sample's header");
        for _ in 0..sample_count {
            samples.push(Sample { vibrato, ..self.read_sample(&mut headers)? });
        }
        Ok(Instrument {
            keys,
            volume_envelope: envelope(volume_points, volume_count, volume_marks, volume_flags),
            pan_envelope: envelope(pan_points, pan_count, pan_marks, pan_flags),
            fade_step,
            ..Instrument::default()
        })
    }

    fn read_sample(&mut self, header: &mut Fields) -> Result<Sample> {
        let byte_len = header.size()?;
        let loop_start = header.size()?;
        let loop_end = loop_start.saturating_add(header.size()?);
        let [volume, finetune, flags, pan, transpose, packing] = header.array()?;
        let name = name(header.take(22)?);

        let mut layout = Layout {
            len: 0,
            is_16_bit: bit(flags, 4),
            is_stereo: bit(flags, 5),
            coding: Coding::Delta,
        };
        let frame_bytes = layout.point_bytes() * layout.side_count();
        layout.len = byte_len / frame_bytes;
        let pcm = if packing == NIBBLE_PACKED && frame_bytes == 1 {
            let data = self.take(pcm::nibble_packed_bytes(byte_len));
            pcm::read_nibble_packed(data, byte_len, &mut self.allowance)?
        } else {
            let data = self.take(byte_len);
            if data.get(4..8) == Some(b"OggS") {
                return Err("its samples are Ogg Vorbis, which plain XM does not have".into());
            }
            pcm::read(data, layout, &mut self.allowance)?
        };
        let looped = (flags & 3 != 0).then(|| Loop {
            range: loop_start / frame_bytes..loop_end / frame_bytes,
            is_ping_pong: bit(flags, 1),
            turns_early: false,
        });
        // FastTracker tunes in steps of a sixteenth of a semitone.
        let finetune = f64::from(finetune as i8 >> 3) * SEMITONE / 16.0;
        Ok(Sample {
            name,
            wave: Wave::new(&pcm, looped),
            is_16_bit: pcm.is_16_bit,
            tuning: f64::from(transpose as i8) * SEMITONE + finetune,
            finetune,
            volume: i32::from(volume).min(FULL_VOLUME),
            pan: Some(pan.into()),
            defect: layout.defect(&pcm),
            ..Sample::default()
        })
    }
}

fn read_points(fields: &mut Fields, centre: i32) -> Result<Vec<Point>> {
    let mut points = Vec::new();
    for _ in 0..ENVELOPE_POINTS {
        let frame = fields.u16()?.into();
        let value = i32::from(fields.u16()?).min(64) - centre;
        points.push(Point { frame, value });
    }
    Ok(points)
}

fn envelope(
    mut points: Vec<Point>,
    count: u8,
    [sustain, loop_start, loop_end]: [u8; 3],
    flags: u8,
) -> Option<Envelope> {
    points.truncate(if bit(flags, 0) { count.into() } else { 0 });
    let mut envelope = Envelope::new(points, true)?;
    envelope.sustain = envelope.span(sustain, sustain).filter(|_| bit(flags, 1));
    envelope.looped = envelope.span(loop_start, loop_end).filter(|_| bit(flags, 2));
    Some(envelope)
}

fn auto_vibrato([waveform, sweep, depth, speed]: [u8; 4]) -> AutoVibrato {
    let waveform = match waveform {
        1 => Waveform::Square,
        2 => Waveform::RampDown,
        3 => Waveform::RampUp,
        _ => Waveform::Sine,
    };
    let depth = f64::from(depth);
    AutoVibrato { waveform, speed, depth, growth: depth / f64::from(sweep.max(1)) }
}
