//! What happens before and after the game's main function.

use super::frame::wait_for_vblank;
use crate::logs::ring;
use crate::registers::{self, DISPSTAT, Fifo, IE, Interrupts, Register, registers};
use core::fmt::Display;

registers! {
    IME: Register<u32> = 0x0400_0208;
}

/// `start.s` calls this once the statics are set.
#[unsafe(no_mangle)]
extern "C" fn septet_rt_init() {
    const VBLANK_INTERRUPT: u16 = 1 << 3;
    registers::reset(Fifo::empty());
    ring::clear();
    DISPSTAT.write(VBLANK_INTERRUPT);
    IE.write(Interrupts::VBLANK);
    // The ARM9 only wakes with this on. The CPU's own mask keeps it from taking the interrupt.
    IME.write(1);
}

/// What `entry!` does with the main function's result.
#[doc(hidden)]
pub fn finish(result: Result<(), impl Display>) -> ! {
    if let Err(error) = result {
        panic!("{error}");
    }
    loop {
        wait_for_vblank();
    }
}
