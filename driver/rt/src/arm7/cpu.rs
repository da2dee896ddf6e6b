//! The ARM7's assembly, and halting.

use crate::registers::{IE, Interrupts};

#[cfg(arm7)]
core::arch::global_asm!(include_str!("start.s"));

/// Rests until an enabled interrupt is pending.
#[inline(always)]
pub fn halt() {
    crate::console::require_console();
    #[cfg(arm7)]
    {
        // SAFETY: `start.s` defines it, and it only calls the BIOS's halt.
        unsafe extern "C" {
            safe fn septet_rt_halt();
        }
        septet_rt_halt();
    }
}

/// Rests for good.
pub fn stop() -> ! {
    IE.write(Interrupts::empty());
    loop {
        halt();
    }
}
