//! STRM files: long sounds, which the ARM9 reads and decodes as they play.
//!
//! The channels take turns, a block each. PCM is one block; ADPCM has short ones, each with its own
//! opening state, so that playing can start at any of them.

use super::audio::Audio;
use super::coding::{decode_samples, encode_samples};
use super::fit::{HIGHEST_RATE_HZ, REDUCED_RATE_HZ};
use super::resample::resample;
use crate::base::binary::{Put, file_header};
use crate::base::problem::{Problem, Result};
use rayon::prelude::*;
use septet::CHANNEL_HZ;
use septet::format::adpcm::State;
use septet::format::stream::StreamHeader;
use septet::format::wave::Coding;

/// With its opening word, a block then takes 512 bytes.
const ADPCM_BLOCK_SAMPLES: usize = 1016;

/// Stereo is mixed down unless `stereo`.
pub fn encode(
    mut audio: Audio,
    coding: Coding,
    stereo: bool,
    warnings: &mut Vec<Problem>,
) -> Result<Vec<u8>> {
    if let Some(origin) = audio.origin.take()
        && let Ok(original) = decode(&origin)
        && original.coding == coding
        && original.audio == audio
    {
        return Ok(origin);
    }
    let channels = audio.channels.len();
    let most_channels = if stereo { 2 } else { 1 };
    if channels > most_channels {
        let message =
            format!("has {channels} channels, which are mixed down to one for its player");
        warnings.push(message.into());
        audio = audio.into_mono().into();
    }
    if audio.rate > HIGHEST_RATE_HZ {
        audio = at_reduced_rate(audio);
    }
    // What follows a loop is never reached.
    if let Some(looped) = &audio.looped {
        for channel in &mut audio.channels {
            channel.truncate(looped.end);
        }
    }
    if audio.frames() == 0 {
        return Err("holds no samples".into());
    }
    Ok(write(&audio, coding))
}

fn at_reduced_rate(audio: Audio) -> Audio {
    let ratio = REDUCED_RATE_HZ / audio.rate;
    let scale = |frame: usize| (frame as f64 * ratio).round() as usize;
    let channels = audio.channels.par_iter().map(|channel| resample(channel, ratio)).collect();
    let looped = audio.looped.map(|looped| scale(looped.start)..scale(looped.end));
    Audio::new(channels, REDUCED_RATE_HZ, looped.filter(|looped| !looped.is_empty()))
}

/// Every block, in the file's order.
fn encode_blocks(audio: &Audio, coding: Coding, block_samples: usize) -> Vec<Vec<u8>> {
    let mut stretches = Vec::new();
    for start in (0..audio.frames()).step_by(block_samples) {
        let end = audio.frames().min(start + block_samples);
        stretches.extend(audio.channels.iter().map(|channel| &channel[start..end]));
    }
    let encode_block = |samples: &[f32]| {
        let mut block = encode_samples(samples, coding, State::after_in_stream);
        block.pad_to(4);
        block
    };
    stretches.into_par_iter().map(encode_block).collect()
}

fn write(audio: &Audio, coding: Coding) -> Vec<u8> {
    const HEAD_LEN: u32 = 0x50;
    const RESERVED: [u8; 32] = [0; 32];
    /// A stream's period is in these many cycles of a channel's clock.
    const PERIOD_UNIT: u32 = 32;

    let frames = audio.frames();
    let block_samples =
        if coding == Coding::Adpcm { ADPCM_BLOCK_SAMPLES.min(frames) } else { frames };
    let blocks_a_channel = frames.div_ceil(block_samples);
    let last_block_samples = frames - (blocks_a_channel - 1) * block_samples;
    let blocks = encode_blocks(audio, coding, block_samples);
    let rate = audio.rate.round() as u32;
    let loop_start = audio.looped.as_ref().map_or(0, |looped| looped.start);

    let mut file = file_header(b"STRM", 0x10, 2);
    file.bytes(b"HEAD").u32(HEAD_LEN);
    file.bytes(&[coding as u8, audio.looped.is_some().into(), audio.channels.len() as u8, 0]);
    file.u16(rate as u16).u16((CHANNEL_HZ / (PERIOD_UNIT * rate)) as u16);
    file.u32(loop_start as u32).u32(frames as u32);
    file.u32(StreamHeader::LEN as u32).u32(blocks_a_channel as u32);
    file.u32(blocks[0].len() as u32).u32(block_samples as u32);
    file.u32(blocks[blocks.len() - 1].len() as u32).u32(last_block_samples as u32);
    file.bytes(&RESERVED);

    let data_offset = file.len();
    file.bytes(b"DATA").u32(0);
    for block in &blocks {
        file.bytes(block);
    }
    file.patch(8, file.len());
    file.patch(data_offset + 4, file.len() - data_offset);
    file
}

pub struct Decoded {
    pub audio: Audio,
    /// How it was stored.
    pub coding: Coding,
}

pub fn decode(file: &[u8]) -> Result<Decoded> {
    let header =
        StreamHeader::parse(file).ok_or("is not a sound STRM file of one or two channels")?;
    let frames = header.frames as usize;
    // No coding has more than two samples in a byte, so this bounds the memory.
    if frames > 2 * file.len() {
        return Err("is truncated".into());
    }
    let block_samples = header.block_samples as usize;
    let samples_per_word = header.coding.samples_per_word() as usize;
    let opening_len = 4 * header.coding.header_words() as usize;
    let mut channels = Vec::new();
    for channel in 0..header.channels {
        let mut samples = Vec::with_capacity(frames);
        for block in 0..frames.div_ceil(block_samples) {
            let count = block_samples.min(frames - samples.len());
            let len = opening_len + (4 * count).div_ceil(samples_per_word);
            let start = header.block_offset(block as u32, channel).ok_or("is truncated")? as usize;
            let data = file.get(start..start + len).ok_or("is truncated")?;
            samples.extend(&decode_samples(data, header.coding, State::after_in_stream)[..count]);
        }
        channels.push(samples);
    }
    let looped = header.loop_start.map(|start| start as usize..frames);
    let audio = Audio::new(channels, header.rate_hz.into(), looped);
    Ok(Decoded { audio, coding: header.coding })
}
