//! Waiting on the display.

use super::{cpu, lid};
use crate::registers::{IF, Interrupts, VCOUNT};

/// Halts until the next frame. There are 59.83 a second.
///
/// After [`sleep_with_lid`](crate::sleep_with_lid), this is also where the console sleeps.
pub fn wait_for_vblank() {
    halt_until_vblank();
    if lid::should_sleep() {
        lid::request_sleep(true);
        while lid::is_shut() {
            halt_until_vblank();
        }
        lid::request_sleep(false);
    }
}

fn halt_until_vblank() {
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
