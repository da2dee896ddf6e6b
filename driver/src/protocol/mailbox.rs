//! The memory that the CPUs share.
//!
//! Each half has one writer and whole cache lines of its own, so the ARM9's cache upkeep can never
//! undo a write of the ARM7's. Counters only grow, and wrap. An entry is written before the counter
//! that announces it, so an interrupt at any point sees only whole entries.

use super::{CACHE_LINE, Word};
use crate::engine::{STREAMS, Slot};
use crate::format::sequence::LOCAL_VARIABLES;
use bytemuck::Zeroable;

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
    /// [`MAGIC`](super::MAGIC) while a driver is wanted.
    pub magic: Word,
    /// The client's [`VERSION`](super::VERSION).
    pub version: Word,
    /// Commands written so far.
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
    /// One of [`state`](super::state).
    pub state: Word,
    /// The driver's [`VERSION`](super::VERSION).
    pub version: Word,
    /// Commands carried out so far.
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
