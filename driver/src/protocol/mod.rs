//! How the two CPUs talk: a [`Mailbox`] in main RAM, and a [`Signal`] over the FIFO.

mod command;
mod mailbox;
mod word;

pub use command::{Command, part};
pub use mailbox::{COMMANDS, EVENTS, Mailbox, Replies, Requests, StreamStatus};
pub use word::Word;

use crate::Region;
use crate::engine::{EventKind, Fault, Slot};

/// Marks a mailbox whose client wants a driver.
pub const MAGIC: u32 = u32::from_le_bytes(*b"SEPT");
/// Both CPUs must be built with the same. The first two words of each half never move.
pub const VERSION: u32 = 1;
/// The size of a line in the ARM9's data cache.
pub const CACHE_LINE: usize = 32;

/// The values of [`Replies::state`]. It is 0 until a driver answers.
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

/// A word on the FIFO. It has 24 bits, which fits the short messages of every SDK.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signal {
    /// Asks the driver to serve the mailbox at this address.
    Hello(u32),
    /// Says that there are new commands.
    Nudge,
}

impl Signal {
    const LINE_BITS: u32 = 19;
    const HELLO: u32 = 0b10111;
    const NUDGE: u32 = 0b10110 << Self::LINE_BITS;

    /// The word to send.
    pub const fn encode(self) -> u32 {
        match self {
            Self::Hello(address) => {
                Self::HELLO << Self::LINE_BITS
                    | (address % Region::MAIN_RAM.len / CACHE_LINE as u32)
            }
            Self::Nudge => Self::NUDGE,
        }
    }

    /// `None` for what a loader left in the FIFO.
    pub const fn decode(word: u32) -> Option<Self> {
        if word == Self::NUDGE {
            Some(Self::Nudge)
        } else if word >> Self::LINE_BITS == Self::HELLO {
            let line = word % (1 << Self::LINE_BITS);
            Some(Self::Hello(Region::MAIN_RAM.start + line * CACHE_LINE as u32))
        } else {
            None
        }
    }
}

/// One playing of a sound: its slot, and a generation that tells it from the slot's other sounds.
///
/// Using a handle after its sound has ended does nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Handle(u32);

impl Handle {
    /// A handle that no sound ever has.
    pub const NONE: Self = Self(0);
    /// Added to a handle in [`Replies::sounds`] once its sound has ended.
    pub const FINISHED: u32 = 1 << 31;
    /// Generations run from 1 to this and round again.
    pub const LAST_GENERATION: u32 = Self::FINISHED / Slot::COUNT as u32 - 1;

    /// The handle of the sound that `generation` numbers.
    pub const fn new(slot: Slot, generation: u32) -> Self {
        Self::from_bits(generation.wrapping_mul(Slot::COUNT as u32) | slot.index() as u32)
    }

    /// The reverse of [`Self::to_bits`].
    pub const fn from_bits(bits: u32) -> Self {
        Self(bits & !Self::FINISHED)
    }

    /// The handle as a number.
    pub const fn to_bits(self) -> u32 {
        self.0
    }

    /// Where the sound plays.
    pub const fn slot(self) -> Slot {
        Slot::new(self.0 as usize)
    }

    /// Larger for later sounds.
    pub const fn generation(self) -> u32 {
        self.0 / Slot::COUNT as u32
    }
}

/// An event's kind and value as they are stored.
pub const fn encode_event(kind: EventKind) -> [u32; 2] {
    match kind {
        EventKind::Finished => [0, 0],
        EventKind::Looped => [1, 0],
        EventKind::Beat(beat) => [2, beat],
        EventKind::Cue(cue) => [3, cue as u32],
        EventKind::Error(fault) => [4, fault as u32],
    }
}

/// The reverse of [`encode_event`].
pub fn decode_event([kind, value]: [u32; 2]) -> Option<EventKind> {
    Some(match kind {
        0 => EventKind::Finished,
        1 => EventKind::Looped,
        2 => EventKind::Beat(value),
        3 => EventKind::Cue(value as u8),
        4 => EventKind::Error(*Fault::ALL.get(value as usize)?),
        _ => return None,
    })
}
