//! What the sound client needs of this runtime.

use super::{cpu, frame};
use crate::registers::{Fifo, IPCFIFOCNT, Register, registers};
use septet::{Platform, Region};

registers! {
    IPCFIFOSEND: Register<u32> = 0x0400_0188;
}

/// The [`Platform`] of a game on this runtime.
///
/// ```no_run
/// let sound = septet::Sound::new(septet_rt::Arm9, septet_rt::memory!(septet::MIN_MEMORY))?;
/// # Ok::<(), septet::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Arm9;

impl Platform for Arm9 {
    fn address(&self, start: *const u8, len: usize) -> Option<u32> {
        let region = Region { start: start as u32, len: len as u32 };
        region.is_in_main_ram().then_some(region.start)
    }

    fn clean(&self, start: *const u8, len: usize) {
        cpu::clean_cache(start.addr(), start.addr().saturating_add(len));
    }

    unsafe fn invalidate(&self, line: *const u8) {
        // SAFETY: the caller vouches that the line is clean.
        unsafe { cpu::invalidate_cache_line(line) }
    }

    fn send(&self, word: u32) {
        if !IPCFIFOCNT.read().contains(Fifo::SEND_FULL) {
            IPCFIFOSEND.write(word);
        }
    }

    fn pause(&self) {
        const LINES_PER_MILLISECOND: u32 = 16;
        for _ in 0..LINES_PER_MILLISECOND {
            frame::wait_for_line();
        }
    }
}
