//! Changing a sound that is playing. Every call does nothing if the handle's sound has ended.

use super::Sound;
use crate::arm9::archive::Reader;
use crate::arm9::error::Error;
use crate::arm9::ids::{Scope, Tracks, Variable};
use crate::arm9::platform::Platform;
use crate::arm9::port::NO_SLOT;
use crate::arm9::slots::{Class, Mix};
use crate::protocol::{AddedCommand, Command, Handle};
use crate::{Pan, Pitch, Priority, Steps, TempoRatio, Ticks, Volume};

impl<P: Platform, R: Reader> Sound<'_, P, R> {
    /// Releases a note or a looped wave, which plays on until its release is over. See
    /// [`Self::note_on`].
    ///
    /// # Errors
    /// [`Error::WrongKind`] for any other sound.
    pub fn note_off(&mut self, sound: Handle) -> Result<(), Error> {
        let Some(note) = self.slots.get_mut(sound) else { return Ok(()) };
        if note.profile().class != Class::Note {
            return Err(Error::WrongKind);
        }
        self.port.send(sound.slot(), Command::Release {})?;
        // A released note is the first to give way.
        note.set_priority(Priority::MIN);
        Ok(())
    }

    /// Changes the claim of a note or a wave to its channel, as [`Options::priority`](crate::Options::priority) set it.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started();
    /// let hum = sound.note_on(BANK_BAND, Program(0), Key::MIDDLE_C, Velocity::MAX)?;
    /// sound.set_priority(hum, Priority::MIN)?; // The music may have its channel.
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::WrongKind`] for any other sound.
    pub fn set_priority(&mut self, sound: Handle, priority: Priority) -> Result<(), Error> {
        let Some(note) = self.slots.get_mut(sound) else { return Ok(()) };
        if note.profile().class != Class::Note {
            return Err(Error::WrongKind);
        }
        self.port.send(sound.slot(), AddedCommand::Priority { priority: priority.get().into() })?;
        note.set_priority(priority);
        Ok(())
    }

    /// Holds a sound where it is.
    ///
    /// A stream will go on from the same sample. A wave and each held note will go on within 10 ms
    /// of where it was, at the level that its envelope had reached. Other sounds may take the
    /// channels of a paused sequence meanwhile, and those notes are then lost.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started();
    /// let music = sound.play(SEQ_TOWN)?;
    /// sound.pause(music)?;
    /// let position = sound.position(music);
    /// wait_frames(&mut sound, 60);
    /// assert_eq!(sound.position(music), position);
    /// sound.resume(music)?;
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// Only [those of every command](Self#errors).
    pub fn pause(&mut self, sound: Handle) -> Result<(), Error> {
        let Some(playing) = self.slots.get_mut(sound) else { return Ok(()) };
        self.port.send(sound.slot(), Command::Pause { paused: 1 })?;
        playing.pause(self.port.now());
        Ok(())
    }

    /// Takes back [`Self::pause`]. A stream goes on after the next [`Self::update`].
    ///
    /// # Errors
    /// Only [those of every command](Self#errors).
    pub fn resume(&mut self, sound: Handle) -> Result<(), Error> {
        let Some(playing) = self.slots.get_mut(sound) else { return Ok(()) };
        self.port.send(sound.slot(), Command::Pause { paused: 0 })?;
        playing.resume(self.port.now());
        Ok(())
    }

    /// Sets a sound's volume. It multiplies the archive's volume and the fade.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started();
    /// let rain = sound.play(STRM_RAIN)?;
    /// sound.set_volume(rain, Volume::new(64))?; // -6 dB
    /// sound.set_pan(rain, Pan(-20))?;
    /// sound.set_pitch(rain, Pitch::cents(-50))?;
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// Only [those of every command](Self#errors).
    pub fn set_volume(&mut self, sound: Handle, volume: Volume) -> Result<(), Error> {
        self.remix(sound, |mix| Mix { volume, ..mix })
    }

    /// Shifts a sound to the left or right.
    ///
    /// # Errors
    /// Only [those of every command](Self#errors).
    pub fn set_pan(&mut self, sound: Handle, pan: Pan) -> Result<(), Error> {
        self.remix(sound, |mix| Mix { pan, ..mix })
    }

    /// Raises or lowers a sound. Waves and streams change speed with it.
    ///
    /// # Errors
    /// Only [those of every command](Self#errors).
    pub fn set_pitch(&mut self, sound: Handle, pitch: Pitch) -> Result<(), Error> {
        self.remix(sound, |mix| Mix { pitch, ..mix })
    }

    /// Moves a sound's fade from where it is to `volume`, over at most 170 seconds.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started();
    /// let music = sound.play(SEQ_TOWN)?;
    /// sound.fade_to(music, Volume::new(32), Ticks::from_millis(250))?; // Under a voice-over.
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// Only [those of every command](Self#errors).
    pub fn fade_to(&mut self, sound: Handle, volume: Volume, time: Ticks) -> Result<(), Error> {
        self.tell(sound, Command::Fade { volume: volume.get().into(), ticks: time.0, then_stop: 0 })
    }

    /// Fades a sound to silence, then stops it. One that is paused is silent already, and ends at once.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started();
    /// let music = sound.play(SEQ_TOWN)?;
    /// sound.fade_out(music, Ticks::from_millis(500))?;
    /// wait_frames(&mut sound, 40);
    /// assert!(!sound.is_playing(music));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// Only [those of every command](Self#errors).
    pub fn fade_out(&mut self, sound: Handle, time: Ticks) -> Result<(), Error> {
        self.tell(sound, Command::Fade { volume: 0, ticks: time.0, then_stop: 1 })
    }

    /// Speeds a sequence up or slows it down.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started();
    /// let music = sound.play(SEQ_TOWN)?;
    /// sound.set_tempo(music, TempoRatio::percent(125))?;
    ///
    /// let rain = sound.play(STRM_RAIN)?;
    /// assert_eq!(sound.set_tempo(rain, TempoRatio::NORMAL), Err(Error::WrongKind));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::WrongKind`] unless the sound is a sequence or an effect.
    pub fn set_tempo(&mut self, sequence: Handle, ratio: TempoRatio) -> Result<(), Error> {
        self.tell_sequence(sequence, Command::Tempo { ratio: ratio.0.to_bits().into() })
    }

    /// Runs a sequence silently to a position, from its start if need be. A long way takes some
    /// ticks, and holds no other sound up.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started();
    /// let music = sound.play(SEQ_TOWN)?;
    /// sound.seek(music, Steps::beats(16))?;
    /// wait_frames(&mut sound, 2);
    /// assert!(matches!(sound.position(music), Some(Position::Steps(Steps(768..)))));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::WrongKind`] unless the sound is a sequence or an effect.
    pub fn seek(&mut self, sequence: Handle, position: Steps) -> Result<(), Error> {
        self.tell_sequence(sequence, Command::Seek { step: position.0 })
    }

    /// Mutes tracks of a sequence, releasing their notes, or lets them play again.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started();
    /// let music = sound.play(SEQ_TOWN)?;
    /// sound.mute_tracks(music, Tracks::only(9), true)?; // No drums.
    /// sound.set_track_volume(music, Tracks::only(0), Volume::new(90))?;
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::WrongKind`] unless the sound is a sequence or an effect.
    pub fn mute_tracks(
        &mut self,
        sequence: Handle,
        tracks: Tracks,
        muted: bool,
    ) -> Result<(), Error> {
        let command = Command::MuteTracks { tracks: tracks.0.into(), muted: muted.into() };
        self.tell_sequence(sequence, command)
    }

    /// Sets the volume of tracks of a sequence.
    ///
    /// # Errors
    /// [`Error::WrongKind`] unless the sound is a sequence or an effect.
    pub fn set_track_volume(
        &mut self,
        sequence: Handle,
        tracks: Tracks,
        volume: Volume,
    ) -> Result<(), Error> {
        let command = Command::TrackVolume { tracks: tracks.0.into(), volume: volume.get().into() };
        self.tell_sequence(sequence, command)
    }

    /// Sets a variable. For a shared one any handle will do, [`Handle::NONE`] included.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started();
    /// const DANGER: Variable = Variable(16);
    /// sound.set_variable(Handle::NONE, DANGER, 3)?;
    /// wait_for_vblank();
    /// assert_eq!(sound.variable(Handle::NONE, DANGER), Some(3));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutOfRange`] for a variable above 31, or [`Error::WrongKind`] for one below 16 of a
    /// sound that is no sequence or effect.
    pub fn set_variable(
        &mut self,
        sequence: Handle,
        variable: Variable,
        value: i16,
    ) -> Result<(), Error> {
        let command = Command::Variable { number: variable.0.into(), value: value.into() };
        match variable.scope().ok_or(Error::OutOfRange)? {
            Scope::Sequence => self.tell_sequence(sequence, command),
            Scope::Shared => self.port.send(NO_SLOT, command),
        }
    }

    fn tell(&mut self, sound: Handle, command: Command) -> Result<(), Error> {
        if self.slots.get(sound).is_none() {
            return Ok(());
        }
        self.port.send(sound.slot(), command)
    }

    fn tell_sequence(&mut self, sound: Handle, command: Command) -> Result<(), Error> {
        if self.slots.get(sound).is_some() && !sound.slot().holds_sequence() {
            return Err(Error::WrongKind);
        }
        self.tell(sound, command)
    }

    fn remix(&mut self, sound: Handle, change: impl FnOnce(Mix) -> Mix) -> Result<(), Error> {
        let Some(playing) = self.slots.get_mut(sound) else { return Ok(()) };
        let mix = change(playing.mix());
        self.port.send(sound.slot(), self.buses.mix_command(playing.profile(), mix))?;
        playing.set_mix(mix);
        Ok(())
    }
}
