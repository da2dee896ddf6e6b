//! The client's state and life cycle.

use super::heap::{Heap, Tag};
use super::library::{Archive, Library};
use super::mixer::Mixer;
use super::port::{NO_SLOT, Port};
use super::streaming::Stream;
use super::{Error, Fed, Handle, Item, Platform};
use crate::engine::{Level, STREAMS, Slot};
use crate::protocol::{CACHE_LINE, Command, Mailbox, state};
use crate::{Pan, Pitch, Volume};

/// The memory that [`Sound::new`] needs for itself. Loading, streams and reverb use the rest.
pub const MIN_MEMORY: usize = 8192;
const _: () = assert!(size_of::<Mailbox>() + CACHE_LINE <= MIN_MEMORY);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    Sequence,
    Effect,
    Note,
    Stream,
}

/// What the client knows of a sound that it has started and not yet seen end.
#[derive(Clone, Copy)]
pub struct Playing {
    pub handle: Handle,
    pub class: Class,
    /// What must stay in memory.
    pub item: Option<Item>,
    /// The player of a sequence or an effect.
    pub player: Option<u8>,
    pub priority: u8,
    /// From the archive.
    pub level: Level,
    pub volume: Volume,
    pub pan: Pan,
    pub pitch: Pitch,
    /// The tick at which it started, moved on by the time that it has spent paused.
    pub started: u32,
    pub paused_at: Option<u32>,
}

/// A game's way to the driver. Keep one, and call [`Self::update`] once a frame.
///
/// `'a` is how long the archive's [`Reader`](super::Reader) lives, if it has one.
pub struct Sound<'a, P: Platform> {
    pub(super) port: Port<P>,
    pub(super) library: Library<'a>,
    pub(super) mixer: Mixer,
    pub(super) playing: [Option<Playing>; Slot::COUNT],
    pub(super) streams: [Option<Stream>; STREAMS],
    pub(super) generation: u32,
    /// Some memory may no longer be needed.
    pub(super) has_garbage: bool,
    /// Some memory waits for the ARM7 to let go.
    pub(super) has_leaving: bool,
}

impl<P: Platform> Sound<'_, P> {
    /// Takes at least [`MIN_MEMORY`] bytes of main RAM for good, so that nothing that the ARM7 may
    /// be reading can ever be used for something else.
    pub fn new(platform: P, memory: &'static mut [u8]) -> Result<Self, Error> {
        platform.address(memory.as_ptr(), memory.len()).ok_or(Error::NotInMainRam)?;
        let (mailbox, heap) = Mailbox::carve(memory).ok_or(Error::OutOfMemory)?;
        let address = platform.address(core::ptr::from_ref(mailbox).cast(), size_of::<Mailbox>());
        // Replies are read before the start too, and must not be dirty then.
        platform.clean(core::ptr::from_ref(mailbox).cast(), size_of::<Mailbox>());
        Ok(Self {
            port: Port::new(platform, mailbox, address.ok_or(Error::NotInMainRam)?),
            library: Library { archive: Archive::None, heap: Heap::new(heap) },
            mixer: Mixer::FIRST,
            playing: [None; Slot::COUNT],
            streams: [const { None }; STREAMS],
            generation: 0,
            has_garbage: false,
            has_leaving: false,
        })
    }

    /// Finds the driver and has it power the hardware. It waits three seconds for an ARM7 that is
    /// still booting; after [`Error::NoAnswer`] it may be called again.
    pub fn start(&mut self) -> Result<(), Error> {
        if self.port.is_open {
            return Err(Error::AlreadyStarted);
        }
        self.port.open()
    }

    /// Ends all sound, switches the hardware off and resets every setting. The archive stays
    /// mounted and loaded, and [`Self::start`] may be called again.
    pub fn shutdown(&mut self) -> Result<(), Error> {
        self.port.close()?;
        (self.playing, self.streams, self.mixer) =
            ([None; Slot::COUNT], [const { None }; STREAMS], Mixer::FIRST);
        if let Some(reverb) = self.library.heap.find(Tag::REVERB) {
            self.library.heap.retire(reverb, self.port.receipt());
        }
        self.has_garbage = true;
        self.settle()
    }

    /// Switches the hardware off, as for a closed lid, and returns once it is. Sequences, streams
    /// and looped notes keep their place; one-shot waves end.
    pub fn suspend(&mut self) -> Result<(), Error> {
        self.set_suspended(true, state::SUSPENDED)
    }

    /// Takes back [`Self::suspend`].
    pub fn wake(&mut self) -> Result<(), Error> {
        self.set_suspended(false, state::RUNNING)
    }

    fn set_suspended(&mut self, suspended: bool, state: u32) -> Result<(), Error> {
        self.port.reserve_patiently(1)?;
        self.port.send(NO_SLOT, Command::Suspend { suspended: suspended.into() })?;
        self.port.wait_for_state(state)
    }

    /// Refills streams and frees memory. Call it once a frame, from the main loop.
    ///
    /// A stream whose read fails falls silent and is tried again next time.
    pub fn update(&mut self) -> Result<(), Error> {
        self.update_with(&mut |_, _| Fed::Frames(0))
    }

    /// As [`Self::update`], also asking `feeder` for the samples of each [`Feed`](super::Feed).
    /// It is given the stream's handle and room for whole frames, left before right.
    pub fn update_with(
        &mut self,
        feeder: &mut dyn FnMut(Handle, &mut [i16]) -> Fed,
    ) -> Result<(), Error> {
        self.port.reserve(0)?;
        self.reap();
        let mut result = self.sync_reservations();
        for place in 0..STREAMS {
            result = result.and(self.pump(place, feeder));
        }
        self.collect();
        result
    }

    /// Forgets the sounds that the driver has ended.
    pub(super) fn reap(&mut self) {
        for slot in 0..Slot::COUNT {
            if self.playing[slot].is_some_and(|playing| !self.is_playing(playing.handle)) {
                self.forget(Slot::new(slot));
            }
        }
    }

    /// Forgets a sound that has ended, or has been told to.
    pub(super) fn forget(&mut self, slot: Slot) {
        let Some(playing) = self.playing[slot.index()].take() else { return };
        let is_unloaded = |item: Item| {
            self.library.heap.find(Tag::request(item.kind as u32, item.number)).is_none()
        };
        let is_read = matches!(self.library.archive, Archive::Read(_));
        self.has_garbage |=
            playing.class == Class::Stream || (is_read && playing.item.is_some_and(is_unloaded));
        for stream in &mut self.streams {
            stream.take_if(|stream| stream.handle == playing.handle);
        }
    }

    pub(super) fn find(&mut self, handle: Handle) -> Option<&mut Playing> {
        self.playing[handle.slot().index()].as_mut().filter(|playing| playing.handle == handle)
    }
}

impl<P: Platform> Drop for Sound<'_, P> {
    /// Frees the driver for another `Sound`.
    fn drop(&mut self) {
        _ = self.port.close();
    }
}
