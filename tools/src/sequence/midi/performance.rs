//! All the parts of a song.

use super::channel;
use super::clock::Clock;
use super::file::Song;
use super::part::{Omissions, Part};
use super::program::Conventions;
use super::routing::{Message, Routing};
use super::timed::Time;
use crate::base::problem::Result;
use midly::MidiMessage;

/// A song with its messages worked out.
pub struct Performance {
    /// Those that can be noticed, in order of address.
    pub parts: Vec<Part>,
    pub omissions: Omissions,
    /// At least a step after the last note starts.
    pub end: Time,
}

impl Performance {
    pub fn of(song: &Song, clock: &Clock, conventions: Conventions) -> Result<Self> {
        let routing = Routing::of(song, clock)?;
        let mut end = clock.time(song.end);
        for routed in routing.parts.values().flatten() {
            if matches!(routed.message, Message::Channel(MidiMessage::NoteOn { vel, .. }) if vel > 0)
            {
                end.step = end.step.max(routed.time.step + 1);
            }
        }
        let mut parts = Vec::new();
        for (&address, messages) in &routing.parts {
            parts.push(channel::play(address, messages, conventions, end));
        }
        parts.retain(Part::can_be_noticed);

        let mut omissions = Omissions::default();
        for (what, time) in parts.iter().flat_map(|part| part.omissions.iter()) {
            omissions.add(what, time);
        }
        if let Some(time) = routing.unknown_system_message
            && conventions.is_general_midi()
        {
            omissions
                .add("system exclusive messages are ignored, but for resets and drum parts", time);
        }
        Ok(Self { parts, omissions, end })
    }
}
