//! Rewrites a song's MIDI data so that it plays under our rules as it did under its own.

use super::beatnik::balance;
use super::song::{Song, flag};
use super::{Dialect, FIRST_KIT};
use crate::bank::shape::interpolate;
use crate::sequence::midi::file::{self, DEFAULT_TEMPO, Event, Kind};
use midly::MidiMessage;
use std::collections::{BTreeSet, HashMap, VecDeque};

const DRUM_CHANNEL: u8 = 9;
/// Beatnik's position for each value of the pan controller.
const PAN_POSITIONS: [(u8, f64); 9] = [
    (0, -63.0),
    (16, -27.0),
    (32, -12.0),
    (48, -6.0),
    (64, 0.0),
    (80, 6.0),
    (96, 13.0),
    (112, 29.0),
    (127, 63.0),
];

#[derive(Clone, Copy, Default)]
struct Channel {
    program: u8,
    bank: u8,
    /// As NRPN (5, 0) sets it.
    mode: u8,
    /// Whether it is registered, and its two bytes.
    parameter: Option<(bool, [u8; 2])>,
    /// 127 less the volume controller.
    quieter: u8,
    /// The program that the rewritten song has last selected.
    selected: Option<u16>,
}

pub struct Score<'a> {
    song: &'a Song,
    dialect: Dialect,
    channels: [Channel; 16],
    track_programs: HashMap<usize, u8>,
    /// For each channel and key, what its held notes became; `None` if they were dropped.
    held: HashMap<(u8, u8), VecDeque<Option<u8>>>,
    holding: usize,
    pub most_held: usize,
    events: Vec<Event>,
    /// The instruments that it plays, and whether as part of a kit.
    pub instruments: BTreeSet<(u16, bool)>,
    pub approximations: BTreeSet<&'static str>,
}

impl<'a> Score<'a> {
    pub fn rewrite(midi: &mut file::Song, song: &'a Song, dialect: Dialect) -> Self {
        let (track_programs, held, events, instruments, approximations) = Default::default();
        let mut score = Self {
            song,
            dialect,
            channels: Default::default(),
            track_programs,
            held,
            holding: 0,
            most_held: 0,
            events,
            instruments,
            approximations,
        };
        let starts_as_channel = dialect == Dialect::Classic || !song.has(flag::PROGRAM_CHANGES);
        (0..).zip(&mut score.channels).for_each(|(number, channel)| {
            channel.program = if starts_as_channel { number } else { 0 }
        });
        for event in midi.events.iter().rev().filter(|_| !starts_as_channel) {
            if let Kind::Channel(number, MidiMessage::ProgramChange { program }) = event.kind {
                score.channels[usize::from(number)].program = program.as_int();
            }
        }
        let speed = if dialect == Dialect::Classic {
            song.speed.max(0.05)
        } else {
            ((song.speed * 100.0 + 1e-6).floor() / 100.0).clamp(0.25, 3.0)
        };
        let opening = Event { tick: 0, track: 0, kind: Kind::Tempo(DEFAULT_TEMPO) };
        for event in [opening].iter().chain(&midi.events) {
            let kind = match &event.kind {
                &Kind::Channel(number, message) => {
                    score.message(event, number, message);
                    continue;
                }
                Kind::Tempo(micros) => Kind::Tempo((f64::from(*micros) / speed).round() as u32),
                Kind::Text(_) => continue,
                Kind::Marker(text)
                    if dialect == Dialect::Classic
                        && text.to_ascii_lowercase().starts_with("loop") =>
                {
                    continue;
                }
                other => other.clone(),
            };
            if matches!(kind, Kind::Marker(_)) {
                // A loop may start here, and comes back with other programs selected.
                score.channels.iter_mut().for_each(|channel| channel.selected = None);
            }
            score.events.push(Event { kind, ..*event });
        }
        midi.events = std::mem::take(&mut score.events);
        score
    }

    /// How many notes may sound at once.
    pub fn polyphony(&self) -> usize {
        let spare = if self.dialect == Dialect::Classic {
            16usize.saturating_sub(self.song.effect_voices.into())
        } else {
            16
        };
        Some(usize::from(self.song.max_notes))
            .filter(|&notes| notes != 0)
            .unwrap_or(16)
            .min(spare)
            .max(1)
    }

    fn emit(&mut self, at: &Event, channel: u8, message: MidiMessage) {
        self.events.push(Event { kind: Kind::Channel(channel, message), ..*at });
    }

    fn emit_control(&mut self, at: &Event, channel: u8, controller: u8, value: u8) {
        self.emit(
            at,
            channel,
            MidiMessage::Controller { controller: controller.into(), value: value.min(127).into() },
        );
    }

    fn message(&mut self, event: &Event, number: u8, message: MidiMessage) {
        let is_classic = self.dialect == Dialect::Classic;
        match message {
            MidiMessage::NoteOn { key, vel } if vel > 0 => {
                let struck = self.strike(event, number, key.as_int(), vel.as_int());
                self.holding += usize::from(struck.is_some());
                self.most_held = self.most_held.max(self.holding);
                self.held.entry((number, key.as_int())).or_default().push_back(struck);
            }
            MidiMessage::NoteOn { key, .. } | MidiMessage::NoteOff { key, .. } => {
                if let Some(Some(key)) =
                    self.held.get_mut(&(number, key.as_int())).and_then(VecDeque::pop_front)
                {
                    self.holding -= 1;
                    self.emit(
                        event,
                        number,
                        MidiMessage::NoteOff { key: key.into(), vel: 0.into() },
                    );
                }
            }
            MidiMessage::ProgramChange { program } if self.song.has(flag::PROGRAM_CHANGES) => {
                self.channels[usize::from(number)].program = program.as_int();
                self.track_programs.insert(event.track, program.as_int());
            }
            MidiMessage::Controller { controller, value } if is_classic && controller == 7 => {
                self.channels[usize::from(number)].quieter = 127 - value.as_int();
            }
            MidiMessage::Controller { controller, value } if !is_classic => {
                self.control(event, number, controller.as_int(), value.as_int())
            }
            MidiMessage::PitchBend { .. }
                if !is_classic && (number != DRUM_CHANNEL || self.song.percussion >= 0) =>
            {
                self.emit(event, number, message)
            }
            _ => {}
        }
    }

