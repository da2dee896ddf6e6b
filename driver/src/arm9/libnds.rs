//! The client's platform in a game built on BlocksDS's libnds, such as one that uses nds-rs.

#![allow(unsafe_code)]

use super::platform::Platform;
use crate::Region;

unsafe extern "C" {
    fn fifoSendValue32(channel: u32, value: u32) -> bool;
    fn CP15_CleanAndFlushDCacheRange(start: usize, len: usize);
    fn CP15_FlushDCacheRange(start: *const u8, len: usize);
    fn CP15_DrainWriteBuffer();
    fn CP15_GetDTCM() -> u32;
}

/// Talks through one of libnds's FIFO channels.
#[derive(Clone, Copy, Debug)]
pub struct Libnds {
    channel: u32,
}

impl Libnds {
    /// `FIFO_USER_08`, on which the ready-made ARM7 program listens.
    pub const DEFAULT: Self = Self::on_channel(15);

    /// `FIFO_USER_01` to `FIFO_USER_08` are 8 to 15.
    pub const fn on_channel(channel: u8) -> Self {
        Self { channel: channel as u32 }
    }
}

impl Platform for Libnds {
    fn address(&self, start: *const u8, len: usize) -> Option<u32> {
        // SAFETY: it only reads a coprocessor register.
        let dtcm = unsafe { CP15_GetDTCM() };
        Region { start: start as u32, len: len as u32 }.outside_dtcm(dtcm)
    }

    fn clean(&self, start: *const u8, len: usize) {
        // SAFETY: a line that is written back before it is dropped loses nothing, at any address.
        unsafe {
            CP15_CleanAndFlushDCacheRange(start.addr(), len);
            CP15_DrainWriteBuffer();
        }
    }

    unsafe fn invalidate(&self, line: *const u8) {
        // SAFETY: the caller vouches that the line is clean.
        unsafe { CP15_FlushDCacheRange(line, crate::protocol::CACHE_LINE) }
    }

    fn send(&self, word: u32) {
        // SAFETY: it takes two numbers, and libnds refuses a channel that does not exist.
        unsafe { fifoSendValue32(self.channel, word) };
    }

    fn pause(&self) {
        // At least four cycles a turn, even at a DSi's doubled clock.
        const TURNS_PER_MILLI: u32 = 33_514;
        for turn in 0..TURNS_PER_MILLI {
            core::hint::black_box(turn);
        }
    }
}
