//! Settings for all sound at once: volumes, voices, reverb and reserved channels.

use super::Sound;
use crate::arm9::archive::Reader;
use crate::arm9::buses::Bus;
use crate::arm9::error::Error;
use crate::arm9::platform::Platform;
use crate::arm9::port::NO_SLOT;
use crate::arm9::reservations::Holder;
use crate::arm9::reverb::{DelayLines, Reverb, ReverbSide, Side};
use crate::engine::Slot;
use crate::protocol::{AddedCommand, Command};
use crate::{Channels, MixerBudget, VoiceCount, Volume};

impl<P: Platform, R: Reader> Sound<'_, P, R> {
    /// Sets the hardware's own volume, which scales everything.
    ///
    /// # Errors
    /// Only [those of every command](Self#errors).
    pub fn set_master_volume(&mut self, volume: Volume) -> Result<(), Error> {
        self.port.send(NO_SLOT, Command::MasterVolume { volume: volume.get().into() })
    }

    /// Sets the volume of a group of sounds, playing and to come.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started();
    /// sound.set_bus_volume(Bus::Music, Volume::new(80))?;
    /// sound.set_bus_volume(Bus::Effects, Volume::MAX)?;
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutOfRange`] for a player above 31.
    pub fn set_bus_volume(&mut self, bus: Bus, volume: Volume) -> Result<(), Error> {
        self.port.reserve(Slot::COUNT)?;
        self.buses.set_volume(bus, volume)?;
        for sound in self.slots.iter().filter(|sound| bus.carries(sound.profile())) {
            let mix = self.buses.mix_command(sound.profile(), sound.mix());
            self.port.push(sound.handle().slot(), mix);
        }
        self.port.flush();
        Ok(())
    }

    /// Asks for up to 30 voices. Those beyond the hardware's 16 are mixed on the ARM7, and play only
    /// PCM, so build the archive with `--voices` too. A driver built without the mixer stays at 16.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started();
    /// sound.set_voices(VoiceCount::MAX)?;
    /// sound.set_mixer_budget(MixerBudget::from_percent(45))?;
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// Only [those of every command](Self#errors).
    pub fn set_voices(&mut self, voices: VoiceCount) -> Result<(), Error> {
        self.set_up_mixer(voices, self.mixer_budget)
    }

    /// Sets the share of the ARM7's time for live filters and for voices beyond 16. Past it, the
    /// least audible notes play on hardware channels, unfiltered.
    ///
    /// # Errors
    /// Only [those of every command](Self#errors).
    pub fn set_mixer_budget(&mut self, budget: MixerBudget) -> Result<(), Error> {
        self.set_up_mixer(self.voices, budget)
    }

    fn set_up_mixer(&mut self, voices: VoiceCount, budget: MixerBudget) -> Result<(), Error> {
        let percent = budget.percent().into();
        self.port.send(NO_SLOT, AddedCommand::Voices { voices: voices.get().into(), percent })?;
        self.voices = voices;
        self.mixer_budget = budget;
        Ok(())
    }

    /// Keeps the driver off `channels`, cutting any notes on them, and gives it back all others.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started();
    /// sound.reserve_channels(Channels::NOISE)?; // For the game's own code on the ARM7.
    /// sound.reserve_channels(Channels::NONE)?;
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::ChannelsBusy`] if a stream or the reverb has any of them.
    pub fn reserve_channels(&mut self, channels: Channels) -> Result<(), Error> {
        self.port.reserve(1)?;
        self.forget_finished();
        self.reservations.hold(Holder::Game, channels)?;
        self.reservations.announce(&mut self.port)
    }

    /// Starts the reverb, which takes channels 1 and 3 and the capture units, or stops it.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started();
    /// sound.set_reverb(Some(Reverb { depth: Volume::new(50), delay: Ticks::from_millis(120) }))?;
    /// assert_eq!(sound.reserve_channels(Channels::CAPTURE), Err(Error::ChannelsBusy));
    /// sound.set_reverb(None)?;
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutOfRange`] for its delay, or [`Error::ChannelsBusy`]. After
    /// [`Error::OutOfMemory`] the reverb is off.
    pub fn set_reverb(&mut self, reverb: Option<Reverb>) -> Result<(), Error> {
        self.forget_finished();
        if let Some(reverb) = reverb {
            reverb.line_bytes().ok_or(Error::OutOfRange)?;
            self.reservations.check(Holder::Reverb, Channels::CAPTURE)?;
        }
        self.port.reserve(DelayLines::COMMANDS)?;
        self.reverb.stop(&Side::BOTH, &mut self.heap, &mut self.port);
        let result = reverb.map_or(Ok(()), |reverb| {
            self.make_room_for_reverb(Channels::CAPTURE)?;
            self.reverb.start(reverb, &mut self.heap, &mut self.port)
        });
        result.and(self.hold_for_reverb(Channels::NONE))
    }

    /// Starts, changes or stops the reverb of one speaker, which takes channel 1 or 3 and a capture
    /// unit. A change that keeps the delay keeps the echoes too. It ends what
    /// [`Self::set_reverb`] has started, and that call ends this.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started();
    /// let mut echo = ReverbSide::new(Frames(9000), Volume::new(60));
    /// echo.pan = Some(Pan::RIGHT); // The left speaker's echo crosses over.
    /// sound.set_reverb_side(Side::Left, Some(echo))?;
    /// sound.set_reverb_side(Side::Right, Some(ReverbSide::new(Frames(7000), Volume::new(40))))?;
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutOfRange`] for its delay or rate, or [`Error::ChannelsBusy`]. After
    /// [`Error::OutOfMemory`] that side is off.
    pub fn set_reverb_side(
        &mut self,
        side: Side,
        settings: Option<ReverbSide>,
    ) -> Result<(), Error> {
        self.forget_finished();
        let mut keeps_line = false;
        if let Some(settings) = settings {
            let bytes = settings.line_bytes().ok_or(Error::OutOfRange)?;
            self.reservations.check(Holder::Reverb, side.channels())?;
            keeps_line = self.reverb.has_line(side, bytes, &self.heap);
        }
        self.port.reserve(DelayLines::COMMANDS)?;
        if !keeps_line {
            self.reverb.stop(&[side], &mut self.heap, &mut self.port);
        }
        let result = settings.map_or(Ok(()), |settings| {
            if !keeps_line {
                self.make_room_for_reverb(side.channels())?;
            }
            self.reverb.set_side(side, settings, &mut self.heap, &mut self.port)
        });
        result.and(self.hold_for_reverb(Channels::NONE))
    }

    fn make_room_for_reverb(&mut self, starting: Channels) -> Result<(), Error> {
        self.free_all_memory()?;
        self.hold_for_reverb(starting)
    }

    /// Reserves the channels of the sides that are on, and of those that are `starting`.
    fn hold_for_reverb(&mut self, starting: Channels) -> Result<(), Error> {
        self.reservations.hold(Holder::Reverb, Channels(self.reverb.channels().0 | starting.0))?;
        self.reservations.announce(&mut self.port)
    }
}
