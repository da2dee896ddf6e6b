//! AIFF and AIFC files, with their sustain loop.
//!
//! The `aifc` crate refuses a file that ffmpeg has piped, and one that is cut short.

use super::chunks::Chunks;
use super::pcm::{Layout, Number};
use super::reading::{Direction, Reading, contradiction};
use crate::base::binary::Fields;
use crate::base::problem::{Problem, Result};
use crate::wave::audio::Audio;

/// In the `INST` chunk, after the key and velocity ranges and the gain.
const SUSTAIN_LOOP_OFFSET: usize = 8;
const NO_LOOP: u16 = 0;
const BACK_AND_FORTH: u16 = 2;

/// The `COMM` chunk.
struct Common {
    layout: Layout,
    /// 0 if the writer did not know.
    frames: usize,
    rate: f64,
}

pub fn read(bytes: &[u8], max_samples: usize) -> Result<Reading> {
    let chunks = Chunks::of(Fields::big(bytes, "the file"))?;
    let names_codec = &bytes[8..12] == b"AIFC";
    let Common { layout, frames, rate } = Common::read(chunks.required(b"COMM")?, names_codec)?;

    let sound = chunks.sample_data(b"SSND")?;
    let mut fields = Fields::big(sound.bytes, "its `SSND` chunk");
    let padding_len = fields.size()?;
    let _block_len = fields.size()?;
    let mut data = fields.at(padding_len)?.rest;
    if frames != 0 {
        check_frame_len(layout, frames, data.len(), sound.truncation.is_some())?;
        data = data.get(..frames * layout.channels * layout.bytes).unwrap_or(data);
    }

    let mut reading = Reading::of(Audio::new(layout.decode(data, max_samples)?, rate, None));
    reading.warnings.extend(sound.truncation);
    if let Some(instrument) = chunks.optional(b"INST") {
        read_loop(instrument, chunks.optional(b"MARK").unwrap_or_default(), &mut reading)?;
    }
    Ok(reading)
}

/// Refuses a sound whose bytes divide into its frames exactly, but into frames of another size.
fn check_frame_len(layout: Layout, frames: usize, data_len: usize, is_cut: bool) -> Result<()> {
    /// In a shorter sound, padding could pass for wider frames.
    const FEWEST_FRAMES: usize = 16;
    let stated = layout.channels * layout.bytes;
    let found = data_len / frames;
    let divides = frames >= FEWEST_FRAMES && found != 0 && data_len % frames <= 1;
    if is_cut || !divides || found == stated {
        return Ok(());
    }
    Err(contradiction(&format!(
        "its channels and bits take {stated} bytes a frame, but its {frames} frames have {found} each"
    )))
}

impl Common {
    fn read(chunk: &[u8], names_codec: bool) -> Result<Self> {
        let mut fields = Fields::big(chunk, "its `COMM` chunk");
        let channels = fields.u16()?.into();
        let frames = fields.size()?;
        let bits = fields.u16()?;
        let rate = extended_float(&mut fields)?;
        let codec = if names_codec { fields.array()? } else { *b"NONE" };
        let layout =
            |number, bytes| Layout { number, bytes, big_endian: &codec != b"sowt", channels };
        let layout = match &codec.to_ascii_lowercase()[..] {
            b"none" | b"twos" | b"sowt" => layout(Number::Signed, usize::from(bits).div_ceil(8)),
            // These name their width, and some writers then give the bits of the decoded samples.
            b"in24" => layout(Number::Signed, 3),
            b"in32" => layout(Number::Signed, 4),
            b"raw " => layout(Number::Unsigned, 1),
            b"fl32" => layout(Number::Float, 4),
            b"fl64" => layout(Number::Float, 8),
            b"ulaw" => layout(Number::MuLaw, 1),
            b"alaw" => layout(Number::ALaw, 1),
            _ => {
                let message = format!("is an AIFC compressed as `{}`", codec.escape_ascii());
                return Err(Problem::new(message).help("save it as PCM"));
            }
        };
        Ok(Self { layout, frames, rate })
    }
}

/// A positive float of 80 bits.
fn extended_float(fields: &mut Fields) -> Result<f64> {
    const EXPONENT_BIAS: i32 = 16383;
    const FRACTION_BITS: i32 = 63;
    let exponent = i32::from(fields.u16()?) - EXPONENT_BIAS;
    let mantissa = u64::from_be_bytes(fields.array()?);
    Ok(mantissa as f64 * 2f64.powi(exponent - FRACTION_BITS))
}

fn read_loop(instrument: &[u8], markers: &[u8], reading: &mut Reading) -> Result<()> {
    let mut fields = Fields::big(instrument, "its `INST` chunk").at(SUSTAIN_LOOP_OFFSET)?;
    let mode = fields.u16()?;
    let start = frame_of_marker(markers, fields.u16()?);
    let end = frame_of_marker(markers, fields.u16()?);
    if mode == NO_LOOP {
        return Ok(());
    }
    let (Some(start), Some(end)) = (start, end) else {
        reading.warn("its loop names markers that it lacks, and is ignored");
        return Ok(());
    };
    reading.audio.looped = Some(start..end);
    if mode == BACK_AND_FORTH {
        reading.direction = Direction::BackAndForth;
    }
    Ok(())
}

fn frame_of_marker(markers: &[u8], wanted: u16) -> Option<usize> {
    let mut fields = Fields::big(markers, "its `MARK` chunk");
    let _count = fields.u16().ok()?;
    loop {
        let id = fields.u16().ok()?;
        let frame = fields.size().ok()?;
        if id == wanted {
            return Some(frame);
        }
        // With the byte that counts it, a name is padded to an even length.
        let name = fields.counted().ok()?;
        fields.take(1 - name.len() % 2).ok()?;
    }
}
