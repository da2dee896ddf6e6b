//! Deals a song's messages out to the channels of its ports.

use super::clock::Clock;
use super::file::{Event, Kind, Song};
use super::system::{Standard, SystemMessage};
use super::timed::Time;
use crate::base::problem::Result;
use midly::MidiMessage;
use std::collections::BTreeMap;

const MOST_PORTS: usize = 64;

/// Where a part is. Both count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Address {
    pub port: u8,
    pub channel: u8,
}

impl std::fmt::Display for Address {
    /// As sequencers count, from 1. The first port goes without saying.
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "MIDI channel {}", self.channel + 1)?;
        if self.port != 0 {
            write!(formatter, " of port {}", u16::from(self.port) + 1)?;
        }
        Ok(())
    }
}

/// What a part is told.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Message {
    Channel(MidiMessage),
    Reset(Standard),
    SetDrums(bool),
}

#[derive(Clone, Copy, Debug)]
pub struct Routed {
    pub time: Time,
    pub message: Message,
}

/// A song, by part.
#[derive(Default)]
pub struct Routing {
    /// Each part's messages, in the order in which they take effect.
    pub parts: BTreeMap<Address, Vec<Routed>>,
    /// When the first system exclusive message comes that no part is told of.
    pub unknown_system_message: Option<Time>,
}

impl Routing {
    pub fn of(song: &Song, clock: &Clock) -> Result<Self> {
        let ports = ports_of_events(song)?;
        let mut routing = Self::default();
        for (event, port) in song.events.iter().zip(&ports) {
            if let Kind::Channel(channel, _) = event.kind {
                routing.parts.entry(Address { port: port.unwrap_or(0), channel }).or_default();
            }
        }
        let mut events: Vec<_> = song.events.iter().zip(ports).collect();
        // A reset at the very start is not meant to undo the set-up in the tracks before its own.
        events.sort_by_key(|(event, _)| !is_opening_system_message(event));
        for (event, port) in events {
            let time = clock.time(event.tick);
            match &event.kind {
                &Kind::Channel(channel, message) => {
                    let part = routing.parts.entry(Address { port: port.unwrap_or(0), channel });
                    part.or_default().push(Routed { time, message: Message::Channel(message) });
                }
                Kind::SystemExclusive(bytes) => routing.broadcast(time, port, bytes),
                _ => {}
            }
        }
        for messages in routing.parts.values_mut() {
            let_opening_notes_wait_for_their_program(messages);
        }
        Ok(routing)
    }

    /// A track that names no port, as a conductor's seldom does, speaks to all of them.
    fn broadcast(&mut self, time: Time, port: Option<u8>, bytes: &[u8]) {
        let Some(system_message) = SystemMessage::parse(bytes) else {
            self.unknown_system_message.get_or_insert(time);
            return;
        };
        for (address, messages) in &mut self.parts {
            if port.is_some_and(|port| port != address.port) {
                continue;
            }
            let message = match system_message {
                SystemMessage::Reset(standard) => Message::Reset(standard),
                SystemMessage::PartMode { channel, is_drums } if channel == address.channel => {
                    Message::SetDrums(is_drums)
                }
                SystemMessage::PartMode { .. } => continue,
            };
            // Merging runs of one kind keeps a file of nothing else from filling every part.
            match (messages.last_mut().map(|last| &mut last.message), message) {
                (Some(last @ Message::Reset(_)), Message::Reset(_))
                | (Some(last @ Message::SetDrums(_)), Message::SetDrums(_)) => *last = message,
                _ => messages.push(Routed { time, message }),
            }
        }
    }
}

fn is_opening_system_message(event: &Event) -> bool {
    event.tick == 0 && matches!(event.kind, Kind::SystemExclusive(_))
}

/// For each event, the port of its track if that names one. Devices' names count only in a file
/// that has no port numbers.
fn ports_of_events(song: &Song) -> Result<Vec<Option<u8>>> {
    let has_numbers = song.events.iter().any(|event| matches!(event.kind, Kind::Port(_)));
    let mut known = Vec::new();
    let mut stated = Vec::new();
    for event in &song.events {
        let names_a_port = match event.kind {
            Kind::Port(_) => true,
            Kind::Device(_) => !has_numbers,
            _ => false,
        };
        if names_a_port && !known.contains(&&event.kind) {
            known.push(&event.kind);
        }
        if known.len() > MOST_PORTS {
            return Err(format!("is over the limit of {MOST_PORTS} ports").into());
        }
        stated.push(match event.kind {
            Kind::Port(number) => Some(number),
            _ if names_a_port => {
                known.iter().position(|kind| **kind == event.kind).map(|place| place as u8)
            }
            _ => None,
        });
    }

    // A track is on its first port even before it says so.
    let mut track_ports = BTreeMap::new();
    for (event, port) in song.events.iter().zip(&stated) {
        if let Some(port) = port {
            track_ports.entry(event.track).or_insert(*port);
        }
    }
    for (event, port) in song.events.iter().zip(&mut stated) {
        if let Some(port) = port {
            track_ports.insert(event.track, *port);
        }
        *port = track_ports.get(&event.track).copied();
    }
    Ok(stated)
}

/// Some sequencers write a song's first notes before the program change that is meant for them.
fn let_opening_notes_wait_for_their_program(messages: &mut [Routed]) {
    let is_program = |routed: &Routed| {
        matches!(routed.message, Message::Channel(MidiMessage::ProgramChange { .. }))
    };
    let is_note = |routed: &Routed| {
        matches!(
            routed.message,
            Message::Channel(MidiMessage::NoteOn { .. } | MidiMessage::NoteOff { .. })
        )
    };
    let opening = messages.iter().take_while(|routed| routed.time.tick == 0).position(is_program);
    if let Some(program) = opening {
        messages[..=program].sort_by_key(is_note);
    }
}
