//! Starting streams, from the archive or from the game.

use super::{START_COMMANDS, Sound};
use crate::arm9::archive::Reader;
use crate::arm9::error::Error;
use crate::arm9::heap::{Block, Contents};
use crate::arm9::ids::{Item, StreamId};
use crate::arm9::options::Choices;
use crate::arm9::platform::Platform;
use crate::arm9::reservations::Holder;
use crate::arm9::slots::{Class, Profile};
use crate::arm9::source::Feed;
use crate::arm9::streams::{Decoder, Route, Stream, StreamPlan, feed_route};
use crate::engine::Level;
use crate::format::archive::Kind;
use crate::protocol::{Command, Handle};
use crate::{Channel, Priority, Volume};

fn stream_profile(priority: u8, level: Level) -> Profile {
    Profile { class: Class::Stream, item: None, player: None, priority, level }
}

impl<P: Platform, R: Reader> Sound<'_, P, R> {
    pub(super) fn play_stream(&mut self, id: StreamId, choices: Choices) -> Result<Handle, Error> {
        let catalogue = self.library.catalogue(&self.heap)?;
        let record = catalogue.directory().stream(id.0).ok_or(Error::NotFound)?;
        let channels = catalogue.directory().stream_channels(record.player.into());
        let [left, right] = match channels {
            Some(&[only]) => [only, only],
            Some(&[left, right, ..]) => [left, right],
            _ => return Err(Error::BadData),
        }
        .map(|number| Channel::new(number.into()));
        let file = catalogue.file(Item { kind: Kind::Stream, number: id.0 })?;

        let decoder = Decoder::open(self.library.storage(), file.extent)?;
        let takes_both = decoder.header().channels == 2 || record.both_sides;
        let route = Route { left, right: if takes_both { right } else { left } };
        let plan = StreamPlan::of_file(decoder, route, choices.buffer)?;
        let priority = choices.priority.map_or(record.priority, Priority::get);
        let profile = stream_profile(priority, Level::of(Volume::new(record.volume)));
        let handle = self.open_stream(plan, profile, choices)?;
        // The sound exists now, so a failure is left for `update` to retry and report.
        _ = self.start_channels(handle);
        Ok(handle)
    }

    pub(super) fn play_feed(&mut self, feed: Feed, choices: Choices) -> Result<Handle, Error> {
        let route = feed_route(feed.stereo, self.reservations.all())?;
        let plan = StreamPlan::of_feed(feed, route, choices.buffer)?;
        let priority = choices.priority.unwrap_or(Priority::NORMAL).get();
        self.open_stream(plan, stream_profile(priority, Level(0)), choices)
    }

    /// Gives a stream its memory and its slot, stopping any that have its channels.
    fn open_stream(
        &mut self,
        plan: StreamPlan,
        profile: Profile,
        choices: Choices,
    ) -> Result<Handle, Error> {
        self.reservations.check(Holder::Streams, plan.channels())?;
        let rivals = self.streams.rivals(plan.channels());
        let mut rival_sounds = rivals.iter().filter_map(|&rival| self.slots.get(rival));
        if rival_sounds.any(|rival| rival.profile().priority > profile.priority) {
            return Err(Error::Outranked);
        }
        let place = self.streams.free_place(&rivals).ok_or(Error::Outranked)?;
        // A stream takes the slot of any note.
        let slot = self.slots.choose(Class::Stream, u8::MAX)?;
        let rings = self.allocate_rings(plan.bytes())?;

        if !rivals.is_empty() {
            self.stop_each(|sound, _| rivals.contains(&sound))?;
        }
        let handle = self.launch(slot, profile, choices, Command::OpenStream {});
        self.streams.insert(Stream::new(handle, place, plan, rings));
        self.reservations.hold(Holder::Streams, self.streams.channels())?;
        Ok(handle)
    }

    /// Waits for the ARM7 to let go of memory only if there is not enough without it.
    fn allocate_rings(&mut self, bytes: u32) -> Result<Block, Error> {
        self.free_memory();
        self.port.reserve(START_COMMANDS)?;
        if let Ok(rings) = self.heap.allocate(Contents::Buffers, bytes) {
            return Ok(rings);
        }
        self.free_all_memory()?;
        self.heap.allocate(Contents::Buffers, bytes)
    }

    fn start_channels(&mut self, handle: Handle) -> Result<(), Error> {
        self.reservations.announce(&mut self.port)?;
        for stream in self.streams.iter_mut().filter(|stream| stream.handle() == handle) {
            stream.prime(&mut self.heap, self.library.storage(), self.port.shared())?;
            stream.announce(false, &self.heap, &mut self.port)?;
        }
        Ok(())
    }
}
