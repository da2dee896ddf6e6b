//! Waiting on the display.

use super::cpu;
use crate::registers::{IF, Interrupts, Register, registers};

registers! {
    VCOUNT: Register<u16> = 0x0400_0006;
}

/// Halts until the next frame. There are 59.83 a second.
pub fn wait_for_vblank() {
    IF.write(Interrupts::VBLANK);
    while !IF.read().contains(Interrupts::VBLANK) {
        cpu::halt();
    }
}

/// Spins until the display begins another line, which it does every 64 microseconds.
pub fn wait_for_line() {
    let line = VCOUNT.read();
    while VCOUNT.read() == line {}
}
