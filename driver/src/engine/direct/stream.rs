//! Counts how far the channels have read into one stream's rings.

use crate::engine::io::{EventKind, Fault, Listener, Slot};
use crate::engine::math::divide;
use crate::units::{Channel, Region, TICK_CYCLES};

/// Channel clock cycles in a tick.
const CHANNEL_CYCLES_A_TICK: u32 = TICK_CYCLES / 2;
/// Channels fetch up to this many frames ahead of the one they play.
const READ_AHEAD: u32 = 32;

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

#[derive(Debug, PartialEq, Eq)]
pub enum Progress {
    Playing,
    Ended,
    Starved,
}

#[derive(Clone, Copy)]
pub struct Stream {
    slot: Slot,
    /// The left one, whose period both have.
    channel: Channel,
    supply: StreamSupply,
    /// Frames read since the channels last started, counted up to the next tick.
    played: u32,
    position: u32,
    /// Channel clock cycles that have gone into the next frame.
    spare_cycles: u32,
}

impl Stream {
    #[inline(always)]
    pub const fn new(slot: Slot, channel: Channel, position: u32) -> Self {
        let supply = StreamSupply { written: 0, end: u32::MAX, loop_frames: 0 };
        Self { slot, channel, supply, played: 0, position, spare_cycles: 0 }
    }

    #[inline(always)]
    pub fn slot(&self) -> Slot {
        self.slot
    }

    #[inline(always)]
    pub fn channel(&self) -> Channel {
        self.channel
    }

    #[inline(always)]
    pub fn played(&self) -> u32 {
        self.played
    }

    #[inline(always)]
    pub fn set_supply(&mut self, supply: StreamSupply) {
        self.supply = supply;
    }

    /// Counts the frames that the channel will read before the next tick.
    #[inline(always)]
    pub fn advance(&mut self, period: u16, listener: &impl Listener) -> Progress {
        let division = divide(self.spare_cycles + CHANNEL_CYCLES_A_TICK, period.into());
        let frames = division.quotient;
        self.spare_cycles = division.remainder;
        self.played = self.played.wrapping_add(frames);
        self.position = self.position.wrapping_add(frames);
        let StreamSupply { written, end, loop_frames } = self.supply;
        if self.position >= end {
            if loop_frames == 0 {
                return Progress::Ended;
            }
            let into_loop = divide(self.position - end, loop_frames).remainder;
            self.position = end.wrapping_sub(loop_frames).wrapping_add(into_loop);
            listener.event(self.slot, EventKind::Looped);
        }
        listener.position(self.slot, self.position);
        let in_hand = written.wrapping_sub(self.played) as i32;
        if in_hand < (frames + READ_AHEAD) as i32 {
            listener.event(self.slot, EventKind::Error(Fault::Starved));
            return Progress::Starved;
        }
        Progress::Playing
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Deaf;

    impl Listener for Deaf {}

    fn supplied(written: u32, end: u32, loop_frames: u32) -> Stream {
        let mut stream = Stream::new(Slot::new(16), Channel::new(0), 0);
        stream.set_supply(StreamSupply { written, end, loop_frames });
        stream
    }

    #[test]
    fn the_count_does_not_drift_and_the_position_loops() {
        let mut stream = supplied(1 << 30, 1000, 300);
        for _ in 0..10_000 {
            assert_eq!(stream.advance(523, &Deaf), Progress::Playing);
        }
        let frames = 10_000 * CHANNEL_CYCLES_A_TICK / 523;
        assert_eq!(stream.played(), frames);
        assert_eq!(stream.position, 700 + (frames - 1000) % 300);
    }

    #[test]
    fn a_stream_starves_before_the_channels_reach_what_is_not_written() {
        // At this period a tick is 176 frames.
        assert_eq!(supplied(2 * 176 + READ_AHEAD, 9999, 0).advance(496, &Deaf), Progress::Playing);
        assert_eq!(
            supplied(2 * 176 + READ_AHEAD - 1, 9999, 0).advance(496, &Deaf),
            Progress::Starved
        );
        assert_eq!(supplied(0, 176, 0).advance(496, &Deaf), Progress::Ended);
    }
}
