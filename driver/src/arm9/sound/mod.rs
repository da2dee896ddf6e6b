//! [`Sound`], with its calls by topic.
//!
//! This file joins the parts, and has the few steps that cross them: ending a sound, and freeing
//! memory. The files beside it have the calls.
//!
//! - `life_cycle.rs`: starting, suspending, shutting down, and each frame's update.
//! - `loading.rs`: archives.
//! - `play.rs` and `streaming.rs`: starting sounds.
//! - `modules.rs`: the calls that only tracker modules have.
//! - `control.rs` and `stopping.rs`: changing a sound that is playing, and ending it.
//! - `mixing.rs`: settings for all sound at once.
//! - `query.rs`: what the driver reports.
//!
//! A call first checks all that can fail, reserving room for its commands, and only then changes
//! anything.

mod control;
mod life_cycle;
mod loading;
mod mixing;
mod modules;
mod play;
mod query;
mod stopping;
mod streaming;

use super::archive::{Library, Reader};
use super::buses::Buses;
use super::error::Error;
use super::heap::Heap;
use super::options::Choices;
use super::platform::Platform;
use super::port::Port;
use super::reservations::{Holder, Reservations};
use super::reverb::DelayLines;
use super::shared::Shared;
use super::slots::{Mix, Profile, Slots};
use super::streams::Streams;
use crate::Volume;
use crate::engine::{STREAMS, Slot};
use crate::protocol::{CACHE_LINE, Command, Encode, Handle, Mailbox, part};
use crate::units::{MixerBudget, VoiceCount};

/// The memory that [`Sound::new`] needs for itself. Loading, streams and reverb use the rest.
pub const MIN_MEMORY: usize = 8192;
const _: () = assert!(size_of::<Mailbox>() + CACHE_LINE <= MIN_MEMORY);

/// The most commands that starting a sound takes, with stopping the streams in its way.
const START_COMMANDS: usize = part::COUNT + 8 + STREAMS;

/// A game's way to the driver. Keep one, and call [`Self::update`] once a frame.
///
/// `'a` is how long the reader given to [`Self::mount_reader`] lives, and `R` is the type of those
/// given to [`Self::mount_owned`]. A game that embeds its archive needs neither.
///
/// Dropping it shuts down and frees the driver for another `Sound`. The driver then leaves its
/// memory alone, even if it had not answered in time.
///
/// # Errors
///
/// Every call that sends the driver a command can fail in two ways, and then does nothing:
/// [`Error::NotStarted`] before [`Self::start`], and [`Error::QueueFull`] while too many commands
/// are on their way. Each call lists its other errors.
pub struct Sound<'a, P: Platform, R: Reader = &'static [u8]> {
    port: Port<P>,
    heap: Heap,
    library: Library<'a, R>,
    slots: Slots,
    buses: Buses,
    reservations: Reservations,
    reverb: DelayLines,
    streams: Streams,
    voices: VoiceCount,
    mixer_budget: MixerBudget,
}

impl<P: Platform> Sound<'_, P> {
    /// Takes at least [`MIN_MEMORY`] bytes of main RAM for good, so that nothing that the ARM7 may
    /// be reading can ever be used for something else.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// let mut sound = Sound::new(platform(), memory(64 << 10))?;
    /// sound.start()?;
    /// sound.mount(archive())?;
    /// sound.play(SEQ_TOWN)?;
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotInMainRam`], or [`Error::OutOfMemory`] if there is too little.
    pub fn new(platform: P, memory: &'static mut [u8]) -> Result<Self, Error> {
        Self::with_owned_readers(platform, memory)
    }
}

impl<P: Platform, R: Reader> Sound<'_, P, R> {
    /// As [`Sound::new`], for a game that calls [`Self::mount_owned`].
    ///
    /// # Errors
    /// As for [`Sound::new`].
    pub fn with_owned_readers(platform: P, memory: &'static mut [u8]) -> Result<Self, Error> {
        let shared = Shared::new(platform);
        shared.region(memory)?;
        let (mailbox, rest) = Mailbox::carve(memory).ok_or(Error::OutOfMemory)?;
        Ok(Self {
            port: Port::new(shared, mailbox)?,
            heap: Heap::new(rest),
            library: Library::new(),
            slots: Slots::EMPTY,
            buses: Buses::FULL,
            reservations: Reservations::NONE,
            reverb: DelayLines::NONE,
            streams: Streams::new(),
            voices: VoiceCount::HARDWARE,
            mixer_budget: MixerBudget::DEFAULT,
        })
    }

    /// Gives `slot` to a new sound, which `start` sets going. The commands must have been reserved.
    fn launch(
        &mut self,
        slot: Slot,
        profile: Profile,
        choices: Choices,
        start: impl Encode,
    ) -> Handle {
        self.forget(slot);
        let mix = Mix {
            volume: choices.volume.unwrap_or(Volume::MAX),
            pan: choices.pan.unwrap_or_default(),
            pitch: choices.pitch.unwrap_or_default(),
        };
        let handle = self.slots.insert(slot, profile, mix, self.port.now());
        self.port.push(slot, Command::Open { handle: handle.to_bits() });
        self.port.push(slot, self.buses.mix_command(&profile, mix));
        if let Some(time) = choices.fade_in {
            let full = Volume::MAX.get().into();
            self.port.push(slot, Command::Fade { volume: 0, ticks: 0, then_stop: 0 });
            self.port.push(slot, Command::Fade { volume: full, ticks: time.0, then_stop: 0 });
        }
        self.port.push(slot, start);
        self.port.flush();
        handle
    }

    /// Stops every sound that `is_chosen`, or none if the queue has no room for that.
    fn stop_each(&mut self, is_chosen: impl Fn(Handle, &Profile) -> bool) -> Result<(), Error> {
        let chosen = self.slots.iter().filter(|sound| is_chosen(sound.handle(), sound.profile()));
        self.port.reserve(chosen.count())?;
        for slot in (0..Slot::COUNT).map(Slot::new) {
            if self.slots.at(slot).is_some_and(|sound| is_chosen(sound.handle(), sound.profile())) {
                self.port.push(slot, Command::Stop {});
                self.forget(slot);
            }
        }
        self.port.flush();
        Ok(())
    }

    /// Forgets a sound that has ended, or has been told to, and lets go of what it held.
    fn forget(&mut self, slot: Slot) {
        let Some(sound) = self.slots.remove(slot) else { return };
        if let Some(item) = sound.profile().item {
            self.library.sound_ended(item, &self.heap);
        }
        self.streams.remove(sound.handle(), &mut self.heap);
        // Holding fewer channels cannot fail.
        _ = self.reservations.hold(Holder::Streams, self.streams.channels());
    }

    /// Forgets the sounds that the driver has ended.
    fn forget_finished(&mut self) {
        for slot in (0..Slot::COUNT).map(Slot::new) {
            if self.slots.at(slot).is_some_and(|sound| self.port.has_finished(sound.handle())) {
                self.forget(slot);
            }
        }
    }

    /// Does as much freeing as can be done without waiting. Says whether any is left to do.
    fn free_memory(&mut self) -> bool {
        let playing = self.slots.iter().filter_map(|sound| sound.profile().item);
        self.library.collect(playing, &mut self.heap, self.port.shared());
        self.heap.reclaim(&mut self.port)
    }

    /// Frees all that can be freed, waiting for the ARM7 if need be.
    fn free_all_memory(&mut self) -> Result<(), Error> {
        self.forget_finished();
        while self.free_memory() {
            self.port.wait_until_served()?;
        }
        Ok(())
    }
}
