//! Walks a song's events in order, and writes the new ones.

use super::channel::{Channel, DRUM_CHANNEL};
use super::controllers::{self, BANK_SELECT, Converted, VOLUME, control};
use super::routing::{Written, polyphony, route};
use crate::base::mac_options::Dialect;
use crate::import::mac::programs::Played;
use crate::import::mac::read::song::{Flag, Song};
use crate::import::mac::rules::{Disputed, Rules};
use crate::sequence::midi::file::{self, DEFAULT_TEMPO, Event, Kind};
use midly::MidiMessage;
use std::collections::{BTreeSet, HashMap, VecDeque};

/// What was learnt of a song on the way.
#[derive(Default)]
pub struct Rewritten {
    pub instruments: BTreeSet<Played>,
    /// The most keys that are down at once.
    pub most_held: usize,
    /// Lines for the summary.
    pub approximations: BTreeSet<&'static str>,
    /// The fields that decided some note's instrument.
    pub disputed: BTreeSet<Disputed>,
}

pub fn rewrite(midi: &mut file::Song, song: &Song, rules: Rules) -> Rewritten {
    let mut rewriter = Rewriter {
        song,
        rules,
        channels: starting_programs(&midi.events, song, rules.dialect).map(Channel::with_program),
        track_programs: HashMap::new(),
        selected: [None; 16],
        struck: HashMap::new(),
        held: 0,
        events: Vec::new(),
        rewritten: Rewritten::default(),
    };
    // The song's speed applies to the tempo that MIDI starts with too.
    rewriter.event(&Event { tick: 0, track: 0, kind: Kind::Tempo(DEFAULT_TEMPO) });
    for event in &midi.events {
        rewriter.event(event);
    }
    midi.events = rewriter.events;
    rewriter.rewritten
}

fn starting_programs(events: &[Event], song: &Song, dialect: Dialect) -> [u8; 16] {
    if dialect == Dialect::Classic || !song.has(Flag::ProgramChanges) {
        return std::array::from_fn(|channel| channel as u8);
    }
    // Beatnik applies a channel's first program change from the start.
    let mut programs = [None; 16];
    for event in events {
        if let Kind::Channel(channel, MidiMessage::ProgramChange { program }) = event.kind {
            programs[usize::from(channel)].get_or_insert(program.as_int());
        }
    }
    programs.map(|program| program.unwrap_or(0))
}

/// The factor on the tempo that the engine really uses.
fn speed(song: &Song, dialect: Dialect) -> f64 {
    match dialect {
        Dialect::Classic => song.speed.max(0.05),
        Dialect::Beatnik => {
            let whole_percent = (song.speed * 100.0 + 1e-6).floor();
            (whole_percent / 100.0).clamp(0.25, 3.0)
        }
    }
}

/// Where in the song a channel's message is.
#[derive(Clone, Copy)]
struct Place {
    tick: u64,
    track: usize,
    channel: u8,
}

#[derive(PartialEq, Eq, Hash)]
struct ChannelKey {
    channel: u8,
    key: u8,
}

struct Rewriter<'a> {
    song: &'a Song,
    rules: Rules,
    channels: [Channel; 16],
    track_programs: HashMap<usize, u8>,
    /// The program that the new events have last selected on each channel.
    selected: [Option<u16>; 16],
    /// For the notes that are down, oldest first, the key that each sounds at; `None` if dropped.
    struck: HashMap<ChannelKey, VecDeque<Option<u8>>>,
    /// How many of those sound.
    held: usize,
    events: Vec<Event>,
    rewritten: Rewritten,
}

