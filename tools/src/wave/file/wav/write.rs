//! Writes WAV files.

use super::codes::{FORWARDS, ORIGIN, PCM};
use crate::base::binary::Put;
use crate::wave::audio::{Audio, to_i16};
use std::ops::Range;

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
