//! WAV files. The general-purpose readers skip loops and refuse untidy files, so this is our own.

use super::pcm::{Layout, Number};
use super::{Audio, to_i16};
use crate::base::binary::{Chunk, Fields, Put};
use crate::base::problem::{Problem, Result};

/// Our chunk for [`Audio::origin`]; the digit is its version.
const ORIGIN: &[u8; 4] = b"spt1";

/// Also says whether the loop goes back and forth.
pub fn read(
    bytes: &[u8],
    max_samples: usize,
    warnings: &mut Vec<Problem>,
) -> Result<(Audio, bool)> {
    let big_endian = bytes.starts_with(b"RIFX");
    let fields = if big_endian { Fields::big } else { Fields::little };
    let chunks: Vec<_> = fields(&bytes[12..], "the file").chunks().take(10_000).collect();
    let find = |tag: &[u8; 4]| chunks.iter().find(|chunk| chunk.tag == *tag);
    let missing = |tag| Problem::new(format!("is truncated or damaged: it has no `{tag}` chunk"));

    let mut format = fields(find(b"fmt ").ok_or_else(|| missing("fmt "))?.body, "its `fmt ` chunk");
    let (mut code, channels, rate) = (format.u16()?, usize::from(format.u16()?), format.u32()?);
    let (_, _, bits) = (format.u32()?, format.u16()?, format.u16()?);
    if code == 0xFFFE {
        code = format.at(8)?.u16()?;
    }
    let number = match code {
        1 if bits <= 8 => Number::Unsigned,
        1 => Number::Signed,
        3 => Number::Float,
        6 => Number::ALaw,
        7 => Number::MuLaw,
        _ => {
            return Err(Problem::new(format!("is a WAV in the compressed format {code:#X}"))
                .help("save it as PCM"));
        }
    };
    let layout = Layout { number, bytes: usize::from(bits).div_ceil(8), big_endian, channels };
    let data = sample_data(find(b"data").ok_or_else(|| missing("data"))?, warnings);
    let mut audio = Audio::new(layout.decode(data, max_samples)?, rate.into(), None);
    audio.origin = find(ORIGIN).map(|chunk| chunk.body.to_vec());

    let Some(sampler) = find(b"smpl") else { return Ok((audio, false)) };
    let mut sampler = fields(sampler.body, "its `smpl` chunk").at(28)?;
    let loops = sampler.u32()?;
    if loops == 0 {
        return Ok((audio, false));
    } else if loops > 1 {
        warnings.push(format!("has {loops} loops, and only the first is used").into());
    }
    let mut first = sampler.at(8)?;
    let (direction, start, last) = (first.u32()?, first.size()?, first.size()?);
    if direction > 1 {
        warnings.push("has a backward loop, which is played forwards".into());
    }
    audio.looped = Some(start..last + 1);
    Ok((audio, direction == 1))
}

/// A writer that streams cannot go back to set the length, and leaves 0 or a huge one.
pub fn sample_data<'a>(chunk: &Chunk<'a>, warnings: &mut Vec<Problem>) -> &'a [u8] {
    const UNSET: usize = 0x7F00_0000;
    let is_next_chunk = chunk
        .onward
        .get(..4)
        .is_some_and(|tag| tag.iter().all(|it| it.is_ascii_alphanumeric() || *it == b' '));
    if chunk.declared == 0 && !is_next_chunk {
        return chunk.onward;
    } else if (chunk.body.len() + 1..UNSET).contains(&chunk.declared) {
        warnings.push(
            format!(
                "is truncated: {} of {} bytes of sound are there",
                chunk.body.len(),
                chunk.declared
            )
            .into(),
        );
    }
    chunk.body
}

pub fn write(audio: &Audio) -> Vec<u8> {
    let (channels, rate) = (audio.channels.len() as u16, audio.rate.round() as u32);
    let mut file = b"RIFF\0\0\0\0WAVEfmt ".to_vec();
    file.u32(16)
        .u16(1)
        .u16(channels)
        .u32(rate)
        .u32(rate * 2 * u32::from(channels))
        .u16(2 * channels)
        .u16(16);
    file.bytes(b"data").u32((2 * audio.frames() * audio.channels.len()) as u32);
    for frame in 0..audio.frames() {
        audio.channels.iter().for_each(|channel| _ = file.u16(to_i16(channel[frame]) as u16));
    }
    if let Some(looped) = &audio.looped {
        let words = [
            60,
            0,
            0,
            1_000_000_000 / rate.max(1),
            60,
            0,
            0,
            0,
            1,
            0,
            0,
            0,
            looped.start as u32,
            looped.end as u32 - 1,
            0,
            0,
        ];
        words.into_iter().fold(file.bytes(b"smpl"), Put::u32);
    }
    if let Some(origin) = &audio.origin {
        file.bytes(ORIGIN).u32(origin.len() as u32).bytes(origin).pad_to(2);
    }
    file.patch(4, file.len() - 8);
    file
}
