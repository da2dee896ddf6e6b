//! WAV files, with the loop of their `smpl` chunk.
//!
//! Neither `hound` nor `symphonia` reads that chunk, so the container is read here.

use super::chunks::Chunks;
use super::pcm::{Layout, Number};
use super::reading::{Direction, Reading};
use crate::base::binary::{Fields, Put};
use crate::base::problem::{Problem, Result};
use crate::wave::audio::{Audio, to_i16};
use std::ops::Range;

/// Our chunk for [`Audio::origin`]; the digit is its version.
const ORIGIN: &[u8; 4] = b"spt1";

// The format tags.
const PCM: u16 = 1;
const FLOAT: u16 = 3;
const A_LAW: u16 = 6;
const MU_LAW: u16 = 7;
const EXTENSIBLE: u16 = 0xFFFE;

// In the `smpl` chunk.
const LOOP_COUNT_OFFSET: usize = 28;
const FORWARDS: u32 = 0;
const BACK_AND_FORTH: u32 = 1;

pub fn read(bytes: &[u8], max_samples: usize) -> Result<Reading> {
    let big_endian = bytes.starts_with(b"RIFX");
    let fields = if big_endian { Fields::big } else { Fields::little };
    let chunks = Chunks::of(fields(bytes, "the file"))?;

    let mut format = fields(chunks.required(b"fmt ")?, "its `fmt ` chunk");
    let mut tag = format.u16()?;
    let channels = format.u16()?.into();
    let rate = format.u32()?;
    let _bytes_a_second = format.u32()?;
    let _block_len = format.u16()?;
    let bits = format.u16()?;
    if tag == EXTENSIBLE {
        tag = format.at(8)?.u16()?;
    }
    let number = match tag {
        PCM if bits <= 8 => Number::Unsigned,
        PCM => Number::Signed,
        FLOAT => Number::Float,
        A_LAW => Number::ALaw,
        MU_LAW => Number::MuLaw,
        _ => {
            let message = format!("is a WAV in the compressed format {tag:#X}");
            return Err(Problem::new(message).help("save it as PCM"));
        }
    };
    let layout = Layout { number, bytes: usize::from(bits).div_ceil(8), big_endian, channels };
    let data = chunks.sample_data(b"data")?;
    let samples = layout.decode(data.bytes, max_samples)?;

    let mut reading = Reading::of(Audio::new(samples, rate.into(), None));
    reading.warnings.extend(data.truncation);
    reading.audio.origin = chunks.optional(ORIGIN).map(<[u8]>::to_vec);
    if let Some(sampler) = chunks.optional(b"smpl") {
        read_loop(fields(sampler, "its `smpl` chunk"), &mut reading)?;
    }
    Ok(reading)
}

fn read_loop(sampler: Fields, reading: &mut Reading) -> Result<()> {
    let mut fields = sampler.at(LOOP_COUNT_OFFSET)?;
    let loops = fields.u32()?;
    if loops == 0 {
        return Ok(());
    }
    if loops > 1 {
        reading.warn(format!("has {loops} loops, and only the first is used"));
    }
    let _sampler_data_len = fields.u32()?;
    let _loop_id = fields.u32()?;
    match fields.u32()? {
        FORWARDS => {}
        BACK_AND_FORTH => reading.direction = Direction::BackAndForth,
        _ => reading.warn("has a backward loop, which is played forwards"),
    }
    let first = fields.size()?;
    let last = fields.size()?;
    reading.audio.looped = Some(first..last + 1);
    Ok(())
}

/// As 16-bit PCM.
pub fn write(audio: &Audio) -> Vec<u8> {
    let rate = audio.rate.round() as u32;
    let mut file = b"RIFF\0\0\0\0WAVE".to_vec();
    put_chunk(&mut file, b"fmt ", &format_chunk(audio.channels.len() as u16, rate));
    file.bytes(b"data").u32((2 * audio.frames() * audio.channels.len()) as u32);
    for frame in 0..audio.frames() {
        for channel in &audio.channels {
            file.bytes(&to_i16(channel[frame]).to_le_bytes());
        }
    }
    if let Some(looped) = &audio.looped {
        put_chunk(&mut file, b"smpl", &sampler_chunk(looped, rate));
    }
    if let Some(origin) = &audio.origin {
        put_chunk(&mut file, ORIGIN, origin);
    }
    file.patch(4, file.len() - 8);
    file
}

fn put_chunk(file: &mut Vec<u8>, tag: &[u8; 4], body: &[u8]) {
    file.bytes(tag).u32(body.len() as u32).bytes(body).pad_to(2);
}

fn format_chunk(channels: u16, rate: u32) -> Vec<u8> {
    const BITS: u16 = 16;
    let frame_len = channels * BITS / 8;
    let bytes_a_second = rate * u32::from(frame_len);
    let mut chunk = Vec::new();
    chunk.u16(PCM).u16(channels).u32(rate).u32(bytes_a_second).u16(frame_len).u16(BITS);
    chunk
}

fn sampler_chunk(looped: &Range<usize>, rate: u32) -> Vec<u8> {
    const MIDDLE_C: u32 = 60;
    let nanoseconds_a_frame = 1_000_000_000 / rate.max(1);
    let mut chunk = Vec::new();
    chunk.u32(0).u32(0); // No maker and no product.
    chunk.u32(nanoseconds_a_frame).u32(MIDDLE_C);
    chunk.u32(0).u32(0).u32(0); // No fine tuning and no time code.
    chunk.u32(1).u32(0); // One loop, and nothing after it.
    chunk.u32(0).u32(FORWARDS).u32(looped.start as u32).u32(looped.end as u32 - 1);
    chunk.u32(0).u32(0); // It ends on a whole frame, and repeats for ever.
    chunk
}
