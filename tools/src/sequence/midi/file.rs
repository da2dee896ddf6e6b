//! Reads and writes MIDI files as one list of events.

use crate::base::binary::Fields;
use crate::base::limits;
use crate::base::problem::{Problem, Result};
use midly::{Format, Header, MetaMessage, MidiMessage, Smf, Timing, TrackEvent, TrackEventKind};

pub const DEFAULT_TEMPO: u32 = 500_000;

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Channel(u8, MidiMessage),
    /// Microseconds in a quarter note.
    Tempo(u32),
    /// Beats in a bar, and the power of two that names a beat's length.
    Metre(u8, u8),
    Marker(String),
    Text(String),
}

#[derive(Clone, Debug)]
pub struct Event {
    pub tick: u64,
    pub track: usize,
    pub kind: Kind,
}

pub struct Song {
    pub ticks_per_beat: u32,
    /// In order of time, then of track.
    pub events: Vec<Event>,
    pub end: u64,
}

pub fn is_midi(bytes: &[u8]) -> bool {
    bytes.starts_with(b"MThd") || (bytes.starts_with(b"RIFF") && bytes.get(8..12) == Some(b"RMID"))
}

impl Song {
    pub fn read(mut bytes: &[u8], warn: &dyn Fn(Problem)) -> Result<Self> {
        if bytes.starts_with(b"RIFF") && is_midi(bytes) {
            bytes = Fields::little(&bytes[12..], "")
                .chunks()
                .find(|chunk| chunk.tag == *b"data")
                .map_or(&[], |chunk| chunk.body);
        }
        if !bytes.starts_with(b"MThd") {
            return Err(Problem::new("is not a MIDI file")
                .help("export it as a Standard MIDI File, format 0 or 1"));
        }
        if bytes.get(12) == Some(&0x80) {
            // `midly` would overflow on this frame rate.
            return Err("has a damaged header: its frame rate is not one of SMPTE's".into());
        }
        let (header, _) = midly::parse(bytes)
            .map_err(|error| format!("has a damaged header: {}", error.kind().message()))?;
        let mut file = Fields::big(bytes, "the MIDI header").at(4)?;
        let (header_len, track_count) = (file.size()?, file.at(2)?.u16()?);
        if header.format == Format::Sequential && track_count > 1 {
            return Err(Problem::new("is a format 2 MIDI file, a set of separate patterns")
                .help("export it as format 0 or 1"));
        }
        let (ticks_per_beat, is_timecode) = match header.timing {
            Timing::Metrical(ticks) => (u32::from(ticks.as_int()), false),
            // A "beat" is one second's frames, and the tempo makes up for 29.97 a second.
            Timing::Timecode(fps, ticks) => (fps.as_f32().round() as u32 * u32::from(ticks), true),
        };
        let mut song = Self { ticks_per_beat, events: Vec::new(), end: 0 };
        if ticks_per_beat == 0 {
            return Err("has a time division of 0".into());
        }
        file.take(header_len)?;
        let mut track = 0;
        while track < usize::from(track_count) {
            let (Ok(tag), Ok(len)) = (file.array(), file.size()) else {
                warn(format!("is truncated: {track} of its {track_count} tracks are there").into());
                break;
            };
            let body = file.take(len.min(file.rest.len()))?;
            if tag == *b"MTrk" {
                if !song.read_track(track, body) || len > body.len() + 4 {
                    warn(format!("track {} is truncated or damaged, and is used as far as it can be read", track + 1).into());
                }
                track += 1;
            }
        }
        if let (true, Timing::Timecode(fps, _)) = (is_timecode, header.timing) {
            // At two beats a second, as the file would be with no tempo of its own.
            let tempo = f64::from(DEFAULT_TEMPO) * f64::from(fps.as_f32().round() / fps.as_f32());
            song.events.retain(|event| !matches!(event.kind, Kind::Tempo(_)));
            song.events.iter_mut().for_each(|event| event.tick *= 2);
            song.events.push(Event { tick: 0, track: 0, kind: Kind::Tempo(tempo.round() as u32) });
            song.end *= 2;
        }
        song.events.sort_by_key(|event| event.tick);
        if song.end / u64::from(ticks_per_beat) > limits::MIDI_BEATS {
            return Err(format!("is over the limit of {} quarter notes", limits::MIDI_BEATS).into());
        }
        Ok(song)
    }

