//! Starting, suspending, shutting down, and each frame's update.

use super::Sound;
use crate::arm9::archive::Reader;
use crate::arm9::buses::Buses;
use crate::arm9::error::Error;
use crate::arm9::platform::Platform;
use crate::arm9::port::NO_SLOT;
use crate::arm9::reservations::Reservations;
use crate::arm9::reverb::Side;
use crate::arm9::slots::Playing;
use crate::arm9::source::Fed;
use crate::arm9::streams::{FEED_SAMPLES, Feeder};
use crate::engine::Slot;
use crate::protocol::{Command, Handle, state};
use crate::units::{MixerBudget, VoiceCount};

impl<P: Platform, R: Reader> Sound<'_, P, R> {
    /// Finds the driver and has it power the hardware. It waits three seconds for an ARM7 that is
    /// still booting.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// let mut sound = Sound::new(platform(), memory(MIN_MEMORY))?;
    /// sound.start()?;
    /// assert_eq!(sound.start(), Err(Error::AlreadyStarted));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// - [`Error::NoAnswer`] if the ARM7's program lacks the driver or is late. It may be called again.
    /// - [`Error::AlreadyStarted`] if the driver is serving this `Sound` or another.
    /// - [`Error::VersionMismatch`] if the two programs were built with different Septets.
    pub fn start(&mut self) -> Result<(), Error> {
        if self.port.is_open() {
            return Err(Error::AlreadyStarted);
        }
        self.port.open()
    }

    /// Ends all sound, switches the hardware off and resets every setting. The archive stays
    /// mounted and loaded, and [`Self::start`] may be called again.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started();
    /// let music = sound.play(SEQ_TOWN)?;
    /// sound.shutdown()?;
    /// assert!(!sound.is_playing(music));
    /// assert_eq!(sound.play(SEQ_TOWN), Err(Error::NotStarted));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotStarted`], or [`Error::NoAnswer`] if the ARM7 has stopped.
    pub fn shutdown(&mut self) -> Result<(), Error> {
        self.port.close()?;
        for slot in (0..Slot::COUNT).map(Slot::new) {
            self.forget(slot);
        }
        self.reverb.stop(&Side::BOTH, &mut self.heap, &mut self.port);
        self.buses = Buses::FULL;
        self.reservations = Reservations::NONE;
        self.voices = VoiceCount::HARDWARE;
        self.mixer_budget = MixerBudget::DEFAULT;
        self.free_all_memory()
    }

    /// Switches the hardware off, as for a closed lid, and returns once it is. Sounds keep their
    /// place as if they were [paused](Self::pause), except that an unpaused wave with no loop ends.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started();
    /// let music = sound.play(SEQ_TOWN)?;
    /// sound.suspend()?;
    /// let position = sound.position(music);
    /// wait_frames(&mut sound, 60);
    /// assert_eq!(sound.position(music), position);
    /// sound.wake()?;
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotStarted`], or [`Error::NoAnswer`] if the ARM7 has stopped.
    pub fn suspend(&mut self) -> Result<(), Error> {
        self.set_suspended(true)
    }

    /// Takes back [`Self::suspend`], and returns once the hardware is on.
    ///
    /// # Errors
    /// As for [`Self::suspend`].
    pub fn wake(&mut self) -> Result<(), Error> {
        self.set_suspended(false)
    }

    fn set_suspended(&mut self, suspended: bool) -> Result<(), Error> {
        self.port.reserve_patiently(1)?;
        self.port.send(NO_SLOT, Command::Suspend { suspended: suspended.into() })?;
        self.port.wait_for_state(if suspended { state::SUSPENDED } else { state::RUNNING })
    }

    /// Refills streams and frees memory. Call it once a frame, from the main loop.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started();
    /// let coin = sound.play(SE_COIN)?;
    /// while sound.is_playing(coin) {
    ///     wait_for_vblank();
    ///     sound.update()?;
    /// }
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::ReadFailed`] or [`Error::BadData`] if a stream cannot be read. It falls silent when
    /// its ring runs out, and is tried again next time. Other sounds play on.
    pub fn update(&mut self) -> Result<(), Error> {
        self.update_with(&mut |_, _| Fed::Frames(0))
    }

    /// As [`Self::update`], also asking `feeder` for the samples of each [`Feed`](crate::Feed).
    /// It is given the stream's handle and room for whole frames, left before right.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started();
    /// let buzz = sound.play(Feed { rate: Hertz(16_000), stereo: false })?;
    /// let mut saw = 0i16;
    /// for _ in 0..10 {
    ///     wait_for_vblank();
    ///     sound.update_with(&mut |_feed, room| {
    ///         for sample in room.iter_mut() {
    ///             saw = saw.wrapping_add(900);
    ///             *sample = saw;
    ///         }
    ///         Fed::Frames(room.len())
    ///     })?;
    /// }
    /// assert!(matches!(sound.position(buzz), Some(Position::Frames(Frames(2000..)))));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Self::update`].
    pub fn update_with(
        &mut self,
        feeder: &mut dyn FnMut(Handle, &mut [i16]) -> Fed,
    ) -> Result<(), Error> {
        self.port.reserve(0)?;
        self.forget_finished();
        self.reservations.announce(&mut self.port)?;
        let result = self.refill_streams(feeder);
        self.free_memory();
        result
    }

    /// As [`Self::update_with`], for a game whose samples have eight bits. One with feeds of both
    /// kinds makes both calls, and gives `Fed::Frames(0)` for a feed of the other kind.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started();
    /// let clicks = sound.play(Feed { rate: Hertz(8000), stereo: false })?;
    /// sound.update_with_pcm8(&mut |_feed, room| {
    ///     room.fill(0);
    ///     room[0] = i8::MAX;
    ///     Fed::Last(room.len())
    /// })?;
    /// wait_frames(&mut sound, 10);
    /// assert!(!sound.is_playing(clicks));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Self::update`].
    pub fn update_with_pcm8(
        &mut self,
        feeder: &mut dyn FnMut(Handle, &mut [i8]) -> Fed,
    ) -> Result<(), Error> {
        self.update_with(&mut |feed, room| {
            let mut narrow = [0; FEED_SAMPLES];
            let narrow = narrow.get_mut(..room.len()).unwrap_or_default();
            let fed = feeder(feed, narrow);
            for (wide, &sample) in room.iter_mut().zip(&*narrow) {
                *wide = i16::from(sample) << 8;
            }
            fed
        })
    }

    /// Gives the first error, after seeing to every stream.
    fn refill_streams(&mut self, feeder: &mut Feeder) -> Result<(), Error> {
        let mut result = Ok(());
        for stream in self.streams.iter_mut() {
            let is_paused = self.slots.get(stream.handle()).is_none_or(Playing::is_paused);
            let filled = stream.refill(&mut self.heap, self.library.storage(), &self.port, feeder);
            let announced = stream.announce(is_paused, &self.heap, &mut self.port);
            result = result.and(filled).and(announced);
        }
        result
    }
}
