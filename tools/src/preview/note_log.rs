//! Listens to the engine, and notes what becomes of each note and of the sound as a whole.

use super::rendering::{Ending, NoteSpan};
use septet::engine::{Engine, Listener, NoteOrigin, Slot};
use septet::format::bank::Tone;
use septet::{Channel, EventKind, Fault, Ticks};
use std::cell::{Cell, RefCell};

/// Later notes are played but not logged, so that no sequence can use up the host's memory.
const MOST_NOTES: usize = 1 << 20;

#[derive(Default)]
pub struct NoteLog {
    now: Ticks,
    loops: Cell<u32>,
    finished_at: Cell<Option<Ticks>>,
    notes: RefCell<Vec<NoteSpan>>,
    /// The place in `notes` of each channel's note.
    sounding: [Cell<Option<usize>>; 16],
    faults: RefCell<Vec<(Ticks, Fault)>>,
}

impl NoteLog {
    /// The tick that is being played.
    pub fn now(&self) -> Ticks {
        self.now
    }

    /// How often the whole sequence has gone back.
    pub fn loops(&self) -> u32 {
        self.loops.get()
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
            EventKind::Looped => self.loops.set(self.loops.get() + 1),
            EventKind::Error(fault) => self.add_fault(fault),
            EventKind::Beat(_) | EventKind::Cue(_) => {}
        }
    }

    fn note_started(&self, note: NoteOrigin, channel: Channel, _: &Tone) {
        let place = self.add(note, Some(channel), Ending::Natural);
        self.sounding[channel.index()].set(place);
    }

    fn note_stolen(&self, _: NoteOrigin, channel: Channel, was_held: bool) {
        if was_held && let Some(place) = self.sounding[channel.index()].get() {
            self.notes.borrow_mut()[place].ending = Ending::Stolen;
        }
    }

    fn note_dropped(&self, note: NoteOrigin) {
        self.add(note, None, Ending::Dropped);
    }
}
