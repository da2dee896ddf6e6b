//! Reads a flashcart's memory card through the DLDI driver that the loader has patched in.
//!
//! The driver runs on the ARM9, so that no tick of the ARM7 is late. Its write call is never made.

use super::error::FileError;
use super::fat::{Disk, SECTOR_BYTES, Sectors};
use super::slots;
use crate::arm9::cpu;
use crate::console::require_console;
use bitflags::bitflags;
use core::cell::Cell;

bitflags! {
    #[derive(Clone, Copy)]
    #[repr(transparent)]
    struct Features: u32 {
        const READS = 1;
        const IN_SLOT_2 = 0x10;
    }
}

/// The start of a driver, as far as the last call that is made.
#[derive(Clone, Copy)]
#[repr(C)]
struct Header {
    identity_and_layout: [u8; 0x64],
    /// Empty until a driver is patched in.
    features: Features,
    start_up: unsafe extern "C" fn() -> u8,
    is_inserted: unsafe extern "C" fn() -> u8,
    read_sectors: unsafe extern "C" fn(first: u32, count: u32, buffer: *mut u8) -> u8,
}

#[cfg(arm9)]
core::arch::global_asm!(include_str!("dldi.s"));

#[cfg(arm9)]
fn header() -> Option<Header> {
    unsafe extern "C" {
        static septet_rt_dldi: Header;
    }
    // SAFETY: `dldi.s` defines it with this layout, and a loader keeps to that. The read is
    // volatile because the contents are not those that were linked.
    Some(unsafe { (&raw const septet_rt_dldi).read_volatile() })
}

#[cfg(not(arm9))]
fn header() -> Option<Header> {
    None
}

/// Some drivers do not survive being started twice.
static IS_STARTED: Flag = Flag(Cell::new(false));

struct Flag(Cell<bool>);

// SAFETY: the ARM9 has one thread and takes no interrupts, and the host panics before it looks.
unsafe impl Sync for Flag {}

/// A driver that has started.
pub struct Dldi(Header);

impl Dldi {
    pub fn start() -> Result<Self, FileError> {
        require_console();
        let patched = header().filter(|header| header.features.contains(Features::READS));
        let driver = Self(patched.ok_or(FileError::NoDldi)?);
        driver.take_slot();
        if !IS_STARTED.0.get() {
            // SAFETY: the loader's driver is trusted as the loader is, and its slot is this CPU's.
            let is_ready = unsafe { (driver.0.start_up)() != 0 && (driver.0.is_inserted)() != 0 };
            if !is_ready {
                return Err(FileError::DiskFailed);
            }
            IS_STARTED.0.set(true);
        }
        Ok(driver)
    }

    fn take_slot(&self) {
        if self.0.features.contains(Features::IN_SLOT_2) {
            slots::take_slot_2();
        } else {
            slots::take_slot_1();
        }
    }
}

impl Disk for Dldi {
    fn read(&mut self, first: u32, count: usize, buffer: &mut Sectors) -> Result<(), FileError> {
        let bytes = buffer.0.get_mut(..count * SECTOR_BYTES).ok_or(FileError::DiskFailed)?;
        // A driver may use DMA, which goes past the cache. Writes do not bring lines back in.
        let addresses = bytes.as_ptr_range();
        cpu::clean_cache(addresses.start.addr(), addresses.end.addr());
        for line in bytes.chunks(align_of::<Sectors>()) {
            // SAFETY: the buffer is whole cache lines, and they have just been written back.
            unsafe { cpu::invalidate_cache_line(line.as_ptr()) };
        }
        self.take_slot();
        // SAFETY: the driver has started, and writes only `count` sectors, for which there is room.
        let is_read =
            unsafe { (self.0.read_sectors)(first, count as u32, bytes.as_mut_ptr()) != 0 };
        if is_read { Ok(()) } else { Err(FileError::DiskFailed) }
    }
}
