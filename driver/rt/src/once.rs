//! Mutable statics without `static mut`.

use crate::console::require_console;
use core::cell::{Cell, UnsafeCell};

/// A static value that can be taken once.
///
/// ```no_run
/// static SCORES: septet_rt::Once<[u32; 10]> = septet_rt::Once::new([0; 10]);
///
/// assert!(SCORES.take().is_some());
/// assert!(SCORES.take().is_none());
/// ```
pub struct Once<T> {
    value: UnsafeCell<T>,
    is_taken: Cell<bool>,
}

// SAFETY: each CPU has its own statics, one thread, and no interrupts. The host has threads, but
// there `take` panics before it touches either cell.
unsafe impl<T: Send> Sync for Once<T> {}

impl<T> Once<T> {
    /// Not yet taken.
    pub const fn new(value: T) -> Self {
        Self { value: UnsafeCell::new(value), is_taken: Cell::new(false) }
    }

    /// The value, the first time that this is called.
    #[allow(clippy::mut_from_ref)]
    pub fn take(&'static self) -> Option<&'static mut T> {
        require_console();
        if self.is_taken.get() {
            return None;
        }
        self.is_taken.set(true);
        // SAFETY: the flag lets only one reference out.
        Some(unsafe { &mut *self.value.get() })
    }
}