    /// Says whether all of it could be read.
    ///
    /// Many files carry running status across meta events, which the standard and so `midly` forbid.
    fn read_track(&mut self, track: usize, mut bytes: &[u8]) -> bool {
        let (mut tick, mut status) = (0, None);
        while bytes.iter().any(|&byte| byte != 0) {
            let Some(delta_len) =
                bytes.iter().take(4).position(|&byte| byte < 0x80).map(|last| last + 1)
            else {
                return false;
            };
            let (delta, rest) = bytes.split_at(delta_len);
            let running = status.filter(|_| rest.first().is_some_and(|&byte| byte < 0x80));
            let restated: Vec<u8>;
            let source = if let Some(status) = running {
                restated = [delta, &[status], &rest[..rest.len().min(2)]].concat();
                &restated
            } else {
                bytes
            };
            let mut events = midly::EventIter::new(source);
            // A last event that lacks only its end is an unfinished end of track.
            let Some(Ok(event)) = events.next() else {
                return rest.len() < 3 && rest.first().is_none_or(|&byte| byte == 0xFF);
            };
            status = rest.first().copied().filter(|byte| (0x80..0xF0).contains(byte)).or(status);
            bytes = &bytes[source.len() - events.unread().len() - usize::from(running.is_some())..];
            tick += u64::from(event.delta.as_int());
            self.end = self.end.max(tick);
            let text = |bytes: &[u8]| crate::text::one_line(&String::from_utf8_lossy(bytes));
            let kind = match event.kind {
                TrackEventKind::Midi { channel, message } => {
                    Kind::Channel(channel.as_int(), message)
                }
                TrackEventKind::Meta(MetaMessage::Tempo(tempo)) => {
                    Kind::Tempo(tempo.as_int().max(1000))
                }
                TrackEventKind::Meta(MetaMessage::TimeSignature(beats, unit, ..)) => {
                    Kind::Metre(beats, unit)
                }
                TrackEventKind::Meta(MetaMessage::Marker(bytes) | MetaMessage::CuePoint(bytes)) => {
                    Kind::Marker(text(bytes))
                }
                TrackEventKind::Meta(MetaMessage::Text(bytes)) => Kind::Text(text(bytes)),
                TrackEventKind::Meta(MetaMessage::EndOfTrack) => break,
                _ => continue,
            };
            self.events.push(Event { tick, track, kind });
        }
        true
    }

    /// As format 1: a track for what concerns the whole song, then one for each channel.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut tracks = vec![(0, Vec::new()); 17];
        for Event { tick, kind, .. } in &self.events {
            let (track, kind) = match kind {
                &Kind::Channel(channel, message) => (
                    usize::from(channel) + 1,
                    TrackEventKind::Midi { channel: channel.into(), message },
                ),
                Kind::Tempo(tempo) => {
                    (0, TrackEventKind::Meta(MetaMessage::Tempo((*tempo).min(0xFF_FFFF).into())))
                }
                Kind::Metre(beats, unit) => {
                    (0, TrackEventKind::Meta(MetaMessage::TimeSignature(*beats, *unit, 24, 8)))
                }
                Kind::Marker(text) => {
                    (0, TrackEventKind::Meta(MetaMessage::Marker(text.as_bytes())))
                }
                Kind::Text(text) => (0, TrackEventKind::Meta(MetaMessage::Text(text.as_bytes()))),
            };
            let (last, events) = &mut tracks[track];
            events.push(TrackEvent {
                delta: ((tick - std::mem::replace(last, *tick)) as u32).into(),
                kind,
            });
        }
        let mut file = Smf::new(Header::new(
            Format::Parallel,
            Timing::Metrical((self.ticks_per_beat as u16).into()),
        ));
        for (_, (last, mut events)) in tracks
            .into_iter()
            .enumerate()
            .filter(|(track, (_, events))| *track == 0 || !events.is_empty())
        {
            events.push(TrackEvent {
                delta: ((self.end - last) as u32).into(),
                kind: TrackEventKind::Meta(MetaMessage::EndOfTrack),
            });
            file.tracks.push(events);
        }
        let mut bytes = Vec::new();
        file.write_std(&mut bytes).map_or(Vec::new(), |()| bytes)
    }
}
