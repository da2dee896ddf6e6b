//! AIFF and AIFC files, with their sustain loop.

use super::Audio;
use super::pcm::{Layout, Number};
use crate::base::binary::Fields;
use crate::base::problem::{Problem, Result};

/// Also says whether the loop goes back and forth.
pub fn read(
    bytes: &[u8],
    max_samples: usize,
    warnings: &mut Vec<Problem>,
) -> Result<(Audio, bool)> {
    let chunks: Vec<_> = Fields::big(&bytes[12..], "the file").chunks().take(10_000).collect();
    let find = |tag: &[u8; 4]| chunks.iter().find(|chunk| chunk.tag == *tag);
    let missing = |tag| Problem::new(format!("is truncated or damaged: it has no `{tag}` chunk"));

    let mut common =
        Fields::big(find(b"COMM").ok_or_else(|| missing("COMM"))?.body, "its `COMM` chunk");
    let (channels, frames, bits) = (usize::from(common.u16()?), common.size()?, common.u16()?);
    let (exponent, mantissa) = (common.u16()?, u64::from_be_bytes(common.array()?));
    let rate = mantissa as f64 * 2f64.powi(i32::from(exponent) - 16383 - 63);
    let codec = if &bytes[8..12] == b"AIFC" { common.array()? } else { *b"NONE" };
    let width = usize::from(bits).div_ceil(8);
    let (number, width) = match &codec.to_ascii_lowercase()[..] {
        b"none" | b"twos" | b"sowt" | b"in24" | b"in32" => (Number::Signed, width),
        b"raw " => (Number::Unsigned, 1),
        b"fl32" => (Number::Float, 4),
        b"fl64" => (Number::Float, 8),
        b"ulaw" => (Number::MuLaw, 1),
        b"alaw" => (Number::ALaw, 1),
        _ => {
            return Err(Problem::new(format!(
                "is an AIFC compressed as `{}`",
                codec.escape_ascii()
            ))
            .help("save it as PCM"));
        }
    };
    let data = super::wav::sample_data(find(b"SSND").ok_or_else(|| missing("SSND"))?, warnings);
    let mut sound = Fields::big(data, "its `SSND` chunk");
    let data = sound.size().and_then(|offset| sound.at(4 + offset))?.rest;
    let data = data.get(..frames * channels * width).filter(|_| frames != 0).unwrap_or(data);
    let layout = Layout { number, bytes: width, big_endian: &codec != b"sowt", channels };
    let mut audio = Audio::new(layout.decode(data, max_samples)?, rate, None);

    let Some(instrument) = find(b"INST") else { return Ok((audio, false)) };
    let mut sustain = Fields::big(instrument.body, "its `INST` chunk").at(8)?;
    let (mode, first, last) = (sustain.u16()?, sustain.u16()?, sustain.u16()?);
    if mode != 0 {
        let markers = find(b"MARK").map_or(&[][..], |chunk| chunk.body);
        match marker(markers, first).zip(marker(markers, last)) {
            Some((start, end)) => audio.looped = Some(start..end),
            None => warnings.push("its loop names markers that it lacks, and is ignored".into()),
        }
    }
    Ok((audio, mode == 2))
}

fn marker(markers: &[u8], wanted: u16) -> Option<usize> {
    let mut markers = Fields::big(markers, "").at(2).ok()?;
    loop {
        let (id, frame) = (markers.u16().ok()?, markers.size().ok()?);
        if id == wanted {
            return Some(frame);
        }
        let padding = 1 - markers.counted().ok()?.len() % 2;
        markers.take(padding).ok()?;
    }
}