    /// Returns the key as rewritten, unless the note is dropped.
    fn strike(&mut self, event: &Event, number: u8, key: u8, velocity: u8) -> Option<u8> {
        let (song, channel) = (self.song, self.channels[usize::from(number)]);
        let remap = |program: u8| {
            song.remaps
                .iter()
                .find(|remap| remap.0 == u16::from(program))
                .map(|remap| remap.1.min(FIRST_KIT - 1))
        };
        let transposed =
            |by: i16| u8::try_from(i16::from(key).saturating_add(by)).ok().filter(|&key| key < 128);
        let (instrument, in_kit, key, velocity) = if self.dialect == Dialect::Classic {
            let of_track = self
                .track_programs
                .get(&event.track)
                .copied()
                .unwrap_or(event.track.min(127) as u8);
            let program =
                if song.has(flag::PROGRAMS_BY_TRACK) { of_track } else { channel.program };
            let velocity = (u16::from(velocity) * u16::from(127 - channel.quieter) / 127) as u8;
            // A held note is never stolen there, as it would be here.
            (velocity != 0 && self.holding < self.polyphony()).then_some(())?;
            (
                remap(program).unwrap_or(program.into()),
                false,
                transposed(song.transpose).unwrap_or(key),
                velocity,
            )
        } else {
            let key = if number == DRUM_CHANNEL {
                key
            } else {
                transposed((song.transpose as i8).into())?
            };
            let (first, program) = (256 * u16::from(channel.bank), u16::from(channel.program));
            let (instrument, in_kit) = match (song.percussion, channel.mode, number == DRUM_CHANNEL)
            {
                (pinned @ 1.., _, true) => (pinned as u16, false),
                (0.., ..) => (remap(channel.program).unwrap_or(program), false),
                (_, 1, _) => (first + 128 + program, false),
                (_, 2, _) | (_, 0, true) => (first + 128 + u16::from(key), true),
                _ => (remap(channel.program).unwrap_or(first + program), false),
            };
            (instrument, in_kit, key, velocity)
        };
        self.instruments.insert((instrument, in_kit));
        let program = if in_kit { FIRST_KIT + instrument / 256 } else { instrument };
        if self.channels[usize::from(number)].selected.replace(program) != Some(program) {
            self.emit_control(event, number, 0, (program / 128) as u8);
            self.emit(
                event,
                number,
                MidiMessage::ProgramChange { program: (program as u8 % 128).into() },
            );
        }
        self.emit(event, number, MidiMessage::NoteOn { key: key.into(), vel: velocity.into() });
        Some(key)
    }

    fn control(&mut self, event: &Event, number: u8, controller: u8, value: u8) {
        const BEND_RANGE: u8 = 20;
        // Beatnik's volumes are linear, and a track's are squared.
        let squared = |gain: f64| (127.0 * gain.sqrt()).round() as u8;
        let channel = &mut self.channels[usize::from(number)];
        let (controller, value) = match controller {
            0 => return channel.bank = if value <= 2 { value } else { 0 },
            1 | 64 => (controller, value),
            7 => (7, squared(f64::from(value) / 127.0)),
            10 => (10, (64.0 + balance(interpolate(&PAN_POSITIONS, value.into())).0).round() as u8),
            11 => (11, if value == 0 { 127 } else { squared(f64::from(value) / 115.0) }),
            98..=101 => {
                let mut bytes = channel
                    .parameter
                    .filter(|it| it.0 == (controller >= 100))
                    .map_or([0; 2], |it| it.1);
                bytes[usize::from(1 - controller % 2)] = value;
                return channel.parameter = Some((controller >= 100, bytes));
            }
            6 => match channel.parameter.take() {
                Some((true, [0, 0])) => (BEND_RANGE, value),
                Some((false, [5, 0])) => return channel.mode = value,
                Some((false, [4, 0])) => {
                    return self
                        .approximations
                        .extend(["the usual velocity curve is used in place of another"]);
                }
                _ => return,
            },
            120 => (123, 0),
            123 => return (0..16).for_each(|number| self.emit_control(event, number, 123, 0)),
            121 => {
                channel.mode = 0;
                self.emit(
                    event,
                    number,
                    MidiMessage::PitchBend { bend: midly::PitchBend::mid_raw_value() },
                );
                return [(BEND_RANGE, 2), (1, 0), (64, 0)].into_iter().for_each(
                    |(controller, value)| self.emit_control(event, number, controller, value),
                );
            }
            85..=87 => {
                return self.approximations.extend([
                    "controllers that repeat the song or mute tracks on a repeat are ignored",
                ]);
            }
            90 | 91 | 93 if value != 0 => return self.approximations.extend([super::NO_REVERB]),
            _ => return,
        };
        self.emit_control(event, number, controller, value);
    }
}
