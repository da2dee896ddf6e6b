//! Reads Standard MIDI Files.
//!
//! `midly` decodes the header and each event. The tracks are walked here, because it forbids
//! running status across meta events, which many files have, and does not say where a track is damaged.

use super::rmid::without_wrapper;
use super::song::{DEFAULT_TEMPO, Event, Kind, Song};
use crate::base::binary::Fields;
use crate::base::limits;
use crate::base::problem::{Problem, Result};
use crate::sequence::instruction::variable_length_size;
use crate::text::one_line;
use midly::{EventIter, Format, Fps, MetaMessage, MidiMessage, Timing, TrackEventKind};
use std::ops::Range;

/// The first bytes of channel messages. Only these can be left out as running status.
const CHANNEL_STATUSES: Range<u8> = 0x80..0xF0;
const META_STATUS: u8 = 0xFF;
/// A track's stated length may count an end-of-track event that the file lacks.
const END_OF_TRACK_BYTES: usize = 4;
/// In microseconds a quarter note. No song means anything faster.
const FASTEST_TEMPO: u32 = 1000;

struct Header<'a> {
    timing: Timing,
    track_count: usize,
    /// What follows it.
    chunks: Fields<'a>,
}

impl<'a> Header<'a> {
    fn read(bytes: &'a [u8]) -> Result<Self> {
        const DIVISION_OFFSET: usize = 12;
        if !bytes.starts_with(b"MThd") {
            let help = "export it as a Standard MIDI File, format 0 or 1";
            return Err(Problem::new("is not a MIDI file").help(help));
        }
        if bytes.get(DIVISION_OFFSET) == Some(&0x80) {
            // `midly` would overflow on this frame rate.
            return Err("has a damaged header: its frame rate is not one of SMPTE's".into());
        }
        let (header, _) = midly::parse(bytes)
            .map_err(|error| format!("has a damaged header: {}", error.kind().message()))?;
        let mut fields = Fields::big(bytes, "the MIDI header").at(4)?;
        let header_len = fields.size()?;
        let track_count = fields.at(2)?.u16()?.into();
        if header.format == Format::Sequential && track_count > 1 {
            let problem = Problem::new("is a format 2 MIDI file, a set of separate patterns");
            return Err(problem.help("export it as format 0 or 1"));
        }
        Ok(Self { timing: header.timing, track_count, chunks: fields.at(header_len)? })
    }

    /// With SMPTE time, the ticks in a second.
    fn ticks_per_beat(&self) -> u32 {
        match self.timing {
            Timing::Metrical(ticks) => ticks.as_int().into(),
            Timing::Timecode(rate, ticks) => rate.as_f32().round() as u32 * u32::from(ticks),
        }
    }
}

impl Song {
    /// Reads as much of a file as can be read, and tells `warn` of the rest.
    pub fn read(bytes: &[u8], warn: &dyn Fn(Problem)) -> Result<Self> {
        let bytes = without_wrapper(bytes);
        if bytes.len() as u64 > limits::MIDI_BYTES {
            let limit = limits::MIDI_BYTES >> 20;
            return Err(format!("is over the limit of {limit} MiB for its kind").into());
        }
        let header = Header::read(bytes)?;
        let ticks_per_beat = header.ticks_per_beat();
        if ticks_per_beat == 0 {
            return Err("has a time division of 0".into());
        }
        let mut song = Self { ticks_per_beat, events: Vec::new(), end: 0 };
        song.read_tracks(&header, warn)?;
        if let Timing::Timecode(rate, _) = header.timing {
            song.give_beats_to_timecode(rate);
        }
        song.events.sort_by_key(|event| event.tick);
        song.drop_far_end(warn);
        if song.end / u64::from(ticks_per_beat) > limits::MIDI_BEATS {
            return Err(format!("is over the limit of {} quarter notes", limits::MIDI_BEATS).into());
        }
        Ok(song)
    }

