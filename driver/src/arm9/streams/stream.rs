//! Keeps one stream's rings full, and starts its channels whenever they should run.

use super::decoder::Decoder;
use super::rings::{Rings, Span};
use crate::arm9::archive::{Reader, Storage};
use crate::arm9::error::Error;
use crate::arm9::heap::{Block, Heap};
use crate::arm9::platform::Platform;
use crate::arm9::port::{Port, Receipt};
use crate::arm9::shared::Shared;
use crate::arm9::source::{Fed, Feed, period_of};
use crate::engine::{STREAMS, Slot};
use crate::protocol::{Command, Handle, state};
use crate::{Channel, Channels, Frames, Hertz, Region};

/// The game's maker of samples. It is given a feed's handle and room for whole frames.
pub type Feeder<'a> = dyn FnMut(Handle, &mut [i16]) -> Fed + 'a;

/// The most frames that a feeder is asked for at once. They wait on the stack.
const FEED_FRAMES: usize = 512;
pub const FEED_SAMPLES: usize = 2 * FEED_FRAMES;
/// A file's channels start once this many frames are ready, which bounds the time that starting
/// takes. It is 62 ms at 32 kHz, and the next update fills the rest.
const FIRST_FRAMES: u32 = 2048;

/// The channels that a stream plays on. They are the same for one in the centre.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Route {
    pub left: Channel,
    pub right: Channel,
}

impl Route {
    pub fn channels(self) -> Channels {
        Channels(1 << self.left.index() | 1 << self.right.index())
    }
}

/// A stream that has no memory or slot yet.
pub struct StreamPlan {
    /// `None` for a feed.
    decoder: Option<Decoder>,
    is_stereo: bool,
    route: Route,
    period: u32,
    ring_frames: u32,
}

impl StreamPlan {
    pub fn of_feed(feed: Feed, route: Route, buffer: Option<Frames>) -> Result<Self, Error> {
        let period = period_of(feed.rate).ok_or(Error::OutOfRange)?;
        let wanted_frames = buffer.map_or(feed.rate.0 / 8, |frames| frames.0);
        Ok(Self {
            decoder: None,
            is_stereo: feed.stereo,
            route,
            period,
            ring_frames: wanted_frames.clamp(1024, 1 << 16).next_power_of_two(),
        })
    }

    pub fn of_file(decoder: Decoder, route: Route, buffer: Option<Frames>) -> Result<Self, Error> {
        let header = decoder.header();
        let format = Feed { rate: Hertz(header.rate_hz.into()), stereo: header.channels == 2 };
        Ok(Self { decoder: Some(decoder), ..Self::of_feed(format, route, buffer)? })
    }

    pub fn channels(&self) -> Channels {
        self.route.channels()
    }

    /// The size of all its rings.
    pub fn bytes(&self) -> u32 {
        self.ring_bytes() * if self.is_stereo { 2 } else { 1 }
    }

    fn ring_bytes(&self) -> u32 {
        self.ring_frames * size_of::<i16>() as u32
    }
}

/// Where a stream ends or loops.
#[derive(Clone, Copy)]
struct End {
    frame: u32,
    /// How far back it then goes; 0 if it ends.
    loop_frames: u32,
}

pub struct Stream {
    handle: Handle,
    /// Which of the driver's streams it is.
    place: usize,
    plan: StreamPlan,
    rings: Block,
    /// Frames put in the rings since the channels last started.
    written: u32,
    /// Frames that the source has given in all.
    produced: u32,
    /// Not known for a feed until its last frames.
    end: Option<End>,
    /// The source has ended, so the rings are filled with silence.
    is_drained: bool,
    /// The command that last started the channels, unless they have stopped since.
    started: Option<Receipt>,
}

impl Stream {
    /// The most commands that [`Self::announce`] takes.
    pub const COMMANDS: usize = 4;

