//! Changes sounds that are playing. Every call does nothing if the handle's sound has ended.

use super::port::NO_SLOT;
use super::sound::{Class, Playing};
use super::{Error, Handle, Platform, Sound, Tracks, Variable};
use crate::format::sequence::LOCAL_VARIABLES;
use crate::protocol::Command;
use crate::{Pan, Pitch, Steps, TempoRatio, Ticks, Volume};

impl<P: Platform> Sound<'_, P> {
    fn tell(&mut self, sound: Handle, command: Command) -> Result<(), Error> {
        if self.find(sound).is_some() { self.port.send(sound.slot(), command) } else { Ok(()) }
    }

    fn tell_sequence(&mut self, sound: Handle, command: Command) -> Result<(), Error> {
        if self.find(sound).is_some() && !sound.slot().holds_sequence() {
            return Err(Error::WrongKind);
        }
        self.tell(sound, command)
    }

    fn remix(&mut self, sound: Handle, change: impl FnOnce(&mut Playing)) -> Result<(), Error> {
        let Some(&mut mut playing) = self.find(sound) else { return Ok(()) };
        change(&mut playing);
        self.port.send(sound.slot(), self.mixer.mix(&playing))?;
        self.playing[sound.slot().index()] = Some(playing);
        Ok(())
    }

    /// Ends a sound. Its notes are released, and fade as their instruments say.
    pub fn stop(&mut self, sound: Handle) -> Result<(), Error> {
        if self.find(sound).is_some() {
            self.port.send(sound.slot(), Command::Stop {})?;
            self.forget(sound.slot());
        }
        Ok(())
    }

    /// Ends every sound.
    pub fn stop_all(&mut self) -> Result<(), Error> {
        self.port.reserve(self.playing.iter().flatten().count())?;
        for slot in 0..self.playing.len() {
            self.stop(self.playing[slot].map_or(Handle::NONE, |playing| playing.handle))?;
        }
        Ok(())
    }

    /// Releases a note or a looped wave, which plays on until its release is over.
    pub fn note_off(&mut self, sound: Handle) -> Result<(), Error> {
        if self.find(sound).is_some_and(|playing| playing.class != Class::Note) {
            return Err(Error::WrongKind);
        }
        self.tell(sound, Command::Release {})?;
        if let Some(playing) = self.find(sound) {
            playing.priority = 0;
        }
        Ok(())
    }

    /// Holds a sound where it is.
    ///
    /// A sequence's notes are silenced and are not struck again. A stream goes on from the same
    /// sample. A channel cannot be held, so a note or a wave is muted and creeps on at 256 samples
    /// a second.
    pub fn pause(&mut self, sound: Handle) -> Result<(), Error> {
        self.tell(sound, Command::Pause { paused: 1 })?;
        let now = self.now().0;
        if let Some(playing) = self.find(sound) {
            playing.paused_at.get_or_insert(now);
        }
        Ok(())
    }

    /// Takes back [`Self::pause`]. A stream goes on after the next [`Self::update`].
    pub fn resume(&mut self, sound: Handle) -> Result<(), Error> {
        self.tell(sound, Command::Pause { paused: 0 })?;
        let now = self.now().0;
        if let Some(playing) = self.find(sound)
            && let Some(paused_at) = playing.paused_at.take()
        {
            playing.started = playing.started.wrapping_add(now.wrapping_sub(paused_at));
        }
        Ok(())
    }

    /// Sets a sound's volume. It multiplies the archive's volume and the fade.
    pub fn set_volume(&mut self, sound: Handle, volume: Volume) -> Result<(), Error> {
        self.remix(sound, |playing| playing.volume = volume)
    }

    /// Shifts a sound to the left or right.
    pub fn set_pan(&mut self, sound: Handle, pan: Pan) -> Result<(), Error> {
        self.remix(sound, |playing| playing.pan = pan)
    }

    /// Raises or lowers a sound. Waves and streams change speed with it.
    pub fn set_pitch(&mut self, sound: Handle, pitch: Pitch) -> Result<(), Error> {
        self.remix(sound, |playing| playing.pitch = pitch)
    }

    /// Moves a sound's fade from where it is to `volume`, over at most 170 seconds.
    pub fn fade_to(&mut self, sound: Handle, volume: Volume, time: Ticks) -> Result<(), Error> {
        self.tell(sound, Command::Fade { volume: volume.get().into(), ticks: time.0, then_stop: 0 })
    }

    /// Fades a sound to silence, then stops it.
    pub fn fade_out(&mut self, sound: Handle, time: Ticks) -> Result<(), Error> {
        self.tell(sound, Command::Fade { volume: 0, ticks: time.0, then_stop: 1 })
    }

    /// Speeds a sequence up or slows it down.
    pub fn set_tempo(&mut self, sequence: Handle, ratio: TempoRatio) -> Result<(), Error> {
        self.tell_sequence(sequence, Command::Tempo { ratio: ratio.0.to_bits().into() })
    }

    /// Runs a sequence silently to a position, from its start if need be. A long way takes some
    /// ticks, and holds no other sound up.
    pub fn seek(&mut self, sequence: Handle, position: Steps) -> Result<(), Error> {
        self.tell_sequence(sequence, Command::Seek { step: position.0 })
    }

    /// Mutes tracks of a sequence, releasing their notes, or lets them play again.
    pub fn mute_tracks(
        &mut self,
        sequence: Handle,
        tracks: Tracks,
        muted: bool,
    ) -> Result<(), Error> {
        self.tell_sequence(
            sequence,
            Command::MuteTracks { tracks: tracks.0.into(), muted: muted.into() },
        )
    }

    /// Sets the volume of tracks of a sequence.
    pub fn set_track_volume(
        &mut self,
        sequence: Handle,
        tracks: Tracks,
        volume: Volume,
    ) -> Result<(), Error> {
        self.tell_sequence(
            sequence,
            Command::TrackVolume { tracks: tracks.0.into(), volume: volume.get().into() },
        )
    }

    /// Sets a variable. For a shared one any handle will do, [`Handle::NONE`] included.
    pub fn set_variable(
        &mut self,
        sequence: Handle,
        variable: Variable,
        value: i16,
    ) -> Result<(), Error> {
        let command = Command::Variable { number: variable.0.into(), value: value.into() };
        match usize::from(variable.0) / LOCAL_VARIABLES {
            0 => self.tell_sequence(sequence, command),
            1 => self.port.send(NO_SLOT, command),
            _ => Err(Error::OutOfRange),
        }
    }
}
