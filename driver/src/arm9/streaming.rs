//! Keeps streams' rings full, and starts their channels again after a pause or a dry spell.

use super::heap::{Block, Tag};
use super::play::{Claim, START_COMMANDS};
use super::port::Receipt;
use super::ring::Rings;
use super::sound::Class;
use super::strm::{CHUNK_FRAMES, Decoder};
use super::{Error, Handle, Options, Platform, Sound, StreamId};
use crate::engine::{Level, STREAMS, Slot};
use crate::format::archive::Kind;
use crate::protocol::{Command, state};
use crate::{CHANNEL_HZ, Hertz, Priority, Region, Volume};

/// The channels that feeds take, in order: first those that nothing else needs in particular.
const FEED_CHANNELS: [u8; 16] = [7, 6, 5, 4, 2, 0, 3, 1, 13, 12, 11, 10, 9, 8, 15, 14];

/// A stream whose samples come from the game, through [`Sound::update_with`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Feed {
    /// 256 to 65535.
    pub rate: Hertz,
    /// Whether a frame has two samples.
    pub stereo: bool,
}

/// What a feeder has written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fed {
    /// This many frames. If they do not fill the room, it is asked again at the next update.
    Frames(usize),
    /// This many frames, and they are the last.
    Last(usize),
}

pub struct Stream {
    pub handle: Handle,
    decoder: Option<Decoder>,
    /// Samples in a frame.
    width: usize,
    channels: [u8; 2],
    period: u32,
    ring_frames: u32,
    /// Frames put in the rings since the channels last started.
    written: u32,
    /// Frames that the source has given in all.
    produced: u32,
    /// The position at which it ends or loops, and how far back it then goes.
    end: Option<(u32, u32)>,
    /// The source has ended, so the rings are filled with silence.
    drained: bool,
    /// The command that last started the channels, unless they have stopped since.
    started: Option<Receipt>,
}

impl Stream {
    fn channel_set(&self) -> u16 {
        1 << (self.channels[0] & 15) | 1 << (self.channels[1] & 15)
    }
}

