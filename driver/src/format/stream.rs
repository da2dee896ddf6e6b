//! STRM streams.

use super::bytes::{array_at, declared_len, u16_at, u32_at};
use super::wave::Coding;

/// A channel's period has no room for a lower rate.
const LOWEST_RATE_HZ: u16 = 256;

/// What a stream's header says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StreamHeader {
    /// How samples are stored.
    pub coding: Coding,
    /// 1 or 2.
    pub channels: u8,
    /// The sample rate.
    pub rate_hz: u16,
    /// The frame that follows the last one, if the stream loops.
    pub loop_start: Option<u32>,
    /// The length.
    pub frames: u32,
    /// Where the first block is in the file.
    pub data_offset: u32,
    /// Blocks in each channel.
    pub blocks: u32,
    /// Bytes in a full block of one channel.
    pub block_bytes: u32,
    /// Samples in a full block of one channel.
    pub block_samples: u32,
    /// Bytes in the last block of one channel.
    pub last_block_bytes: u32,
}

impl StreamHeader {
    /// Bytes before the first block in a standard file.
    pub const LEN: usize = 0x68;

    /// Reads the start of a STRM file, if it is sound and has one or two channels.
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        declared_len(bytes, b"STRM")?;
        let &[coding, looped, channels] = array_at(bytes, 0x18)?;
        let mut header = Self {
            coding: Coding::from_code(coding)?,
            channels,
            rate_hz: u16_at(bytes, 0x1C)?,
            loop_start: (looped != 0).then_some(u32_at(bytes, 0x20)?),
            frames: u32_at(bytes, 0x24)?,
            data_offset: u32_at(bytes, 0x28)?,
            blocks: u32_at(bytes, 0x2C)?,
            block_bytes: u32_at(bytes, 0x30)?,
            block_samples: u32_at(bytes, 0x34)?,
            last_block_bytes: u32_at(bytes, 0x38)?,
        };
        if header.blocks == 1 {
            header.block_samples = header.frames;
        }
        let is_sound = matches!(channels, 1 | 2)
            && header.rate_hz >= LOWEST_RATE_HZ
            && header.block_samples != 0
            && header.loop_start.unwrap_or(0) < header.frames;
        is_sound.then_some(header)
    }

    /// Where block `block` of `channel` starts in the file.
    pub fn block_offset(&self, block: u32, channel: u8) -> Option<u32> {
        let is_last = block.checked_add(1)? == self.blocks;
        let stride = if is_last { self.last_block_bytes } else { self.block_bytes };
        let earlier_blocks =
            block.checked_mul(self.block_bytes)?.checked_mul(self.channels.into())?;
        let earlier_channels = stride.checked_mul(channel.into())?;
        self.data_offset.checked_add(earlier_blocks)?.checked_add(earlier_channels)
    }
}
