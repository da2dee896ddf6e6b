//! The only words that cross the FIFO.

use super::mailbox::CACHE_LINE;
use crate::Region;

/// A word on the FIFO. It has 24 bits, which fits the short messages of every SDK.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signal {
    /// Asks the driver to serve the mailbox at this address.
    Hello(u32),
    /// Says that there are new commands.
    Nudge,
}

impl Signal {
    /// The low bits number a cache line of main RAM, and the five above them say which signal it is.
    const LINE_BITS: u32 = 19;
    const HELLO_TAG: u32 = 0b10111;
    const NUDGE: u32 = 0b10110 << Self::LINE_BITS;

    /// The word to send.
    pub const fn encode(self) -> u32 {
        match self {
            Self::Hello(address) => {
                let line = address % Region::MAIN_RAM.len / CACHE_LINE as u32;
                Self::HELLO_TAG << Self::LINE_BITS | line
            }
            Self::Nudge => Self::NUDGE,
        }
    }

    /// `None` for what a loader left in the FIFO.
    pub const fn decode(word: u32) -> Option<Self> {
        if word == Self::NUDGE {
            Some(Self::Nudge)
        } else if word >> Self::LINE_BITS == Self::HELLO_TAG {
            let line = word % (1 << Self::LINE_BITS);
            Some(Self::Hello(Region::MAIN_RAM.start + line * CACHE_LINE as u32))
        } else {
            None
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn signals_fit_24_bits_and_name_any_line_of_main_ram() {
        for signal in [Signal::Nudge, Signal::Hello(0x0200_0000), Signal::Hello(0x02FF_FFE0)] {
            assert!(signal.encode() < 1 << 24);
            assert_eq!(Signal::decode(signal.encode()), Some(signal));
        }
    }

    #[test]
    fn other_words_are_no_signal() {
        for word in [0, 0x0200_0000, u32::MAX, Signal::NUDGE + 1] {
            assert_eq!(Signal::decode(word), None);
        }
    }
}
