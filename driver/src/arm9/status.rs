//! What the driver reports.

use super::port::NO_SLOT;
use super::sound::Class;
use super::{Error, Handle, Platform, Sound, Variable};
use crate::engine::{EventKind, Slot};
use crate::format::sequence::LOCAL_VARIABLES;
use crate::protocol::{Command, decode_event};
use crate::{Frames, Steps, Ticks};

/// Something that happened to a sound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Event {
    /// Which sound.
    pub sound: Handle,
    /// When, on the clock of [`Sound::now`]. A sequence's notes are heard one tick after.
    pub tick: Ticks,
    /// What.
    pub kind: EventKind,
}

/// Where a sound has got to. Time spent paused does not count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    /// How much of a sequence has run. It goes on growing through loops, as [`Sound::seek`] counts.
    Steps(Steps),
    /// The frame of a stream. It goes back at a loop.
    Frames(Frames),
    /// How long a note or a wave has played.
    Ticks(Ticks),
}

/// What the ARM7 is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Meters {
    /// Each channel's volume setting in 2048ths of full scale; `None` if it is free.
    pub loudness: [Option<u16>; 16],
    /// The bus cycles that the last tick took, of [`TICK_CYCLES`](crate::TICK_CYCLES).
    pub tick_cycles: u32,
}

impl<P: Platform> Sound<'_, P> {
    /// Ticks since the start.
    pub fn now(&self) -> Ticks {
        Ticks(self.port.read(&self.port.replies().tick))
    }

    fn published(&self, sound: Handle) -> u32 {
        self.port.read(&self.port.replies().sounds[sound.slot().index()])
    }

    /// Whether a sound has yet to end. A paused one has.
    pub fn is_playing(&self, sound: Handle) -> bool {
        self.playing[sound.slot().index()].is_some_and(|playing| playing.handle == sound)
            && self.published(sound) != sound.to_bits() | Handle::FINISHED
    }

    /// Where a sound has got to; `None` once it has ended.
    pub fn position(&self, sound: Handle) -> Option<Position> {
        let playing = self.playing[sound.slot().index()].filter(|_| self.is_playing(sound))?;
        let has_begun = self.published(sound) == sound.to_bits();
        let count = if has_begun {
            self.port.read(&self.port.replies().positions[sound.slot().index()])
        } else {
            0
        };
        Some(match playing.class {
            Class::Sequence | Class::Effect => Position::Steps(Steps(count)),
            Class::Stream => Position::Frames(Frames(count)),
            Class::Note => Position::Ticks(Ticks(
                playing.paused_at.unwrap_or(self.now().0).wrapping_sub(playing.started),
            )),
        })
    }

    /// A variable's value as the driver last had it. A sequence's own can be read until another
    /// sound takes its place. For a shared one any handle will do.
    pub fn variable(&self, sequence: Handle, variable: Variable) -> Option<i16> {
        let number = usize::from(variable.0);
        let is_published =
            sequence != Handle::NONE && Handle::from_bits(self.published(sequence)) == sequence;
        let row = match number / LOCAL_VARIABLES {
            0 if !sequence.slot().holds_sequence() => return None,
            0 if is_published => sequence.slot().index(),
            0 => return self.is_playing(sequence).then_some(-1),
            1 => Slot::SEQUENCES,
            _ => return None,
        };
        Some(self.port.read(&self.port.replies().variables.get(row)?[number % LOCAL_VARIABLES])
            as i16)
    }

    /// Takes the oldest event. 128 can wait; see [`Self::events_lost`].
    pub fn next_event(&mut self) -> Option<Event> {
        let [sound, tick, kind @ ..] = self.port.take_event()?;
        Some(Event {
            sound: Handle::from_bits(sound),
            tick: Ticks(tick),
            kind: decode_event(kind)?,
        })
    }

    /// How many events have found no room since the start. Nothing else depends on events, so a
    /// game that has no use for them can leave them.
    pub fn events_lost(&self) -> u32 {
        self.port.read(&self.port.replies().events_lost)
    }

    /// Switches [`Self::meters`], which cost the ARM7 a little.
    pub fn set_meters(&mut self, on: bool) -> Result<(), Error> {
        self.port.send(NO_SLOT, Command::Meters { on: on.into() })
    }

    /// The channels and the ARM7's load, as of the last tick with the meters on.
    pub fn meters(&self) -> Meters {
        let replies = self.port.replies();
        Meters {
            loudness: replies
                .meters
                .each_ref()
                .map(|meter| (self.port.read(meter) as u16).checked_sub(1)),
            tick_cycles: self.port.read(&replies.load),
        }
    }
}
