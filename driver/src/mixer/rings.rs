//! The two rings that hardware channels play the mix from, and the rest of what lies in main RAM.
//!
//! A tick lasts 170.5 frames. Each tick writes the block that plays during the next, so the rings
//! need no position from the hardware, as long as no tick is lost.

use super::loops::{BlockLength, LONGEST_DELAY, Sum, drain};
use super::playhead::FRAME_PERIOD;
use crate::engine::SoftwareVoice;
use crate::units::{Region, TICK_CYCLES};
use bytemuck::{Pod, Zeroable};

/// Two frames to a word. That holds the block being played and the next, with most of one to spare.
const RING_WORDS: usize = 256;
/// Bus cycles in a frame.
const FRAME_CYCLES: i32 = 2 * FRAME_PERIOD as i32;

/// A comb filter's latest outputs, at the end.
pub type History = [u32; LONGEST_DELAY];

/// The mixer's large buffers, 8 KiB in all. They are read and written in bursts, so main RAM serves.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct MixerMemory {
    /// Left and right.
    rings: [[u32; RING_WORDS]; 2],
    histories: [History; SoftwareVoice::COUNT],
}

impl MixerMemory {
    /// What it holds at first does not matter.
    pub const EMPTY: Self = Self { rings: [[0; _]; _], histories: [[0; _]; _] };

    /// The part that channels read, which comes first. A model of the hardware copies it into its RAM.
    pub fn rings(&self) -> &[u8] {
        bytemuck::bytes_of(&self.rings)
    }

    /// Where the left and the right ring are, if the whole is at `address`.
    #[inline(always)]
    pub(super) fn ring_regions(address: u32) -> [Region; 2] {
        let len = 4 * RING_WORDS as u32;
        [Region { start: address, len }, Region { start: address + len, len }]
    }

    #[inline(always)]
    pub(super) fn history(&mut self, voice: SoftwareVoice) -> &mut History {
        &mut self.histories[voice.index()]
    }
}

/// How far the rings have been written since their channels started.
#[derive(Clone, Copy)]
pub struct RingWriter {
    next_word: usize,
    /// Bus cycles by which the blocks so far outlast their ticks.
    surplus: i32,
}

impl RingWriter {
    pub const AT_START: Self = Self { next_word: 0, surplus: 0 };

    /// The length that ends the next block nearest to the end of its tick: within four frames.
    #[inline(always)]
    pub fn next_length(&self) -> BlockLength {
        let between = (BlockLength::SHORT.frames() + BlockLength::LONG.frames()) as i32 / 2;
        let is_behind = self.surplus + between * FRAME_CYCLES < TICK_CYCLES as i32;
        if is_behind { BlockLength::LONG } else { BlockLength::SHORT }
    }

    /// Moves a block from `sums` to the rings.
    #[inline(always)]
    pub fn write(&mut self, mut sums: &mut [Sum], memory: &mut MixerMemory) {
        self.surplus += sums.len() as i32 * FRAME_CYCLES - TICK_CYCLES as i32;
        let [left, right] = &mut memory.rings;
        while sums.len() >= 2 {
            let start = self.next_word % RING_WORDS;
            drain(sums, &mut left[start..], &mut right[start..]);
            let words = (sums.len() / 2).min(RING_WORDS - start);
            self.next_word = start + words;
            sums = sums.get_mut(2 * words..).unwrap_or_default();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_keep_within_four_frames_of_the_ticks() {
        let mut writer = RingWriter::AT_START;
        let mut memory = MixerMemory::EMPTY;
        let mut frames = 0;
        for ticks in 1..=1000 {
            let length = writer.next_length();
            writer.write(&mut vec![Sum::SILENT; length.frames()], &mut memory);
            frames += length.frames();
            assert!((frames as f64 - 170.5 * f64::from(ticks)).abs() <= 4.0);
            assert_eq!(writer.next_word % RING_WORDS, frames / 2 % RING_WORDS);
        }
    }
}
