//! Keeps track of how far the channels have read into a stream's ring, which hardware cannot say.

use super::arithmetic::divide;
use super::listener::{EventKind, Fault, Listener, Slot};
use crate::{Channel, Region, TICK_CYCLES};

/// How many streams can play at once.
pub const STREAMS: usize = 4;

/// A stream's ring buffers of PCM16, and where they play.
#[derive(Clone, Copy, Debug)]
pub struct StreamSetup {
    /// Left and right; the same for a mono stream.
    pub rings: [Region; 2],
    /// Left and right; the same for a stream on one channel.
    pub channels: [Channel; 2],
    /// The channels' period at the stream's own pitch.
    pub period: u16,
    /// The frame that the start of the rings holds.
    pub position: u32,
}

/// What the ARM9 has put in a stream's rings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StreamSupply {
    /// Frames written since the channels last started.
    pub written: u32,
    /// The position at which the stream ends or loops.
    pub end: u32,
    /// How far back it then goes; 0 if it ends.
    pub loop_frames: u32,
}

#[derive(Clone, Copy)]
pub struct Stream {
    pub slot: Slot,
    pub channel: Channel,
    pub supply: StreamSupply,
    /// Frames read since the channels last started, counted up to the next tick.
    pub played: u32,
    pub position: u32,
    spare_cycles: u32,
}

pub enum Progress {
    Playing,
    Ended,
    Starved,
}

impl Stream {
    pub const fn new(slot: Slot, channel: Channel, position: u32) -> Self {
        let supply = StreamSupply { written: 0, end: u32::MAX, loop_frames: 0 };
        Self { slot, channel, supply, played: 0, position, spare_cycles: 0 }
    }

    /// Counts the frames that the channel will read before the next tick.
    pub fn advance(&mut self, period: u16, listener: &impl Listener) -> Progress {
        // Channels fetch up to this many frames ahead of the one they play.
        const READ_AHEAD: u32 = 32;
        let (frames, spare) = divide(self.spare_cycles + TICK_CYCLES / 2, period.into());
        self.spare_cycles = spare;
        self.played = self.played.wrapping_add(frames);
        self.position = self.position.wrapping_add(frames);
        let StreamSupply { written, end, loop_frames } = self.supply;
        if self.position >= end {
            if loop_frames == 0 {
                return Progress::Ended;
            }
            self.position = end
                .wrapping_sub(loop_frames)
                .wrapping_add(divide(self.position - end, loop_frames).1);
            listener.event(self.slot, EventKind::Looped);
        }
        listener.position(self.slot, self.position);
        if (written.wrapping_sub(self.played) as i32) < (frames + READ_AHEAD) as i32 {
            listener.event(self.slot, EventKind::Error(Fault::Starved));
            return Progress::Starved;
        }
        Progress::Playing
    }
}
