//! Asking what the driver reports. None of these calls waits, and only one sends a command.

use super::Sound;
use crate::arm9::archive::Reader;
use crate::arm9::error::Error;
use crate::arm9::ids::{Scope, Variable};
use crate::arm9::platform::Platform;
use crate::arm9::port::NO_SLOT;
use crate::arm9::slots::Class;
use crate::arm9::status::{Event, Meters, Position};
use crate::engine::Slot;
use crate::format::sequence::LOCAL_VARIABLES;
use crate::protocol::{Command, Handle, decode_event};
use crate::{Frames, Steps, Ticks};

/// What a variable holds until it is set.
const UNSET: i16 = -1;

impl<P: Platform, R: Reader> Sound<'_, P, R> {
    /// Ticks since the start.
    pub fn now(&self) -> Ticks {
        self.port.now()
    }

    /// True until the sound ends or is stopped. A paused sound counts as playing.
    pub fn is_playing(&self, sound: Handle) -> bool {
        self.slots.get(sound).is_some() && !self.port.has_finished(sound)
    }

    /// Where a sound has got to; `None` once it has ended.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started();
    /// let music = sound.play(SEQ_TOWN)?;
    /// wait_frames(&mut sound, 100);
    /// let Some(Position::Steps(Steps(steps))) = sound.position(music) else { unreachable!() };
    /// assert_eq!(steps / Steps::PER_BEAT, 3);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn position(&self, sound: Handle) -> Option<Position> {
        let playing = self.slots.get(sound).filter(|_| self.is_playing(sound))?;
        Some(match playing.profile().class {
            Class::Song | Class::Effect => Position::Steps(Steps(self.port.position(sound))),
            Class::Stream => Position::Frames(Frames(self.port.position(sound))),
            Class::Note => Position::Ticks(playing.age(self.now())),
        })
    }

    /// A variable's value as the driver last had it. A sequence's own can be read until another
    /// sound takes its place. For a shared one any handle will do.
    pub fn variable(&self, sequence: Handle, variable: Variable) -> Option<i16> {
        const SHARED_ROW: usize = Slot::SEQUENCES;
        let slot = sequence.slot();
        let is_latest =
            sequence != Handle::NONE && Handle::from_bits(self.port.latest_in(slot)) == sequence;
        let row = match variable.scope()? {
            Scope::Shared => SHARED_ROW,
            Scope::Sequence if !slot.holds_sequence() => return None,
            Scope::Sequence if is_latest => slot.index(),
            // The driver has yet to begin it, or has given its place away.
            Scope::Sequence => return self.is_playing(sequence).then_some(UNSET),
        };
        let column = usize::from(variable.0) % LOCAL_VARIABLES;
        Some(self.port.read(|replies| &replies.variables[row][column]) as i16)
    }

    /// Takes the oldest event. 128 can wait; see [`Self::events_lost`].
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started();
    /// let music = sound.play(SEQ_TOWN)?;
    /// wait_frames(&mut sound, 100);
    /// let mut beats = 0;
    /// while let Some(event) = sound.next_event() {
    ///     if event.sound == music && matches!(event.kind, EventKind::Beat(_)) {
    ///         beats += 1;
    ///     }
    /// }
    /// assert_eq!(beats, 4);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn next_event(&mut self) -> Option<Event> {
        let [sound, tick, kind @ ..] = self.port.take_event()?;
        let kind = decode_event(kind)?;
        Some(Event { sound: Handle::from_bits(sound), tick: Ticks(tick), kind })
    }

    /// How many events have found no room since the start. Nothing else depends on events, so a
    /// game that has no use for them can leave them.
    pub fn events_lost(&self) -> u32 {
        self.port.read(|replies| &replies.events_lost)
    }

    /// Switches [`Self::meters`], which cost the ARM7 a little.
    ///
    /// # Errors
    /// Only [those of every command](Self#errors).
    pub fn set_meters(&mut self, on: bool) -> Result<(), Error> {
        self.port.send(NO_SLOT, Command::Meters { on: on.into() })
    }

    /// The channels and the ARM7's load, as of the last tick with the meters on.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started();
    /// sound.set_meters(true)?;
    /// sound.play(SEQ_TOWN)?;
    /// wait_frames(&mut sound, 2);
    /// let busy_channels = sound.meters().loudness.iter().flatten().count();
    /// assert_eq!(busy_channels, 1);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn meters(&self) -> Meters {
        let loudness = core::array::from_fn(|channel| {
            let plus_one = self.port.read(|replies| &replies.meters[channel]) as u16;
            plus_one.checked_sub(1)
        });
        Meters { loudness, tick_cycles: self.port.read(|replies| &replies.load) }
    }
}
