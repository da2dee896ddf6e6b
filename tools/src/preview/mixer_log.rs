//! Notes which notes the software mixer plays, and which channels it holds.

use super::rendering::{MixedNote, MixerSpan, NoteSpan};
use septet::engine::{Engine, SoftwareVoice};
use septet::{Channel, Ticks};

#[derive(Default)]
pub struct MixerLog {
    pub mixed_notes: Vec<MixedNote>,
    pub spans: Vec<MixerSpan>,
    /// The place in `mixed_notes` of each software voice's note.
    sounding: [Option<usize>; SoftwareVoice::COUNT],
    /// The place in `spans` for each channel that the mixer holds.
    held: [Option<usize>; 16],
}

impl MixerLog {
    /// `note` is its place among all the notes, if it was logged.
    pub fn start(&mut self, note: Option<usize>, voice: SoftwareVoice, has_filter: bool) {
        self.sounding[voice.index()] = note.map(|_| self.mixed_notes.len());
        if let Some(note) = note {
            let voice = Some(voice);
            self.mixed_notes.push(MixedNote { note, voice, has_filter, on_channel_from: None });
        }
    }

    /// For a note that got a channel from the start, though it has a filter.
    pub fn start_unfiltered(&mut self, note: usize, now: Ticks) {
        let on_channel_from = Some(now);
        self.mixed_notes.push(MixedNote { note, voice: None, has_filter: true, on_channel_from });
    }

    /// The place among all the notes of the one that `voice` plays.
    pub fn note_on(&self, voice: SoftwareVoice) -> Option<usize> {
        Some(self.mixed_notes[self.sounding[voice.index()]?].note)
    }

    pub fn move_to_channel(&mut self, voice: SoftwareVoice, now: Ticks) {
        if let Some(place) = self.sounding[voice.index()].take() {
            self.mixed_notes[place].on_channel_from = Some(now);
        }
    }

    pub fn take_channel(&mut self, channel: Channel, now: Ticks) {
        self.held[channel.index()] = Some(self.spans.len());
        self.spans.push(MixerSpan { channel, start: now, end: now });
    }

    pub fn holds(&self, channel: Channel) -> bool {
        self.held[channel.index()].is_some()
    }

    /// Lengthens what still sounds to reach `now`.
    pub fn end_tick(&mut self, engine: &Engine, now: Ticks, notes: &mut [NoteSpan]) {
        for (channel, held) in self.held.iter_mut().enumerate() {
            if engine.amplitude(Channel::new(channel)).is_none() {
                *held = None;
            }
            if let Some(place) = *held {
                self.spans[place].end = now;
            }
        }
        for voice in (0..SoftwareVoice::COUNT).map(SoftwareVoice::new) {
            if let Some(place) = self.note_on(voice) {
                notes[place].channel = self.spans.last().map(|span| span.channel);
                if engine.software_amplitude(voice).is_some() {
                    notes[place].end = now;
                } else {
                    self.sounding[voice.index()] = None;
                }
            }
        }
    }
}
