//! The C interface. `./x sdk` makes `septet.h` from these files and their comments.

#![no_std]
// All of this crate is the C boundary. What each pointer must be is said once, in the header.
#![allow(unsafe_code, clippy::missing_safety_doc)]

#[cfg(arm7)]
mod driver;
#[cfg(not(arm7))]
mod game;

use core::cell::{Cell, UnsafeCell};

/// `SEPTET_OK`, or one of `SEPTET_ERROR_*`.
pub type SeptetResult = i32;

/// The call worked.
pub const SEPTET_OK: SeptetResult = 0;
/// A pointer is null, misaligned or outside memory.
pub const SEPTET_ERROR_BAD_POINTER: SeptetResult = 100;
/// The call came from inside another, by an interrupt, a thread or a callback.
pub const SEPTET_ERROR_REENTERED: SeptetResult = 101;

/// A static value that refuses to be entered twice.
#[repr(C)]
struct Guarded<T> {
    entered: Cell<bool>,
    value: UnsafeCell<T>,
}

// SAFETY: each CPU has its own, and `enter` lets one caller in at a time.
unsafe impl<T> Sync for Guarded<T> {}

impl<T> Guarded<T> {
    const fn new(value: T) -> Self {
        Self { entered: Cell::new(false), value: UnsafeCell::new(value) }
    }

    #[inline(always)]
    fn enter(&self, work: impl FnOnce(&mut T) -> SeptetResult) -> SeptetResult {
        let (flag, mut value) = (self.entered.as_ptr(), self.value.get());
        // SAFETY: an interrupt that comes between the test and the store has finished before we go
        // on; the header rules out threads that could be left half-way. The empty blocks keep the
        // work between the two stores.
        unsafe {
            if flag.read_volatile() {
                return SEPTET_ERROR_REENTERED;
            }
            flag.write_volatile(true);
            core::arch::asm!("/* {} */", inout(reg) value);
            let result = work(&mut *value);
            core::arch::asm!("");
            flag.write_volatile(false);
            result
        }
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
