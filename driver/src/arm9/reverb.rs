//! The reverb's settings and its delay lines.

use super::error::Error;
use super::heap::{Block, Contents, Heap};
use super::platform::Platform;
use super::port::{NO_SLOT, Port};
use super::source::period_of;
use crate::arm7::Echo;
use crate::protocol::{AddedCommand, Command};
use crate::{CHANNEL_HZ, Channels, Frames, Hertz, Pan, Region, TICK_CYCLES, Ticks, Volume};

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

/// A speaker, with the capture unit that records it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// Its echo takes channel 1.
    Left,
    /// Its echo takes channel 3.
    Right,
}

impl Side {
    pub(super) const BOTH: [Self; 2] = [Self::Left, Self::Right];

    pub(super) fn channels(self) -> Channels {
        match self {
            Self::Left => Channels(1 << 1),
            Self::Right => Channels(1 << 3),
        }
    }
}

/// An echo of all that one speaker plays, for [`Sound::set_reverb_side`](crate::Sound::set_reverb_side).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReverbSide {
    /// The time between echoes, 8 to 131,070 frames at `rate`. Each frame takes two bytes.
    pub delay: Frames,
    /// Each echo is depth/128 of the one before. Near the top they pile up and clip.
    pub depth: Volume,
    /// The rate at which it is recorded, 256 to 65535. A low one is duller and takes less memory.
    pub rate: Hertz,
    /// Where the echo is heard, from the centre; `None` is on its own side.
    pub pan: Option<Pan>,
    /// Whether this speaker also plays the sound itself, and not only its echoes.
    pub dry: bool,
}

impl ReverbSide {
    /// At the mixer's own rate of 32,728 Hz, on its own side, with the dry sound.
    pub const fn new(delay: Frames, depth: Volume) -> Self {
        let rate = Hertz(CHANNEL_HZ / Echo::PERIOD as u32);
        Self { delay, depth, rate, pan: None, dry: true }
    }

    /// The size of its delay line, unless a setting is out of range.
    pub(super) fn line_bytes(&self) -> Option<u32> {
        let is_in_range = (8..=131_070).contains(&self.delay.0) && period_of(self.rate).is_some();
        is_in_range.then(|| (2 * self.delay.0).next_multiple_of(4))
    }

    fn command(&self, side: Side) -> AddedCommand {
        let own_side = if side == Side::Left { Pan::LEFT } else { Pan::RIGHT };
        let pan = (i16::from(self.pan.unwrap_or(own_side).0) + 64).clamp(0, 127) as u8;
        AddedCommand::ReverbSide {
            route: [side as u8, pan, self.depth.get(), self.dry.into()],
            period: period_of(self.rate).unwrap_or(0),
        }
    }
}

/// The blocks that the capture units record into. There is one for both sides, or one for each
/// side that is on.
pub struct DelayLines {
    both: Option<Block>,
    sides: [Option<Block>; 2],
}

impl DelayLines {
    pub const NONE: Self = Self { both: None, sides: [None; _] };
    /// The most commands that stopping everything and then starting takes.
    pub const COMMANDS: usize = 12;

    /// The channels of the sides that are on.
    pub fn channels(&self) -> Channels {
        let is_on = |side: &Side| self.both.is_some() || self.sides[*side as usize].is_some();
        Channels(Side::BOTH.into_iter().filter(is_on).map(|side| side.channels().0).sum())
    }

    /// Starts both sides, which must be off and have their channels.
    pub fn start(
        &mut self,
        reverb: Reverb,
        heap: &mut Heap,
        port: &mut Port<impl Platform>,
    ) -> Result<(), Error> {
        let len = reverb.line_bytes().ok_or(Error::OutOfRange)?;
        let block = silent_block(2 * len, heap, port)?;
        self.both = Some(block);
        let start = port.shared().locate(heap.bytes(block))?.start;
        port.bind(&[Region { start, len }, Region { start: start + len, len }]);
        port.send(NO_SLOT, Command::Reverb { depth: reverb.depth.get().into() })
    }

    /// Whether a side is on with a line of this size, so that it can be changed as it runs.
    pub fn has_line(&self, side: Side, bytes: u32, heap: &Heap) -> bool {
        self.sides[side as usize].is_some_and(|block| heap.bytes(block).len() == bytes as usize)
    }

    /// Starts a side that is off and has its channel, or changes one that [has its line](Self::has_line).
    pub fn set_side(
        &mut self,
        side: Side,
        settings: ReverbSide,
        heap: &mut Heap,
        port: &mut Port<impl Platform>,
    ) -> Result<(), Error> {
        let block = match self.sides[side as usize] {
            Some(block) => block,
            None => silent_block(settings.line_bytes().ok_or(Error::OutOfRange)?, heap, port)?,
        };
        self.sides[side as usize] = Some(block);
        let line = port.shared().locate(heap.bytes(block))?;
        port.bind(&[line]);
        port.send(NO_SLOT, settings.command(side))
    }

    /// Stops these sides and gives their memory up. Sides that were started together stop together.
    pub fn stop(&mut self, sides: &[Side], heap: &mut Heap, port: &mut Port<impl Platform>) {
        for side in Side::BOTH {
            let own = self.sides[side as usize].take_if(|_| sides.contains(&side));
            if port.is_open() && (own.is_some() || self.both.is_some()) {
                port.bind(&[Region::EMPTY]);
                port.push(NO_SLOT, ReverbSide::new(Frames(0), Volume::MIN).command(side));
                port.flush();
            }
            if let Some(block) = own {
                heap.discard(block);
            }
        }
        if let Some(block) = self.both.take() {
            heap.discard(block);
        }
    }
}

fn silent_block(len: u32, heap: &mut Heap, port: &Port<impl Platform>) -> Result<Block, Error> {
    let block = heap.allocate(Contents::Buffers, len)?;
    let bytes = heap.bytes_mut(block);
    bytes.fill(0);
    port.shared().publish(bytes);
    Ok(block)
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
