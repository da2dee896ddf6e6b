//! The cache and the memory map, which are the same under every SDK, and the game's reader.

use core::arch::asm;
use core::ffi::c_void;
use septet::protocol::CACHE_LINE;
use septet::{Platform, ReadError, Reader, Region};

/// Any C runtime. It needs only a way to send a word to the ARM7.
pub struct Host {
    pub send: extern "C" fn(word: u32),
}

impl Platform for Host {
    fn address(&self, start: *const u8, len: usize) -> Option<u32> {
        let dtcm;
        // SAFETY: it only reads where the DTCM is. Every DS runtime stays in a privileged mode.
        unsafe { asm!("mrc p15, 0, {}, c9, c1, 0", out(reg) dtcm) };
        Region { start: start as u32, len: len as u32 }.outside_dtcm(dtcm)
    }

    fn clean(&self, start: *const u8, len: usize) {
        let first_line = start.addr() & !(CACHE_LINE - 1);
        let end = start.addr().saturating_add(len);
        for line in (first_line..end).step_by(CACHE_LINE) {
            // SAFETY: writing a line back changes nothing that the ARM9 sees.
            unsafe { asm!("mcr p15, 0, {}, c7, c10, 1", in(reg) line) };
        }
        // SAFETY: it only waits for the write buffer.
        unsafe { asm!("mcr p15, 0, {}, c7, c10, 4", in(reg) 0) };
    }

    unsafe fn invalidate(&self, line: *const u8) {
        // SAFETY: the caller vouches that the line is clean.
        unsafe { asm!("mcr p15, 0, {}, c7, c6, 1", in(reg) line) };
    }

    fn send(&self, word: u32) {
        (self.send)(word);
    }

    fn pause(&self) {
        // Four cycles a turn at a DSi's doubled clock, so at least a millisecond on any console.
        const TURNS: u32 = 33_514;
        // SAFETY: it only counts.
        unsafe { asm!("2: subs {0}, {0}, #1", "bne 2b", inout(reg) TURNS => _) };
    }
}

/// An archive that the game reads.
pub struct CallbackReader {
    pub read:
        extern "C" fn(user: *mut c_void, offset: u32, buffer: *mut c_void, bytes: u32) -> bool,
    pub user: *mut c_void,
}

impl Reader for CallbackReader {
    fn read(&mut self, offset: u32, buffer: &mut [u8]) -> Result<(), ReadError> {
        let has_read =
            (self.read)(self.user, offset, buffer.as_mut_ptr().cast(), buffer.len() as u32);
        if has_read { Ok(()) } else { Err(ReadError) }
    }
}
