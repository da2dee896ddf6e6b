//! The one kind of memory that both CPUs use at once.

#![allow(unsafe_code)]

use core::cell::UnsafeCell;

/// A word that one CPU writes and the other reads. Neither has atomics, but an aligned word moves
/// in one access, and neither reorders its own accesses.
#[repr(transparent)]
pub struct Word(UnsafeCell<u32>);

// SAFETY: any four bytes are a valid word, zeros included.
unsafe impl bytemuck::Zeroable for Word {}

impl Word {
    /// Reads the word from memory.
    #[inline(always)]
    pub fn get(&self) -> u32 {
        // SAFETY: the pointer comes from a live reference. The type is not `Sync`, so nothing else
        // on this CPU is using the word, and the other CPU's accesses are whole.
        unsafe { self.0.get().read_volatile() }
    }

    /// Writes the word to memory.
    #[inline(always)]
    pub fn set(&self, value: u32) {
        // SAFETY: as for `get`.
        unsafe { self.0.get().write_volatile(value) }
    }
}
