//! How the two CPUs talk: a [`Mailbox`] in main RAM, and a [`Signal`] over the FIFO.
//!
//! The client on the ARM9 writes [`Command`]s into the mailbox. The driver on the ARM7 answers with
//! events and with the state of each sound. This module only lays that memory out and encodes what
//! goes in it: it touches no register and no cache.
//!
//! # A session
//!
//! 1. The client clears the mailbox, writes [`MAGIC`] into it and sends [`Signal::Hello`].
//! 2. The driver writes its [`VERSION`], powers the hardware and reports a [`state`].
//! 3. The client adds commands and sends [`Signal::Nudge`]. The driver also looks on each tick, so
//!    a lost signal loses no command.
//! 4. After [`Command::Shutdown`] the driver reports [`state::STOPPED`] and lets go.
//!
//! A client that gets no answer can leave at any step by clearing the magic word. The driver checks
//! that word before it acts on a signal or a command, and writes nothing more once it is gone.
//!
//! # What must stay true
//!
//! - Each cache line has one writer, so the ARM9's cache upkeep never undoes a write of the ARM7's.
//! - Counters only grow, and wrap. An entry is written before the counter that announces it.
//! - The first two words of each half never move, so that any two versions can refuse each other.

mod command;
mod event;
mod handle;
mod mailbox;
mod signal;
mod word;

pub(crate) use command::Encode;
pub use command::{AddedCommand, Command, part};
pub use event::{decode_event, encode_event};
pub use handle::Handle;
pub use mailbox::{
    CACHE_LINE, COMMANDS, EVENTS, MAGIC, Mailbox, Replies, Requests, StreamStatus, VERSION, state,
};
pub use signal::Signal;
pub use word::Word;
