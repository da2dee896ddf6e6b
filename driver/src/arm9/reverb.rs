//! The reverb's settings and its delay lines.

use super::error::Error;
use super::heap::{Block, Contents, Heap};
use super::platform::Platform;
use super::port::{NO_SLOT, Port};
use crate::arm7::Echo;
use crate::protocol::Command;
use crate::{Region, TICK_CYCLES, Ticks, Volume};

/// An echo of everything that plays, fed back into itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reverb {
    /// Each echo is depth/128 of the one before; values above 112 count as 112.
    pub depth: Volume,
    /// The time between echoes, 1 to 192 ticks. Each tick takes 682 bytes.
    pub delay: Ticks,
}

impl Reverb {
    /// The bytes in each side's delay line, unless the delay is out of range.
    pub fn line_bytes(&self) -> Option<u32> {
        const LONGEST_DELAY: u32 = 192;
        const BYTES_PER_TICK: u32 = TICK_CYCLES / Echo::PERIOD as u32;
        let is_in_range = (1..=LONGEST_DELAY).contains(&self.delay.0);
        is_in_range.then(|| (self.delay.0 * BYTES_PER_TICK).next_multiple_of(4))
    }
}

/// The block that the capture units record into, while the reverb is on.
pub struct DelayLines(Option<Block>);

impl DelayLines {
    pub const NONE: Self = Self(None);
    /// How many commands it takes to start or to stop.
    pub const COMMANDS: usize = 3;

    /// Starts the reverb, which must be off and have its channels.
    pub fn start(
        &mut self,
        reverb: Reverb,
        heap: &mut Heap,
        port: &mut Port<impl Platform>,
    ) -> Result<(), Error> {
        let len = reverb.line_bytes().ok_or(Error::OutOfRange)?;
        port.reserve(Self::COMMANDS)?;
        let block = heap.allocate(Contents::Buffers, 2 * len)?;
        self.0 = Some(block);
        let lines = heap.bytes_mut(block);
        lines.fill(0);
        let start = port.shared().share(lines)?.start;
        port.bind(&[Region { start, len }, Region { start: start + len, len }]);
        port.send(NO_SLOT, Command::Reverb { depth: reverb.depth.get().into() })
    }

    /// Stops the reverb if it is on, and gives its memory up.
    pub fn stop(&mut self, heap: &mut Heap, port: &mut Port<impl Platform>) -> Result<(), Error> {
        let Some(block) = self.0 else { return Ok(()) };
        if port.is_open() {
            port.reserve(Self::COMMANDS)?;
            port.bind(&[Region::EMPTY; 2]);
            port.send(NO_SLOT, Command::Reverb { depth: 0 })?;
        }
        heap.discard(block);
        self.0 = None;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_are_whole_words_for_delays_in_range() {
        let bytes = |ticks| Reverb { depth: Volume::MAX, delay: Ticks(ticks) }.line_bytes();
        assert_eq!([0, 1, 192, 193].map(bytes), [None, Some(344), Some(65472), None]);
    }
}