    /// `rings` has the plan's size.
    pub fn new(handle: Handle, place: usize, plan: StreamPlan, rings: Block) -> Self {
        let end = plan.decoder.as_ref().map(Decoder::header).map(|header| End {
            frame: header.frames,
            loop_frames: header.loop_start.map_or(0, |start| header.frames - start),
        });
        Self {
            handle,
            place: place % STREAMS,
            plan,
            rings,
            written: 0,
            produced: 0,
            end,
            is_drained: false,
            started: None,
        }
    }

    pub fn handle(&self) -> Handle {
        self.handle
    }

    pub fn place(&self) -> usize {
        self.place
    }

    pub fn channels(&self) -> Channels {
        self.plan.channels()
    }

    pub fn into_rings(self) -> Block {
        self.rings
    }

    /// How many frames must be in the rings before the channels start.
    fn frames_to_start(&self) -> u32 {
        let half = self.plan.ring_frames / 2;
        if self.plan.decoder.is_some() { half.min(FIRST_FRAMES) } else { half }
    }

    /// Reads just enough of a file to start on.
    pub fn prime(
        &mut self,
        heap: &mut Heap,
        storage: &mut Storage<impl Reader>,
        shared: &Shared<impl Platform>,
    ) -> Result<(), Error> {
        let no_feeder = &mut |_, _: &mut [i16]| Fed::Frames(0);
        self.write(self.frames_to_start(), heap, storage, shared, no_feeder)
    }

    /// Writes over all that has been played.
    pub fn refill(
        &mut self,
        heap: &mut Heap,
        storage: &mut Storage<impl Reader>,
        port: &Port<impl Platform>,
        feeder: &mut Feeder,
    ) -> Result<(), Error> {
        let played = self.follow_channels(heap, port);
        // `played` runs up to a tick ahead of the channels, so an eighth of the ring is left alone.
        let capacity = self.plan.ring_frames - self.plan.ring_frames / 8;
        let room = capacity.saturating_sub(self.frames_after(played));
        self.write(room, heap, storage, port.shared(), feeder)
    }

    /// How many frames are in the rings beyond the first `played`.
    fn frames_after(&self, played: u32) -> u32 {
        (self.written.wrapping_sub(played) as i32).max(0) as u32
    }

    /// How many frames the channels have read. If they have stopped, the rest is moved to the
    /// front, and counting starts again.
    fn follow_channels(&mut self, heap: &mut Heap, port: &Port<impl Platform>) -> u32 {
        if !self.started.is_some_and(|receipt| port.has_served(receipt)) {
            return 0;
        }
        let place = self.place % STREAMS;
        let still_from = port.read(|replies| &replies.streams[place].still_from);
        let played = port.read(|replies| &replies.streams[place].played);
        let are_still = still_from != 0 && port.now().0.wrapping_sub(still_from) as i32 >= 0;
        if !are_still {
            return played;
        }
        Rings::new(heap.bytes_mut(self.rings), self.plan.ring_frames).rotate(played);
        port.shared().publish(heap.bytes(self.rings));
        self.written = self.frames_after(played);
        self.started = None;
        0
    }

    /// Adds `room` frames to the rings, or as many as a feeder has.
    fn write(
        &mut self,
        mut room: u32,
        heap: &mut Heap,
        storage: &mut Storage<impl Reader>,
        shared: &Shared<impl Platform>,
        feeder: &mut Feeder,
    ) -> Result<(), Error> {
        let mut rings = Rings::new(heap.bytes_mut(self.rings), self.plan.ring_frames);
        let is_feed = self.plan.decoder.is_none();
        while room != 0 {
            let most = if is_feed { FEED_FRAMES.min(room as usize) } else { room as usize };
            let mut span = rings.span(self.written, most);
            let fed = self.produce(&mut span, storage, feeder)?;
            let (Fed::Frames(frames) | Fed::Last(frames)) = fed;
            span.publish(frames, shared);
            room -= frames as u32;
            self.written = self.written.wrapping_add(frames as u32);
            self.produced = self.produced.wrapping_add(frames as u32);
            if matches!(fed, Fed::Last(_)) {
                self.is_drained = true;
                self.end.get_or_insert(End { frame: self.produced, loop_frames: 0 });
            } else if frames == 0 || (is_feed && frames < span.frames()) {
                break;
            }
        }
        Ok(())
    }