    /// Some files have an end of track, or a stray event, hours after their last note. The song
    /// ends before such a gap, so that it is not refused, or rendered, for its silence.
    fn drop_far_end(&mut self, warn: &dyn Fn(Problem)) {
        const LONGEST_GAP_BEATS: u64 = 2000;
        let longest_gap = LONGEST_GAP_BEATS * u64::from(self.ticks_per_beat);
        let starts_a_note = |event: &Event| match event.kind {
            Kind::Channel(_, MidiMessage::NoteOn { vel, .. }) => vel > 0,
            _ => false,
        };
        // One note past the limit is a stray. More are music, and the song is refused for them.
        let limit = limits::MIDI_BEATS * u64::from(self.ticks_per_beat);
        let (within, beyond) =
            self.events.split_at(self.events.partition_point(|event| event.tick <= limit));
        let strays = beyond.iter().filter(|event| starts_a_note(event)).count();
        let Some(mut last) = within.iter().rposition(starts_a_note).filter(|_| strays <= 1) else {
            return;
        };
        while let Some(next) = self.events.get(last + 1)
            && next.tick - self.events[last].tick <= longest_gap
        {
            last += 1;
        }
        let last_tick = self.events[last].tick;
        if self.end.saturating_sub(last_tick) <= longest_gap {
            return;
        }
        let beats = (self.end - last_tick) / u64::from(self.ticks_per_beat);
        let notes = if strays == 0 { "no new note" } else { "one stray note" };
        warn(format!("goes on for {beats} quarter notes with {notes}, which are left out").into());
        self.events.truncate(last + 1);
        // A note whose end was out there needs some length.
        self.end = last_tick + u64::from(self.ticks_per_beat);
    }

    fn read_tracks(&mut self, header: &Header, warn: &dyn Fn(Problem)) -> Result<()> {
        let mut chunks = header.chunks;
        let mut track = 0;
        while track < header.track_count {
            let (Ok(tag), Ok(stated_len)) = (chunks.array(), chunks.size()) else {
                let count = header.track_count;
                warn(format!("is truncated: {track} of its {count} tracks are there").into());
                break;
            };
            let body = chunks.take(stated_len.min(chunks.rest.len()))?;
            if tag != *b"MTrk" {
                continue;
            }
            let is_whole = self.read_track(track, body);
            track += 1;
            if !is_whole || stated_len > body.len() + END_OF_TRACK_BYTES {
                let fate = "and is used as far as it can be read";
                warn(format!("track {track} is truncated or damaged, {fate}").into());
            }
        }
        Ok(())
    }

    /// Says whether all of it could be read.
    fn read_track(&mut self, track: usize, bytes: &[u8]) -> bool {
        let mut reader = TrackReader { rest: bytes, running_status: None };
        let mut tick = 0;
        while !reader.is_at_padding() {
            let Some(TrackEvent { delta, content }) = reader.next_event() else {
                return reader.is_at_unfinished_end();
            };
            tick += u64::from(delta);
            self.end = self.end.max(tick);
            match content {
                Content::Kept(kind) => self.events.push(Event { tick, track, kind }),
                Content::Ignored => {}
                Content::EndOfTrack => break,
            }
        }
        true
    }

    /// Makes it two beats a second, as a file with no tempo would be. The tempo makes up for a
    /// rate of 29.97 frames.
    fn give_beats_to_timecode(&mut self, rate: Fps) {
        let slowdown = rate.as_f32().round() / rate.as_f32();
        let tempo = (f64::from(DEFAULT_TEMPO) * f64::from(slowdown)).round() as u32;
        self.events.retain(|event| !matches!(event.kind, Kind::Tempo(_)));
        for event in &mut self.events {
            event.tick *= 2;
        }
        self.end *= 2;
        self.events.push(Event { tick: 0, track: 0, kind: Kind::Tempo(tempo) });
    }
}

struct TrackEvent {
    /// Ticks since the event before.
    delta: u32,
    content: Content,
}

