//! The ARM9's side: what a game calls.
//!
//! The game's calls come in through [`Sound`]. Commands go out through the
//! [mailbox](crate::protocol), and the driver's reports come back through it. The client touches
//! the memory that the game gave it and, through a [`Platform`], the data cache and the FIFO. It
//! runs only inside the game's own calls, never in an interrupt.
//!
//! `Sound` has no rules of its own. It checks that a call can be done whole, and then has these
//! parts do it. Each part imports only those above it.
//!
//! | Part | Owns |
//! |---|---|
//! | `shared.rs` | addresses and cache upkeep for all memory that the ARM7 sees |
//! | `port.rs` | the handshake, and the rings of commands and events |
//! | `heap.rs` | the game's memory, and when a block may be used again |
//! | `archive/` | the mounted archive, and which of its files are in memory |
//! | `slots.rs` | which sound is in which slot, and who gives way |
//! | `buses.rs` | the volumes that sounds share |
//! | `reservations.rs` | the channels that notes must keep off |
//! | `reverb.rs` | the reverb's delay lines |
//! | `streams/` | each stream's rings, and what fills them |
//! | `sound/` | the calls, by topic |
//!
//! # What must stay true
//!
//! - A call that fails with [`Error::QueueFull`] has done nothing.
//! - Bytes are cleaned from the cache before a command names them.
//! - A block is not used again until the driver has carried out the command to forget it.
//! - No data and no order of calls makes the client panic.

mod archive;
mod buses;
mod error;
mod heap;
mod ids;
#[cfg(feature = "libnds")]
mod libnds;
mod options;
mod platform;
mod port;
mod reservations;
mod reverb;
mod shared;
mod slots;
mod sound;
mod source;
mod status;
mod streams;

pub use crate::format::module::ModulePosition;
pub use crate::protocol::Handle;
pub use archive::{ReadError, Reader};
pub use buses::Bus;
pub use error::Error;
pub use heap::MemorySource;
pub use ids::*;
#[cfg(feature = "libnds")]
pub use libnds::Libnds;
pub use options::Options;
pub use platform::{Aligned, Platform};
pub use reverb::{Reverb, ReverbSide, Side};
pub use sound::{MIN_MEMORY, Sound};
pub use source::{Bank, Fed, Feed, Note, SampleFormat, Source, Wave};
pub use status::{Event, Meters, Position};
