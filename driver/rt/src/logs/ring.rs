//! Writes this CPU's ring.

use super::layout::{DEFMT_ADDRESS, RING_BYTES, TEXT_ADDRESS};
use crate::console::OnConsole;
use voladdress::{Safe, VolAddress, VolBlock};

/// From main RAM to the mirror of it that the ARM9 does not cache.
const UNCACHED_OFFSET: u32 = 0x0040_0000;
const START: usize =
    if cfg!(arm7) { DEFMT_ADDRESS } else { TEXT_ADDRESS + UNCACHED_OFFSET } as usize;

const COUNT: OnConsole<VolAddress<u32, Safe, Safe>> =
    // SAFETY: the memory maps keep both programs and their stacks out of the ring.
    OnConsole::new(unsafe { VolAddress::new(START) });
const BYTES: OnConsole<VolBlock<u8, (), Safe, { RING_BYTES as usize }>> =
    // SAFETY: as for the count.
    OnConsole::new(unsafe { VolBlock::new(START + size_of::<u32>()) });

pub fn clear() {
    COUNT.write(0);
}

pub fn append(bytes: &[u8]) {
    for &byte in bytes {
        let count = COUNT.read();
        BYTES.index((count % RING_BYTES) as usize).write(byte);
        COUNT.write(count.wrapping_add(1));
    }
}