    /// Fills some of `span`, and never claims more than it holds.
    fn produce(
        &mut self,
        span: &mut Span,
        storage: &mut Storage<impl Reader>,
        feeder: &mut Feeder,
    ) -> Result<Fed, Error> {
        if self.is_drained {
            span.silence();
            return Ok(Fed::Frames(span.frames()));
        }
        let Some(decoder) = &mut self.plan.decoder else {
            return Ok(ask(feeder, self.handle, span));
        };
        Ok(match decoder.read(storage, span)? {
            0 => Fed::Last(0),
            frames => Fed::Frames(frames),
        })
    }

    /// Tells the driver what the rings hold, first starting the channels if they should run. They
    /// must have been reserved.
    pub fn announce(
        &mut self,
        is_paused: bool,
        heap: &Heap,
        port: &mut Port<impl Platform>,
    ) -> Result<(), Error> {
        port.reserve(Self::COMMANDS)?;
        if self.started.is_none() {
            let is_ready = self.written >= self.frames_to_start();
            if is_paused || !is_ready || port.state() != state::RUNNING {
                return Ok(());
            }
            self.push_start(heap, port)?;
        }
        let End { frame, loop_frames } =
            self.end.unwrap_or(End { frame: u32::MAX, loop_frames: 0 });
        let supply = Command::Supply { written: self.written, end: frame, loop_frames };
        port.send(Slot::new(self.place), supply)
    }

    fn push_start(&mut self, heap: &Heap, port: &mut Port<impl Platform>) -> Result<(), Error> {
        let all = port.shared().locate(heap.bytes(self.rings))?;
        let len = self.plan.ring_bytes();
        let left = Region { start: all.start, len };
        let right = Region { start: all.start + all.len - len, len };
        port.bind(&[left, right]);

        let Route { left, right } = self.plan.route;
        let start = Command::StartStream {
            route: [self.place as u8, left.index() as u8, right.index() as u8, 0],
            period: self.plan.period,
            position: port.position(self.handle),
        };
        port.push(self.handle.slot(), start);
        self.started = Some(port.receipt());
        Ok(())
    }
}

/// Has the game fill `span`. Its own function, so that files do not pay to clear the buffer.
#[inline(never)]
fn ask(feeder: &mut Feeder, feed: Handle, span: &mut Span) -> Fed {
    let mut buffer = [0; FEED_SAMPLES];
    let room = buffer.get_mut(..span.frames() * span.width()).unwrap_or_default();
    let mut fed = feeder(feed, room);
    let (Fed::Frames(frames) | Fed::Last(frames)) = &mut fed;
    *frames = span.frames().min(*frames);
    span.deinterleave(room.get(..*frames * span.width()).unwrap_or_default());
    fed
}

#[cfg(test)]
mod tests {
    use super::*;

    fn plan(rate: u32, buffer: Option<Frames>) -> Result<StreamPlan, Error> {
        let route = Route { left: Channel::new(4), right: Channel::new(5) };
        StreamPlan::of_feed(Feed { rate: Hertz(rate), stereo: true }, route, buffer)
    }

    #[test]
    fn rings_are_a_power_of_two_that_lasts_an_eighth_of_a_second() {
        assert_eq!(plan(32_000, None).unwrap().bytes(), 4096 * 4);
        assert_eq!(plan(256, None).unwrap().ring_frames, 1024);
        assert_eq!(plan(8000, Some(Frames(5000))).unwrap().ring_frames, 8192);
        assert_eq!(plan(8000, Some(Frames(u32::MAX))).unwrap().ring_frames, 65536);
    }

    #[test]
    fn rates_that_a_channel_cannot_play_are_refused() {
        assert_eq!(plan(255, None).err(), Some(Error::OutOfRange));
        assert_eq!(plan(65_536, None).err(), Some(Error::OutOfRange));
    }
}
