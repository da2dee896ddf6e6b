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
        // SAFETY: the pointer comes from a live reference, and the type is not `Sync`.
        unsafe { self.0.get().read_volatile() }
    }

    /// Writes the word to memory.
    #[inline(always)]
    pub fn set(&self, value: u32) {
        // SAFETY: as for `get`.
        unsafe { self.0.get().write_volatile(value) }
    }
}

impl super::Mailbox {
    /// Turns the start of `memory` into an empty mailbox, and gives back the whole lines after it.
    pub fn carve(memory: &mut [u8]) -> Option<(&Self, &mut [u8])> {
        let memory = memory.get_mut(memory.as_ptr().align_offset(align_of::<Self>())..)?;
        let (own, rest) = memory.split_at_mut_checked(size_of::<Self>())?;
        own.fill(0);
        let whole_lines = rest.len() - rest.len() % super::CACHE_LINE;
        // SAFETY: the bytes are aligned, of the right size and ours alone for as long as the
        // result lives, and a mailbox is nothing but words.
        Some((unsafe { &*own.as_mut_ptr().cast() }, rest.get_mut(..whole_lines)?))
    }
}
