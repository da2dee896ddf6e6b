//! The one static of each library, and the check against nested calls.

use crate::result::{SEPTET_ERROR_REENTERED, SeptetResult};
use core::arch::asm;
use core::cell::{Cell, UnsafeCell};

/// A static value that refuses to be entered twice.
// The flag comes first, where a short offset reaches it.
#[repr(C)]
pub struct Guarded<T> {
    is_entered: Cell<bool>,
    value: UnsafeCell<T>,
}

// SAFETY: each CPU has its own, and `enter` lets one caller in at a time. An interrupt that comes
// between its test and its store has finished before the caller goes on. A thread might not have,
// which is why the header asks for one thread or one lock.
unsafe impl<T> Sync for Guarded<T> {}

impl<T> Guarded<T> {
    pub const fn new(value: T) -> Self {
        Self { is_entered: Cell::new(false), value: UnsafeCell::new(value) }
    }

    /// Does `work` on the value, unless some is already under way.
    #[inline(always)]
    pub fn enter(&self, work: impl FnOnce(&mut T) -> SeptetResult) -> SeptetResult {
        if self.is_entered() {
            return SEPTET_ERROR_REENTERED;
        }
        self.set_entered(true);
        // These CPUs have no `compiler_fence`. The two empty blocks keep the work between the two
        // stores, the first by hiding where the pointer came from.
        let mut value = self.value.get();
        // SAFETY: it has no instructions.
        unsafe { asm!("/* {} */", inout(reg) value) };
        // SAFETY: the flag was clear, so there is no other reference, and now keeps others out.
        let result = work(unsafe { &mut *value });
        // SAFETY: it has no instructions.
        unsafe { asm!("") };
        self.set_entered(false);
        result
    }

    #[inline(always)]
    fn is_entered(&self) -> bool {
        // SAFETY: the pointer is to a live cell.
        unsafe { self.is_entered.as_ptr().read_volatile() }
    }

    #[inline(always)]
    fn set_entered(&self, is_entered: bool) {
        // SAFETY: the pointer is to a live cell.
        unsafe { self.is_entered.as_ptr().write_volatile(is_entered) }
    }
}
