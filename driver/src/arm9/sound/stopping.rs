//! Ending sounds, with their release or without.

use super::Sound;
use crate::arm9::archive::Reader;
use crate::arm9::buses::Bus;
use crate::arm9::error::Error;
use crate::arm9::platform::Platform;
use crate::arm9::port::NO_SLOT;
use crate::arm9::slots::Class;
use crate::engine::Slot;
use crate::protocol::{AddedCommand, Command, Handle};

/// How long a cut stream takes to fade, which is as long as a cut note does.
const CUT_TICKS: u32 = 8;

impl<P: Platform, R: Reader> Sound<'_, P, R> {
    /// Ends a sound. Its notes are released, and fade as their instruments say.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started();
    /// let music = sound.play(SEQ_TOWN)?;
    /// sound.stop(music)?;
    /// assert!(!sound.is_playing(music));
    /// sound.stop(music)?; // A handle whose sound has ended does nothing.
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// Only [those of every command](Self#errors).
    pub fn stop(&mut self, sound: Handle) -> Result<(), Error> {
        if self.slots.get(sound).is_some() {
            self.port.send(sound.slot(), Command::Stop {})?;
            self.forget(sound.slot());
        }
        Ok(())
    }

    /// Ends every sound, as [`Self::stop`] does.
    ///
    /// # Errors
    /// Only [those of every command](Self#errors).
    pub fn stop_all(&mut self) -> Result<(), Error> {
        self.stop_each(|_, _| true)
    }

    /// Ends every sound on a bus, as [`Self::stop`] does.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started();
    /// let music = sound.play(SEQ_TOWN)?;
    /// let coin = sound.play(SE_COIN)?;
    /// sound.stop_bus(Bus::Effects)?;
    /// assert!(sound.is_playing(music) && !sound.is_playing(coin));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// Only [those of every command](Self#errors).
    pub fn stop_bus(&mut self, bus: Bus) -> Result<(), Error> {
        self.stop_each(|_, sound| bus.carries(sound))
    }

    /// Ends a sound with no release: it fades within 50 ms, which is just slow enough not to click.
    ///
    /// # Errors
    /// Only [those of every command](Self#errors).
    pub fn cut(&mut self, sound: Handle) -> Result<(), Error> {
        if self.slots.get(sound).is_none() {
            return Ok(());
        }
        self.cut_slots(1 << sound.slot().index())
    }

    /// Ends every sound as [`Self::cut`] does, and with them the release of each note that is still
    /// ringing, so that nothing is heard in the next scene.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started();
    /// let music = sound.play(SEQ_TOWN)?;
    /// sound.cut_all()?;
    /// assert!(!sound.is_playing(music));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// Only [those of every command](Self#errors).
    pub fn cut_all(&mut self) -> Result<(), Error> {
        self.cut_slots(u32::MAX)
    }

    /// `slots` has a bit for each.
    fn cut_slots(&mut self, slots: u32) -> Result<(), Error> {
        let chosen = (0..Slot::COUNT).filter(|index| slots >> index & 1 != 0).map(Slot::new);
        self.port.reserve(chosen.clone().count() + 1)?;
        let mut with_notes = slots;
        for slot in chosen {
            let Some(sound) = self.slots.at_mut(slot) else { continue };
            if sound.profile().class == Class::Stream {
                // It needs its rings until it has faded, so it keeps its slot for that long.
                sound.dismiss();
                with_notes &= !(1 << slot.index());
                self.port.push(slot, Command::Fade { volume: 0, ticks: CUT_TICKS, then_stop: 1 });
            }
        }
        self.port.push(NO_SLOT, AddedCommand::Cut { slots: with_notes });
        self.stop_each(|sound, _| with_notes >> sound.slot().index() & 1 != 0)
    }
}
