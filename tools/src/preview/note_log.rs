//! Listens to the engine, and notes what becomes of each note and of the sound as a whole.

use super::mixer_log::MixerLog;
use super::rendering::{Ending, NoteSpan};
use septet::engine::{Engine, Listener, NoteOrigin, Slot, SoftwareVoice};
use septet::format::bank::Tone;
use septet::{Channel, EventKind, Fault, Ticks};
use std::cell::{Cell, RefCell};

/// Later notes are played but not logged, so that no sequence can use up the host's memory.
const MOST_NOTES: usize = 1 << 20;

#[derive(Default)]
pub struct NoteLog {
    now: Ticks,
    finished_at: Cell<Option<Ticks>>,
    notes: RefCell<Vec<NoteSpan>>,
    /// The place in `notes` of each channel's note.
    sounding: [Cell<Option<usize>>; 16],
    faults: RefCell<Vec<(Ticks, Fault)>>,
    mixer: RefCell<MixerLog>,
}

impl NoteLog {
    /// The tick that is being played.
    pub fn now(&self) -> Ticks {
        self.now
    }

    pub fn finished_at(&self) -> Option<Ticks> {
        self.finished_at.get()
    }

    /// Moves on to the next tick, and lengthens the notes that still sound to reach it.
    pub fn end_tick(&mut self, engine: &Engine) {
        self.now = Ticks(self.now.0 + 1);
        for (channel, sounding) in self.sounding.iter().enumerate() {
            if engine.amplitude(Channel::new(channel)).is_none() {
                sounding.set(None);
            }
            if let Some(place) = sounding.get() {
                self.notes.get_mut()[place].end = self.now;
            }
        }
        self.mixer.get_mut().end_tick(engine, self.now, self.notes.get_mut());
    }

    /// Whether `channel` plays the software voices, and no note of its own.
    pub fn is_mixers(&self, channel: Channel) -> bool {
        self.mixer.borrow().holds(channel)
    }

    pub fn take_mixer_log(&mut self) -> MixerLog {
        self.mixer.take()
    }

    pub fn take_notes(&mut self) -> Vec<NoteSpan> {
        self.notes.take()
    }

    /// The first time that each fault came.
    pub fn take_faults(&mut self) -> Vec<(Ticks, Fault)> {
        self.faults.take()
    }

    /// Returns the note's place, if there was room.
    fn add(&self, origin: NoteOrigin, channel: Option<Channel>, ending: Ending) -> Option<usize> {
        let mut notes = self.notes.borrow_mut();
        if notes.len() >= MOST_NOTES {
            return None;
        }
        notes.push(NoteSpan { origin, channel, start: self.now, end: self.now, ending });
        Some(notes.len() - 1)
    }

    /// Losing a voice in the release counts as a natural end.
    fn cut(&self, note: Option<usize>, was_held: bool) {
        if was_held && let Some(place) = note {
            self.notes.borrow_mut()[place].ending = Ending::Stolen;
        }
    }

    fn add_fault(&self, fault: Fault) {
        let mut faults = self.faults.borrow_mut();
        if faults.iter().all(|&(_, known)| known != fault) {
            faults.push((self.now, fault));
        }
    }
}

impl Listener for NoteLog {
    fn event(&self, _: Slot, kind: EventKind) {
        match kind {
            EventKind::Finished => self.finished_at.set(Some(self.now)),
            EventKind::Error(fault) => self.add_fault(fault),
            EventKind::Looped | EventKind::Beat(_) | EventKind::Cue(_) => {}
        }
    }

    fn note_started(&self, note: NoteOrigin, channel: Channel, _: &Tone) {
        let place = self.add(note, Some(channel), Ending::Natural);
        self.sounding[channel.index()].set(place);
    }

    fn note_stolen(&self, _: NoteOrigin, channel: Channel, was_held: bool) {
        self.cut(self.sounding[channel.index()].get(), was_held);
    }

    fn note_dropped(&self, note: NoteOrigin) {
        self.add(note, None, Ending::Dropped);
    }

    fn note_unfiltered(&self, channel: Channel) {
        if let Some(place) = self.sounding[channel.index()].get() {
            self.mixer.borrow_mut().start_unfiltered(place, self.now);
        }
    }

    fn software_note_started(&self, note: NoteOrigin, voice: SoftwareVoice, has_filter: bool) {
        let place = self.add(note, None, Ending::Natural);
        self.mixer.borrow_mut().start(place, voice, has_filter);
    }

    fn software_note_stolen(&self, voice: SoftwareVoice, was_held: bool) {
        self.cut(self.mixer.borrow().note_on(voice), was_held);
    }

    fn note_moved(&self, voice: SoftwareVoice, channel: Channel) {
        let note = self.mixer.borrow().note_on(voice);
        self.mixer.borrow_mut().move_to_channel(voice, self.now);
        self.sounding[channel.index()].set(note);
        if let Some(place) = note {
            self.notes.borrow_mut()[place].channel = Some(channel);
        }
    }

    fn note_displaced(&self, channel: Channel, was_held: bool) {
        self.cut(self.sounding[channel.index()].take(), was_held);
    }

    fn mixer_took(&self, channel: Channel) {
        self.sounding[channel.index()].set(None);
        self.mixer.borrow_mut().take_channel(channel, self.now);
    }
}
