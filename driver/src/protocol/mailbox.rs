//! The memory that the CPUs share.

use super::word::Word;
use crate::engine::{STREAMS, Slot};
use crate::format::sequence::LOCAL_VARIABLES;
use bytemuck::Zeroable;

/// Marks a mailbox whose client wants a driver.
pub const MAGIC: u32 = u32::from_le_bytes(*b"SEPT");
/// Both CPUs must be built with the same.
pub const VERSION: u32 = 2;
/// The size of a line in the ARM9's data cache.
pub const CACHE_LINE: usize = 32;

/// The values of [`Replies::state`](super::Replies::state). It is 0 until a driver answers.
pub mod state {
    /// The hardware is on.
    pub const RUNNING: u32 = 1;
    /// The hardware is off, and every sound keeps its place.
    pub const SUSPENDED: u32 = 2;
    /// The driver has let go of the mailbox.
    pub const STOPPED: u32 = 3;
    /// The driver serves another mailbox.
    pub const BUSY: u32 = 4;
    /// The driver speaks another version.
    pub const INCOMPATIBLE: u32 = 5;
}

/// How many commands can wait.
pub const COMMANDS: usize = 256;
/// How many events can wait.
pub const EVENTS: usize = 128;

/// Both halves.
#[derive(Zeroable)]
#[repr(C)]
pub struct Mailbox {
    /// Written by the ARM9.
    pub requests: Requests,
    /// Written by the ARM7.
    pub replies: Replies,
}

/// What the ARM9 writes.
#[derive(Zeroable)]
#[repr(C, align(32))]
pub struct Requests {
    /// [`MAGIC`] while a driver is wanted.
    pub magic: Word,
    /// The client's [`VERSION`].
    pub version: Word,
    /// Counts the commands written. The client chooses where the count starts.
    pub commands_written: Word,
    /// Events taken so far.
    pub events_read: Word,
    /// The ring of commands.
    pub commands: [[Word; 4]; COMMANDS],
}

/// What the ARM7 writes.
#[derive(Zeroable)]
#[repr(C, align(32))]
pub struct Replies {
    /// One of [`state`].
    pub state: Word,
    /// The driver's [`VERSION`]; 0 until it has seen the mailbox.
    pub version: Word,
    /// Counts the commands carried out, from the same start.
    pub commands_read: Word,
    /// Events written so far.
    pub events_written: Word,
    /// Events that found the ring full.
    pub events_lost: Word,
    /// Ticks so far.
    pub tick: Word,
    /// Bus cycles that the last tick took, while the meters are on.
    pub load: Word,
    /// Each channel's loudness in 2048ths plus one, or 0 if it is free, while the meters are on.
    pub meters: [Word; 16],
    /// The handle of each slot's latest sound.
    pub sounds: [Word; Slot::COUNT],
    /// Where each slot's sound has got to.
    pub positions: [Word; Slot::COUNT],
    /// Each sequence's variables, then the shared ones.
    pub variables: [[Word; LOCAL_VARIABLES]; Slot::SEQUENCES + 1],
    /// Each stream's progress.
    pub streams: [StreamStatus; STREAMS],
    /// The ring of events: handle, tick, kind and value.
    pub events: [[Word; 4]; EVENTS],
}

/// The progress of a stream since its channels last started.
#[derive(Zeroable)]
#[repr(C)]
pub struct StreamStatus {
    /// Frames read.
    pub played: Word,
    /// The tick from which the channels are still; 0 while they run.
    pub still_from: Word,
}

const _: () = assert!(align_of::<Requests>() == CACHE_LINE && align_of::<Replies>() == CACHE_LINE);

impl Mailbox {
    /// Turns the start of `memory` into an empty mailbox, and gives back the whole lines after it.
    #[allow(unsafe_code)]
    pub fn carve(memory: &mut [u8]) -> Option<(&Self, &mut [u8])> {
        let padding = memory.as_ptr().align_offset(align_of::<Self>());
        let (own, rest) = memory.get_mut(padding..)?.split_at_mut_checked(size_of::<Self>())?;
        own.fill(0);
        // SAFETY: the bytes are aligned and of the right size, and nothing else can reach them for
        // as long as the result lives. A mailbox is nothing but words, which may hold any bits.
        let mailbox = unsafe { &*own.as_mut_ptr().cast::<Self>() };
        let whole_lines = rest.len() - rest.len() % CACHE_LINE;
        Some((mailbox, rest.get_mut(..whole_lines)?))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mailbox_is_carved_at_any_alignment_and_shares_no_line() {
        let mut memory = vec![0xAA; size_of::<Mailbox>() + 4 * CACHE_LINE];
        for skipped in [0, 1, 7, 31] {
            let (mailbox, rest) = Mailbox::carve(&mut memory[skipped..]).unwrap();
            let start = core::ptr::from_ref(mailbox).addr();
            assert_eq!(start % CACHE_LINE, 0);
            assert_eq!(rest.as_ptr().addr(), start + size_of::<Mailbox>());
            assert_eq!(rest.len() % CACHE_LINE, 0);

            let last_word = &mailbox.replies.events[EVENTS - 1][3];
            assert_eq!(last_word.get(), 0);
            last_word.set(7);
            rest.fill(0xAA);
            assert_eq!(last_word.get(), 7);
        }
    }

    #[test]
    fn too_little_memory_holds_no_mailbox() {
        assert!(Mailbox::carve(&mut vec![0; size_of::<Mailbox>() - 1]).is_none());
        assert!(Mailbox::carve(&mut []).is_none());
    }
}