impl<P: Platform> Sound<'_, P> {
    pub(super) fn stream_channels(&self) -> u16 {
        self.streams.iter().flatten().fold(0, |set, stream| set | stream.channel_set())
    }

    pub(super) fn play_stream(&mut self, id: StreamId, options: Options) -> Result<Handle, Error> {
        let directory = self.library.directory()?;
        let record = directory.stream(id.0).ok_or(Error::NotFound)?;
        let (left, right) = match directory.stream_channels(record.player.into()) {
            Some(&[only]) => (only, only),
            Some(&[left, right, ..]) => (left, right),
            _ => return Err(Error::BadData),
        };
        let file = self.library.entry(Kind::Stream, id.0)?.1;
        let decoder = Decoder::open(&mut self.library.archive, file)?;
        let feed = Feed {
            rate: Hertz(decoder.header.rate_hz.into()),
            stereo: decoder.header.channels == 2,
        };
        let channels = [left, if feed.stereo || record.both_sides { right } else { left }];
        let priority = options.priority.map_or(record.priority, Priority::get);
        let level = Level::of(Volume::new(record.volume));
        let handle = self.open_stream(feed, Some(decoder), channels, (priority, level), options)?;
        // The sound exists now, so a failed read is left for `update` to retry and report.
        for place in 0..STREAMS {
            if self.streams[place].as_ref().is_some_and(|stream| stream.handle == handle) {
                _ = self.pump(place, &mut |_, _| Fed::Frames(0));
            }
        }
        Ok(handle)
    }

    pub(super) fn play_feed(&mut self, feed: Feed, options: Options) -> Result<Handle, Error> {
        let taken = self.mixer.withheld() | self.stream_channels();
        let mut free = FEED_CHANNELS.into_iter().filter(|channel| taken >> channel & 1 == 0);
        let right = free.next().ok_or(Error::ChannelsBusy)?;
        let left = if feed.stereo { free.next().ok_or(Error::ChannelsBusy)? } else { right };
        let priority = options.priority.unwrap_or(Priority::NORMAL).get();
        self.open_stream(feed, None, [left, right], (priority, Level(0)), options)
    }

    fn open_stream(
        &mut self,
        feed: Feed,
        decoder: Option<Decoder>,
        channels: [u8; 2],
        (priority, level): (u8, Level),
        options: Options,
    ) -> Result<Handle, Error> {
        let rate = Some(feed.rate.0)
            .filter(|rate| (256..=0xFFFF).contains(rate))
            .ok_or(Error::OutOfRange)?;
        let header = decoder.as_ref().map(|decoder| decoder.header);
        let mut stream = Stream {
            handle: Handle::NONE,
            decoder,
            width: 1 + usize::from(feed.stereo),
            channels,
            period: (CHANNEL_HZ + rate / 2) / rate,
            ring_frames: options
                .buffer
                .map_or(rate / 8, |frames| frames.0)
                .clamp(1024, 1 << 16)
                .next_power_of_two(),
            written: 0,
            produced: 0,
            end: header.map(|it| (it.frames, it.loop_start.map_or(0, |start| it.frames - start))),
            drained: false,
            started: None,
        };
        if stream.channel_set() & self.mixer.withheld() != 0 {
            return Err(Error::ChannelsBusy);
        }
        self.settle()?;
        self.port.reserve(START_COMMANDS + STREAMS)?;
        let rivals = self.streams.each_ref().map(|other| {
            other
                .as_ref()
                .filter(|other| other.channel_set() & stream.channel_set() != 0)
                .map(|other| other.handle)
        });
        let outranks = |rival: &Handle| {
            self.playing[rival.slot().index()].is_some_and(|it| it.priority > priority)
        };
        let place =
            (0..STREAMS).find(|&place| self.streams[place].is_none() || rivals[place].is_some());
        let place =
            place.filter(|_| !rivals.iter().flatten().any(outranks)).ok_or(Error::Outranked)?;
        let slot = self.choose_slot(false, u8::MAX)?;
        stream.handle = self.next_handle(slot);
        let len = 2 * stream.ring_frames * stream.width as u32;
        self.library
            .heap
            .allocate(Tag::rings(stream.handle.to_bits()), len)
            .ok_or(Error::OutOfMemory)?;
        rivals.into_iter().flatten().try_for_each(|rival| self.stop(rival))?;
        let claim = Claim { class: Class::Stream, item: None, player: None, priority, level };
        let handle = self.launch(slot, claim, options, Command::OpenStream {});
        self.streams[place % STREAMS] = Some(stream);
        Ok(handle)
    }

    /// One update's work on a stream.
    pub(super) fn pump(
        &mut self,
        place: usize,
        feeder: &mut dyn FnMut(Handle, &mut [i16]) -> Fed,
    ) -> Result<(), Error> {
        let Some(mut stream) = self.streams[place % STREAMS].take() else { return Ok(()) };
        let rings = self.library.heap.find(Tag::rings(stream.handle.to_bits()));
        let filled = rings.map(|rings| {
            let played = self.take_progress(place, &mut stream, rings);
            self.fill(&mut stream, rings, played, feeder)
        });
        self.streams[place % STREAMS] = Some(stream);
        let announced = rings.map(|rings| self.announce(place, rings));
        filled.unwrap_or(Ok(())).and(announced.unwrap_or(Ok(())))
    }

    /// How many frames the channels have read. If they have stopped, the rest is moved to the front.
    fn take_progress(&mut self, place: usize, stream: &mut Stream, rings: Block) -> u32 {
        if !stream.started.is_some_and(|receipt| self.port.has_served(receipt)) {
            return 0;
        }
        let status = &self.port.replies().streams[place % STREAMS];
        let (still_from, played) =
            (self.port.read(&status.still_from), self.port.read(&status.played));
        if still_from == 0 || (self.now().0.wrapping_sub(still_from) as i32) < 0 {
            return played;
        }
        Rings::new(self.library.heap.bytes_mut(rings), stream.ring_frames)
            .rotate(played, &self.port.platform);
        stream.written = (stream.written.wrapping_sub(played) as i32).max(0) as u32;
        stream.started = None;
        0
    }

    fn fill(
        &mut self,
        stream: &mut Stream,
        rings: Block,
        played: u32,
        feeder: &mut dyn FnMut(Handle, &mut [i16]) -> Fed,
    ) -> Result<(), Error> {
        // `played` runs up to a tick ahead of the channels, so an eighth of the ring is left alone.
        let capacity = stream.ring_frames - stream.ring_frames / 8;
        let mut chunk = [0; 2 * CHUNK_FRAMES];
        loop {
            let room =
                capacity.saturating_sub((stream.written.wrapping_sub(played) as i32).max(0) as u32);
            let to_edge = stream.ring_frames - (stream.written & (stream.ring_frames - 1));
            let wanted = (room.min(to_edge) as usize).min(CHUNK_FRAMES);
            let Some(out) = chunk.get_mut(..wanted * stream.width).filter(|_| wanted != 0) else {
                return Ok(());
            };
            let fed = match &mut stream.decoder {
                _ if stream.drained => {
                    out.fill(0);
                    Fed::Frames(wanted)
                }
                Some(decoder) => match decoder.read(&mut self.library.archive, out)? {
                    0 => Fed::Last(0),
                    frames => Fed::Frames(frames),
                },
                None => feeder(stream.handle, out),
            };
            let (Fed::Frames(frames) | Fed::Last(frames)) = fed;
            let frames = frames.min(wanted);
            let samples = out.get(..frames * stream.width).unwrap_or(&[]);
            Rings::new(self.library.heap.bytes_mut(rings), stream.ring_frames).write(
                stream.written,
                samples,
                &self.port.platform,
            );
            stream.written = stream.written.wrapping_add(frames as u32);
            stream.produced = stream.produced.wrapping_add(frames as u32);
            if matches!(fed, Fed::Last(_)) {
                stream.drained = true;
                stream.end.get_or_insert((stream.produced, 0));
            } else if frames < wanted && stream.decoder.is_none() {
                return Ok(());
            }
        }
    }

    /// Tells the driver what the rings hold, first starting the channels if they should run.
    fn announce(&mut self, place: usize, rings: Block) -> Result<(), Error> {
        self.sync_reservations()?;
        self.port.reserve(4)?;
        let Some(stream) = &mut self.streams[place % STREAMS] else { return Ok(()) };
        let (slot, replies) = (stream.handle.slot(), self.port.replies());
        if stream.started.is_none() {
            let is_paused =
                self.playing[slot.index()].is_none_or(|playing| playing.paused_at.is_some());
            if is_paused
                || stream.written < stream.ring_frames / 2
                || self.port.read(&replies.state) != state::RUNNING
            {
                return Ok(());
            }
            let all = self.port.locate(self.library.heap.bytes(rings))?;
            let len = 2 * stream.ring_frames;
            self.port
                .bind(&[Region { len, ..all }, Region { start: all.start + all.len - len, len }]);
            let has_begun =
                self.port.read(&replies.sounds[slot.index()]) == stream.handle.to_bits();
            let position =
                if has_begun { self.port.read(&replies.positions[slot.index()]) } else { 0 };
            let [left, right] = stream.channels;
            self.port.push(
                slot,
                Command::StartStream {
                    route: [place as u8, left, right, 0],
                    period: stream.period,
                    position,
                },
            );
            stream.started = Some(self.port.receipt());
        }
        let (end, loop_frames) = stream.end.unwrap_or((u32::MAX, 0));
        self.port
            .send(Slot::new(place), Command::Supply { written: stream.written, end, loop_frames })
    }
}
