//! Reads a STRM file from start to end and round its loop, straight into the rings.

use super::adpcm;
use super::rings::Span;
use crate::arm9::archive::{Reader, Storage};
use crate::arm9::error::Error;
use crate::format::adpcm::State;
use crate::format::archive::Extent;
use crate::format::stream::StreamHeader;
use crate::format::wave::Coding;

/// The most frames of ADPCM in one read, whose codes wait on the stack.
const ADPCM_FRAMES: usize = 512;
/// The decoder's state, which opens each block of ADPCM.
const ADPCM_HEADER: usize = 4;

pub struct Decoder {
    header: StreamHeader,
    file: Extent,
    /// The next frame to give.
    frame: u32,
    /// For ADPCM, left and right.
    states: [State; 2],
    /// The states as they were at the loop's start, which may be in the middle of a block.
    loop_states: [State; 2],
}

/// Where a run of one channel's samples is.
#[derive(Clone, Copy)]
struct Run {
    file: Extent,
    /// Where its block is in the file.
    block_offset: u32,
    /// The samples before it in that block.
    skipped: u32,
}

impl Decoder {
    pub fn open(storage: &mut Storage<impl Reader>, file: Extent) -> Result<Self, Error> {
        let mut bytes = [0; StreamHeader::LEN];
        storage.read(file, 0, &mut bytes)?;
        let header = StreamHeader::parse(&bytes).ok_or(Error::BadData)?;
        let states = [State::default(); 2];
        Ok(Self { header, file, frame: 0, states, loop_states: states })
    }

    pub fn header(&self) -> &StreamHeader {
        &self.header
    }

    /// Fills some of `span`, and says how many frames; 0 at the end. After an error it can be tried
    /// again.
    pub fn read(
        &mut self,
        storage: &mut Storage<impl Reader>,
        span: &mut Span,
    ) -> Result<usize, Error> {
        if self.frame >= self.header.frames {
            let Some(loop_start) = self.header.loop_start else { return Ok(0) };
            self.frame = loop_start;
            self.states = self.loop_states;
        }
        let block_samples = self.header.block_samples.max(1);
        let block = self.frame / block_samples;
        let skipped = self.frame - block * block_samples;
        let left_in_block = block_samples - skipped;
        let mut count = span.frames().min(left_in_block.min(self.frames_to_next_mark()) as usize);
        if self.header.coding == Coding::Adpcm {
            count = count.min(ADPCM_FRAMES);
        }

        let mut states = self.states;
        let sides = [&mut *span.left, &mut *span.right].into_iter().zip(&mut states);
        for (channel, (side, state)) in (0..self.header.channels).zip(sides) {
            let block_offset = self.header.block_offset(block, channel).ok_or(Error::BadData)?;
            let run = Run { file: self.file, block_offset, skipped };
            let samples = side.get_mut(..count).ok_or(Error::BadData)?;
            match self.header.coding {
                Coding::Pcm8 => run.read_pcm8(storage, samples)?,
                Coding::Pcm16 => run.read_pcm16(storage, samples)?,
                Coding::Adpcm => *state = run.read_adpcm(storage, *state, samples)?,
            }
        }
        self.frame += count as u32;
        self.states = states;
        if Some(self.frame) == self.header.loop_start {
            self.loop_states = states;
        }
        Ok(count)
    }

    /// A read stops at the loop's start as well as at the end, so that the states there are seen.
    fn frames_to_next_mark(&self) -> u32 {
        let loop_ahead = self.header.loop_start.filter(|&start| start > self.frame);
        loop_ahead.unwrap_or(self.header.frames) - self.frame
    }
}

impl Run {
    fn read(
        self,
        storage: &mut Storage<impl Reader>,
        offset_in_block: u32,
        bytes: &mut [u8],
    ) -> Result<(), Error> {
        let offset = self.block_offset.checked_add(offset_in_block).ok_or(Error::BadData)?;
        storage.read(self.file, offset, bytes)
    }

    fn read_pcm16(self, storage: &mut Storage<impl Reader>, out: &mut [i16]) -> Result<(), Error> {
        self.read(storage, self.skipped.saturating_mul(2), bytemuck::cast_slice_mut(out))
    }

    /// Reads into the front of `out`, and widens from the back so that nothing unread is lost.
    fn read_pcm8(self, storage: &mut Storage<impl Reader>, out: &mut [i16]) -> Result<(), Error> {
        let count = out.len();
        let bytes: &mut [u8] = bytemuck::cast_slice_mut(out);
        self.read(storage, self.skipped, &mut bytes[..count])?;
        for index in (0..count).rev() {
            bytes[2 * index + 1] = bytes[index];
            bytes[2 * index] = 0;
        }
        Ok(())
    }

    fn read_adpcm(
        self,
        storage: &mut Storage<impl Reader>,
        state: State,
        out: &mut [i16],
    ) -> Result<State, Error> {
        // In words, so that it is copied by words.
        let mut buffer = [0u32; (ADPCM_HEADER + ADPCM_FRAMES / 2) / 4];
        let buffer: &mut [u8] = bytemuck::cast_slice_mut(&mut buffer);
        if self.skipped == 0 {
            let len = ADPCM_HEADER + out.len().div_ceil(2);
            let bytes = buffer.get_mut(..len).ok_or(Error::BadData)?;
            self.read(storage, 0, bytes)?;
            let (&header, codes) = bytes.split_first_chunk().ok_or(Error::BadData)?;
            return Ok(adpcm::decode(State::from_header(header), codes, false, out));
        }
        let starts_high = self.skipped % 2 == 1;
        let len = (out.len() + usize::from(starts_high)).div_ceil(2);
        let codes = buffer.get_mut(..len).ok_or(Error::BadData)?;
        self.read(storage, ADPCM_HEADER as u32 + self.skipped / 2, codes)?;
        Ok(adpcm::decode(state, codes, starts_high, out))
    }
}