impl Rewriter<'_> {
    fn event(&mut self, event: &Event) {
        let kind = match &event.kind {
            &Kind::Channel(channel, message) => {
                return self
                    .message(Place { tick: event.tick, track: event.track, channel }, message);
            }
            Kind::Tempo(micros) => Kind::Tempo(
                (f64::from(*micros) / speed(self.song, self.rules.dialect)).round() as u32,
            ),
            Kind::Marker(text) => {
                let is_loop_marker = text.to_ascii_lowercase().starts_with("loop");
                if is_loop_marker && self.rules.dialect == Dialect::Classic {
                    return;
                }
                // A loop may start here, and comes back with other programs selected.
                self.selected = [None; 16];
                event.kind.clone()
            }
            Kind::Metre { .. } => event.kind.clone(),
            _ => return,
        };
        self.events.push(Event { kind, ..*event });
    }

    fn emit(&mut self, place: Place, message: MidiMessage) {
        let kind = Kind::Channel(place.channel, message);
        self.events.push(Event { tick: place.tick, track: place.track, kind });
    }

    fn message(&mut self, place: Place, message: MidiMessage) {
        match message {
            MidiMessage::NoteOn { key, vel } if vel > 0 => {
                self.note_on(place, key.as_int(), vel.as_int());
            }
            MidiMessage::NoteOn { key, .. } | MidiMessage::NoteOff { key, .. } => {
                self.note_off(place, key.as_int());
            }
            MidiMessage::ProgramChange { program } if self.song.has(Flag::ProgramChanges) => {
                self.channels[usize::from(place.channel)].program = program.as_int();
                self.track_programs.insert(place.track, program.as_int());
            }
            MidiMessage::Controller { controller, value } => {
                self.controller(place, controller.as_int(), value.as_int());
            }
            MidiMessage::PitchBend { .. } if self.rules.dialect == Dialect::Beatnik => {
                let plays_drums = place.channel == DRUM_CHANNEL && self.song.percussion < 0;
                if !plays_drums {
                    self.emit(place, message);
                }
            }
            _ => {}
        }
    }

    fn note_on(&mut self, place: Place, key: u8, velocity: u8) {
        let track_program = self.track_programs.get(&place.track).copied();
        let written = Written {
            channel_number: place.channel,
            channel: &self.channels[usize::from(place.channel)],
            track_program: track_program.unwrap_or(place.track.min(127) as u8),
            key,
            velocity,
        };
        // The classic driver never steals a held note, as the console would, but drops the new one.
        let is_dropped = self.rules.dialect == Dialect::Classic
            && self.held >= polyphony(self.song, self.rules.dialect);
        let routed = if is_dropped { None } else { route(self.song, self.rules, &written) };
        let struck = self.struck.entry(ChannelKey { channel: place.channel, key }).or_default();
        struck.push_back(routed.as_ref().map(|note| note.key));
        let Some(note) = routed else { return };

        self.held += 1;
        self.rewritten.most_held = self.rewritten.most_held.max(self.held);
        self.rewritten.instruments.insert(note.instrument);
        self.rewritten.disputed.extend(note.disputed);
        self.select(place, note.instrument.program());
        self.emit(place, MidiMessage::NoteOn { key: note.key.into(), vel: note.velocity.into() });
    }

    fn note_off(&mut self, place: Place, key: u8) {
        let struck = self.struck.get_mut(&ChannelKey { channel: place.channel, key });
        let oldest = struck.and_then(VecDeque::pop_front);
        if let Some(sounding_key) = oldest.flatten() {
            self.held -= 1;
            self.emit(place, MidiMessage::NoteOff { key: sounding_key.into(), vel: 0.into() });
        }
    }

    fn select(&mut self, place: Place, program: u16) {
        let selected = &mut self.selected[usize::from(place.channel)];
        if *selected != Some(program) {
            *selected = Some(program);
            self.emit(place, control(BANK_SELECT, (program / 128) as u8));
            self.emit(
                place,
                MidiMessage::ProgramChange { program: ((program % 128) as u8).into() },
            );
        }
    }

    fn controller(&mut self, place: Place, controller: u8, value: u8) {
        let channel = &mut self.channels[usize::from(place.channel)];
        if self.rules.dialect == Dialect::Classic {
            if controller == VOLUME {
                channel.volume = value;
            }
            return;
        }
        match controllers::convert(channel, controller, value) {
            Converted::Nothing => {}
            Converted::ToItsChannel(messages) => {
                for message in messages {
                    self.emit(place, message);
                }
            }
            Converted::ToEveryChannel(message) => {
                for channel in 0..16 {
                    self.emit(Place { channel, ..place }, message);
                }
            }
            Converted::Clamped(message, change) => {
                self.emit(place, message);
                self.rewritten.approximations.insert(change);
            }
            Converted::LeftOut(change) => {
                self.rewritten.approximations.insert(change);
            }
        }
    }
}
