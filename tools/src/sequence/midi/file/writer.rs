//! Writes Standard MIDI Files.

use super::song::{Kind, Song};
use midly::{Format, Header, MetaMessage, Smf, Timing, TrackEvent, TrackEventKind};

const CHANNELS: usize = 16;
/// The most microseconds a quarter note that a tempo event can hold.
const SLOWEST_TEMPO: u32 = 0xFF_FFFF;

#[derive(Clone, Default)]
struct Track<'a> {
    events: Vec<TrackEvent<'a>>,
    last_tick: u64,
}

impl<'a> Track<'a> {
    fn push(&mut self, tick: u64, kind: TrackEventKind<'a>) {
        let delta = (tick - self.last_tick) as u32;
        self.last_tick = tick;
        self.events.push(TrackEvent { delta: delta.into(), kind });
    }
}

impl Song {
    /// As format 1: a track for what concerns the whole song, then one for each channel in use.
    /// Ports and system exclusive messages are left out.
    pub fn to_bytes(&self) -> Vec<u8> {
        const CLOCKS_PER_CLICK: u8 = 24;
        const THIRTY_SECONDS_PER_BEAT: u8 = 8;
        let mut conductor = Track::default();
        let mut channels = vec![Track::default(); CHANNELS];
        for event in &self.events {
            let meta = match &event.kind {
                &Kind::Channel(channel, message) => {
                    let kind = TrackEventKind::Midi { channel: channel.into(), message };
                    channels[usize::from(channel)].push(event.tick, kind);
                    continue;
                }
                &Kind::Tempo(tempo) => MetaMessage::Tempo(tempo.min(SLOWEST_TEMPO).into()),
                &Kind::Metre { beats, unit_power } => MetaMessage::TimeSignature(
                    beats,
                    unit_power,
                    CLOCKS_PER_CLICK,
                    THIRTY_SECONDS_PER_BEAT,
                ),
                Kind::Marker(text) => MetaMessage::Marker(text.as_bytes()),
                Kind::Text(text) => MetaMessage::Text(text.as_bytes()),
                Kind::SystemExclusive(_) | Kind::Port(_) | Kind::Device(_) => continue,
            };
            conductor.push(event.tick, TrackEventKind::Meta(meta));
        }
        channels.retain(|track| !track.events.is_empty());

        let timing = Timing::Metrical((self.ticks_per_beat as u16).into());
        let mut file = Smf::new(Header::new(Format::Parallel, timing));
        for mut track in [conductor].into_iter().chain(channels) {
            track.push(self.end, TrackEventKind::Meta(MetaMessage::EndOfTrack));
            file.tracks.push(track.events);
        }
        let mut bytes = Vec::new();
        if file.write_std(&mut bytes).is_err() {
            bytes.clear();
        }
        bytes
    }
}