enum Content {
    Kept(Kind),
    Ignored,
    EndOfTrack,
}

struct TrackReader<'a> {
    rest: &'a [u8],
    running_status: Option<u8>,
}

impl TrackReader<'_> {
    fn is_at_padding(&self) -> bool {
        self.rest.iter().all(|&byte| byte == 0)
    }

    /// Whether what is left is an end-of-track event that lacks only its last bytes.
    fn is_at_unfinished_end(&self) -> bool {
        let Some(delta_len) = variable_length_size(self.rest) else { return false };
        matches!(self.rest[delta_len..], [] | [META_STATUS] | [META_STATUS, _])
    }

    /// `None`, with nothing used up, if the next event is damaged.
    fn next_event(&mut self) -> Option<TrackEvent> {
        let (delta, message) = self.rest.split_at(variable_length_size(self.rest)?);
        let first_byte = *message.first()?;
        let (event, len) = if first_byte < CHANNEL_STATUSES.start {
            let data = &message[..message.len().min(2)];
            let restated = [delta, &[self.running_status?], data].concat();
            let (event, len) = decode(&restated)?;
            (event, len - 1)
        } else {
            decode(self.rest)?
        };
        if CHANNEL_STATUSES.contains(&first_byte) {
            self.running_status = Some(first_byte);
        }
        self.rest = &self.rest[len..];
        Some(event)
    }
}

/// The event that `bytes` start with, and its size.
fn decode(bytes: &[u8]) -> Option<(TrackEvent, usize)> {
    let mut events = EventIter::new(bytes);
    let event = events.next()?.ok()?;
    let content = match event.kind {
        TrackEventKind::Midi { channel, message } => {
            Content::Kept(Kind::Channel(channel.as_int(), message))
        }
        TrackEventKind::Meta(message) => meta_content(message),
        TrackEventKind::SysEx(bytes) => Content::Kept(Kind::SystemExclusive(bytes.into())),
        TrackEventKind::Escape(_) => Content::Ignored,
    };
    let len = bytes.len() - events.unread().len();
    Some((TrackEvent { delta: event.delta.as_int(), content }, len))
}

fn meta_content(message: MetaMessage) -> Content {
    let text = |bytes: &[u8]| one_line(&String::from_utf8_lossy(bytes));
    Content::Kept(match message {
        MetaMessage::Tempo(tempo) => Kind::Tempo(tempo.as_int().max(FASTEST_TEMPO)),
        MetaMessage::TimeSignature(beats, unit_power, ..) => Kind::Metre { beats, unit_power },
        MetaMessage::Marker(bytes) | MetaMessage::CuePoint(bytes) => Kind::Marker(text(bytes)),
        MetaMessage::Text(bytes) => Kind::Text(text(bytes)),
        MetaMessage::MidiPort(port) => Kind::Port(port.as_int()),
        MetaMessage::DeviceName(bytes) => Kind::Device(text(bytes)),
        MetaMessage::EndOfTrack => return Content::EndOfTrack,
        _ => return Content::Ignored,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The ticks of the events that could be read, and whether that was all.
    fn read_track(bytes: &[u8]) -> (Vec<u64>, bool) {
        let mut song = Song { ticks_per_beat: 48, events: Vec::new(), end: 0 };
        let is_whole = song.read_track(0, bytes);
        (song.events.iter().map(|event| event.tick).collect(), is_whole)
    }

    #[test]
    fn running_status_outlasts_a_meta_event() {
        assert_eq!(
            read_track(b"\x01\x90\x3C\x40\x02\xFF\x01\x01x\x03\x3C\0"),
            (vec![1, 3, 6], true)
        );
    }

    #[test]
    fn a_cut_note_is_damage_and_a_cut_end_of_track_is_not() {
        assert_eq!(read_track(b"\x01\xC0\x05\x02\x90\x3C"), (vec![1], false));
        assert_eq!(read_track(b"\x01\xC0\x05\x02\xFF\x2F"), (vec![1], true));
    }
}
