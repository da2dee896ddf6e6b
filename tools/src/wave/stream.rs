//! STRM files.

use super::Audio;
use super::record::{decode_samples, encode_samples};
use super::resample::resample;
use crate::base::binary::{Put, file_header};
use crate::base::problem::{Problem, Result};
use rayon::prelude::*;
use septet::CHANNEL_HZ;
use septet::format::adpcm::State;
use septet::format::stream::StreamHeader;
use septet::format::wave::Coding;

const ADPCM_BLOCK_SAMPLES: usize = 1016;

/// Stereo is mixed down unless `stereo`.
pub fn encode(
    mut audio: Audio,
    coding: Coding,
    stereo: bool,
    warnings: &mut Vec<Problem>,
) -> Result<Vec<u8>> {
    if let Some(origin) = audio.origin.take()
        && decode(&origin).is_ok_and(|(unpacked, own)| own == coding && unpacked == audio)
    {
        return Ok(origin);
    }
    if audio.channels.len() > if stereo { 2 } else { 1 } {
        warnings.push(
            format!(
                "has {} channels, which are mixed down to one for its player",
                audio.channels.len()
            )
            .into(),
        );
        audio = audio.into_mono().into();
    }
    if audio.rate > 65535.0 {
        let ratio = 48_000.0 / audio.rate;
        let scale = |frame: usize| (frame as f64 * ratio).round() as usize;
        let channels = audio.channels.par_iter().map(|channel| resample(channel, ratio)).collect();
        audio = Audio::new(
            channels,
            48_000.0,
            audio.looped.map(|it| scale(it.start)..scale(it.end)).filter(|it| !it.is_empty()),
        );
    }
    let frames =
        audio.looped.as_ref().map_or(audio.frames(), |looped| looped.end.min(audio.frames()));
    if frames == 0 {
        return Err("holds no samples".into());
    }
    let block_samples =
        if coding == Coding::Adpcm { ADPCM_BLOCK_SAMPLES.min(frames) } else { frames };
    let (blocks, width) = (frames.div_ceil(block_samples), audio.channels.len());
    let encode_block = |index: usize| {
        let samples = &audio.channels[index % width][index / width * block_samples..frames];
        let mut block = encode_samples(
            &samples[..block_samples.min(samples.len())],
            coding,
            State::after_in_stream,
        );
        block.pad_to(4);
        block
    };
    let encoded: Vec<_> = (0..blocks * width).into_par_iter().map(encode_block).collect();

    let rate = audio.rate.round() as u32;
    let mut file = file_header(b"STRM", 0x10, 2);
    file.bytes(b"HEAD").u32(0x50).bytes(&[
        coding as u8,
        audio.looped.is_some().into(),
        width as u8,
        0,
    ]);
    file.u16(rate as u16).u16((CHANNEL_HZ / (32 * rate)) as u16);
    let loop_start = audio.looped.map_or(0, |looped| looped.start);
    let last = (encoded[encoded.len() - 1].len(), frames - (blocks - 1) * block_samples);
    for word in [
        loop_start,
        frames,
        StreamHeader::LEN,
        blocks,
        encoded[0].len(),
        block_samples,
        last.0,
        last.1,
    ] {
        file.u32(word as u32);
    }
    encoded
        .iter()
        .fold(file.bytes(&[0; 32]).bytes(b"DATA").u32(0), |file, block| file.bytes(block));
    file.patch(8, file.len());
    file.patch(0x64, file.len() - 0x60);
    Ok(file)
}

pub fn decode(file: &[u8]) -> Result<(Audio, Coding)> {
    let header =
        StreamHeader::parse(file).ok_or("is not a sound STRM file of one or two channels")?;
    let (frames, block_samples) = (header.frames as usize, header.block_samples as usize);
    if frames > 2 * file.len() {
        return Err("is truncated".into());
    }
    let channel = |channel| {
        let mut samples = Vec::with_capacity(frames);
        for block in 0..frames.div_ceil(block_samples) {
            let count = block_samples.min(frames - samples.len());
            let len = (count * 4).div_ceil(header.coding.samples_per_word() as usize)
                + 4 * header.coding.header_words() as usize;
            let data = header
                .block_offset(block as u32, channel)
                .and_then(|start| file.get(start as usize..)?.get(..len));
            samples.extend(
                &decode_samples(data.ok_or("is truncated")?, header.coding, State::after_in_stream)
                    [..count],
            );
        }
        Ok(samples)
    };
    let channels = (0..header.channels).map(channel).collect::<Result<_>>()?;
    Ok((
        Audio::new(
            channels,
            header.rate_hz.into(),
            header.loop_start.map(|start| start as usize..frames),
        ),
        header.coding,
    ))
}
