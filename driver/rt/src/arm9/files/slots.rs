//! Gives the ARM9 the console's two slots. Each answers only one CPU at a time.

use crate::registers::{Register, registers};

registers! {
    EXMEMCNT: Register<u16> = 0x0400_0204;
}

/// The game card's.
pub fn take_slot_1() {
    const BELONGS_TO_ARM7: u16 = 1 << 11;
    EXMEMCNT.write(EXMEMCNT.read() & !BELONGS_TO_ARM7);
}

/// The Game Boy Advance cartridge's.
pub fn take_slot_2() {
    const BELONGS_TO_ARM7: u16 = 1 << 7;
    EXMEMCNT.write(EXMEMCNT.read() & !BELONGS_TO_ARM7);
}
