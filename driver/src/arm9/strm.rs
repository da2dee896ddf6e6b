//! Reads a STRM file from start to end and round its loop.

use super::Error;
use super::library::Archive;
use crate::format::adpcm::State;
use crate::format::archive::Extent;
use crate::format::stream::StreamHeader;
use crate::format::wave::Coding;

/// The most frames in one read.
pub const CHUNK_FRAMES: usize = 512;

pub struct Decoder {
    pub header: StreamHeader,
    file: Extent,
    frame: u32,
    /// Frames to decode and drop: ADPCM can only be entered at the start of a block.
    to_skip: u32,
    states: [State; 2],
}

impl Decoder {
    pub fn open(archive: &mut Archive, file: Extent) -> Result<Self, Error> {
        let mut bytes = [0; StreamHeader::LEN];
        archive.read(file, 0, &mut bytes)?;
        let header = StreamHeader::parse(&bytes).ok_or(Error::BadData)?;
        Ok(Self { header, file, frame: 0, to_skip: 0, states: [State::default(); 2] })
    }

    /// Decodes some frames into `out`, channels interleaved, and says how many; 0 at the end.
    pub fn read(&mut self, archive: &mut Archive, out: &mut [i16]) -> Result<usize, Error> {
        loop {
            if self.frame >= self.header.frames {
                let Some(start) = self.header.loop_start else { return Ok(0) };
                let is_adpcm = self.header.coding == Coding::Adpcm;
                self.to_skip = if is_adpcm { start % self.header.block_samples.max(1) } else { 0 };
                self.frame = start - self.to_skip;
            }
            if self.to_skip == 0 {
                return self.decode(archive, out, u32::MAX);
            }
            self.to_skip -= self.decode(archive, out, self.to_skip)?.max(1) as u32;
        }
    }

    /// Changes nothing if a read fails, so it can be tried again.
    fn decode(
        &mut self,
        archive: &mut Archive,
        out: &mut [i16],
        limit: u32,
    ) -> Result<usize, Error> {
        let StreamHeader { coding, channels, frames, .. } = self.header;
        let (block_samples, width) =
            (self.header.block_samples.max(1), usize::from(channels.max(1)));
        let (block, within) = (self.frame / block_samples, self.frame % block_samples);
        let count = (block_samples - within).min(frames - self.frame).min(limit) as usize;
        let count = count.min(out.len() / width).min(CHUNK_FRAMES);
        let (offset, len) = match coding {
            Coding::Pcm8 => (within, count),
            Coding::Pcm16 => (within.saturating_mul(2), 2 * count),
            Coding::Adpcm if within == 0 => (0, 4 + count.div_ceil(2)),
            Coding::Adpcm => (4 + within / 2, (count + within as usize % 2).div_ceil(2)),
        };
        let (mut buffer, mut states) = ([0; 2 * CHUNK_FRAMES], self.states);
        for (channel, state) in (0..channels).zip(&mut states) {
            let start = self
                .header
                .block_offset(block, channel)
                .and_then(|start| start.checked_add(offset));
            let bytes = buffer.get_mut(..len).ok_or(Error::BadData)?;
            archive.read(self.file, start.ok_or(Error::BadData)?, bytes)?;
            let samples = out.iter_mut().skip(channel.into()).step_by(width).take(count);
            decode_samples(coding, bytes, within, state, samples);
        }
        (self.frame, self.states) = (self.frame + count as u32, states);
        Ok(count)
    }
}

fn decode_samples<'a>(
    coding: Coding,
    mut bytes: &[u8],
    within: u32,
    state: &mut State,
    samples: impl Iterator<Item = &'a mut i16>,
) {
    match coding {
        Coding::Pcm8 => {
            samples.zip(bytes).for_each(|(sample, &byte)| *sample = i16::from(byte as i8) << 8)
        }
        Coding::Pcm16 => samples
            .zip(bytes.as_chunks().0)
            .for_each(|(sample, &pair)| *sample = i16::from_le_bytes(pair)),
        Coding::Adpcm => {
            if let Some((&header, codes)) = bytes.split_first_chunk().filter(|_| within == 0) {
                (*state, bytes) = (State::from_header(header), codes);
            }
            for (nibble, sample) in (within as usize % 2..).zip(samples) {
                let byte = bytes.get(nibble / 2).copied().unwrap_or(0);
                *state = state.after_in_stream(byte >> (4 * (nibble % 2)) & 15);
                *sample = state.predictor;
            }
        }
    }
}
