//! X, Y and the lid.

use crate::registers::{Arm7Keys, IPCSYNC, Register, registers};

registers! {
    RCNT: Register<u16> = 0x0400_0134;
    EXTKEYIN: Register<u16> = 0x0400_0136;
}

/// The keys can only be read while the old link port is in general-purpose mode.
#[inline(always)]
pub fn enable() {
    const GENERAL_PURPOSE: u16 = 1 << 15;
    RCNT.write(GENERAL_PURPOSE);
}

#[inline(always)]
pub fn read() -> Arm7Keys {
    const X_AND_Y_UP: u16 = 0b11;
    const LID_SHUT: u16 = 1 << 7;
    let bits = EXTKEYIN.read();
    let mut keys = Arm7Keys::from_bits_retain(!bits & X_AND_Y_UP);
    keys.set(Arm7Keys::LID_SHUT, bits & LID_SHUT != 0);
    keys
}

#[inline(always)]
pub fn show_to_arm9(keys: Arm7Keys) {
    const OUTPUT_SHIFT: u16 = 8;
    IPCSYNC.write(keys.bits() << OUTPUT_SHIFT);
}
