//! Finds each note's length, from the keys and the pedals of one channel.

use super::timed::Time;
use std::collections::{BTreeMap, BTreeSet, VecDeque};

/// A note of a song.
#[derive(Clone, Copy, Debug, Default)]
pub struct Note {
    pub start: Time,
    /// In steps; 0 until it has ended.
    pub length: u32,
    pub program: u16,
    pub key: u8,
    /// After transposing.
    pub sounding_key: u8,
    pub velocity: u8,
    /// A program that plays it too.
    pub second_layer: Option<u16>,
}

impl Note {
    pub fn steps(&self) -> std::ops::Range<u32> {
        self.start.step..self.start.step + self.length
    }
}

/// What a note-on does to an earlier note whose key is still down.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Restrike {
    /// Both sound, and each note-off ends the oldest.
    Overlaps,
    /// It ends, and the next note-off is for the new note.
    Replaces,
    /// The same, but a note-off in the very tick of the note-on is the old note's, written late.
    Succeeds,
}

/// The notes of one channel. Each is known by its place in the order of striking.
#[derive(Default)]
pub struct Keyboard {
    notes: Vec<Note>,
    /// For each key, its notes that are down, oldest first.
    down: BTreeMap<u8, VecDeque<usize>>,
    /// For each key, its notes that only a pedal holds.
    pedalled: BTreeMap<u8, Vec<usize>>,
    is_sustain_down: bool,
    /// While that pedal is down, the notes that were down before it.
    sostenuto: Option<BTreeSet<usize>>,
    /// For a key, the tick in which it owes a note-off to a note that has been succeeded.
    late_note_offs: BTreeMap<u8, u64>,
}

impl Keyboard {
    pub fn note_on(&mut self, note: Note, restrike: Restrike) {
        // Striking a key again ends its note under the pedal, as on a piano.
        let mut ended = self.pedalled.remove(&note.key).unwrap_or_default();
        let down = self.down.entry(note.key).or_default();
        if restrike == Restrike::Succeeds && !down.is_empty() {
            self.late_note_offs.insert(note.key, note.start.tick);
        }
        if restrike != Restrike::Overlaps {
            ended.extend(down.drain(..));
        }
        down.push_back(self.notes.len());
        self.notes.push(note);
        for place in ended {
            self.end(place, note.start.step);
        }
    }

    pub fn note_off(&mut self, time: Time, key: u8) {
        if self.late_note_offs.remove(&key) == Some(time.tick) {
            return;
        }
        if let Some(place) = self.down.get_mut(&key).and_then(VecDeque::pop_front) {
            self.lift(place, time.step);
        }
    }

    /// Lifts every key. The pedals go on holding their notes.
    pub fn all_notes_off(&mut self, step: u32) {
        for place in std::mem::take(&mut self.down).into_values().flatten() {
            self.lift(place, step);
        }
    }

    /// Ends every note, whatever holds it.
    pub fn all_sound_off(&mut self, step: u32) {
        self.all_notes_off(step);
        for place in std::mem::take(&mut self.pedalled).into_values().flatten() {
            self.end(place, step);
        }
    }

    pub fn set_sustain(&mut self, step: u32, is_down: bool) {
        let was_down = std::mem::replace(&mut self.is_sustain_down, is_down);
        if was_down && !is_down {
            self.lift_pedalled(step);
        }
    }

    pub fn set_sostenuto(&mut self, step: u32, is_down: bool) {
        if is_down && self.sostenuto.is_none() {
            self.sostenuto = Some(self.down.values().flatten().copied().collect());
        } else if !is_down && self.sostenuto.is_some() {
            self.sostenuto = None;
            self.lift_pedalled(step);
        }
    }

    pub fn has_played(&self) -> bool {
        !self.notes.is_empty()
    }

    /// All the notes. Those that the file does not end last until `end`.
    pub fn finish(mut self, end: u32) -> Vec<Note> {
        self.all_sound_off(end);
        self.notes
    }

    /// Ends the notes that no pedal holds any more.
    fn lift_pedalled(&mut self, step: u32) {
        for place in std::mem::take(&mut self.pedalled).into_values().flatten() {
            self.lift(place, step);
        }
    }

    fn lift(&mut self, place: usize, step: u32) {
        let is_caught = self.sostenuto.as_ref().is_some_and(|caught| caught.contains(&place));
        if self.is_sustain_down || is_caught {
            self.pedalled.entry(self.notes[place].key).or_default().push(place);
        } else {
            self.end(place, step);
        }
    }

    fn end(&mut self, place: usize, step: u32) {
        let note = &mut self.notes[place];
        // To the driver, a length of 0 means no end.
        note.length = step.saturating_sub(note.start.step).max(1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn note(step: u32, key: u8) -> Note {
        Note { start: Time::at(step), key, ..Note::default() }
    }

    fn lengths(keyboard: Keyboard) -> Vec<u32> {
        keyboard.finish(100).iter().map(|note| note.length).collect()
    }

    #[test]
    fn the_pedal_holds_a_note_until_its_key_is_struck_again() {
        let mut keyboard = Keyboard::default();
        keyboard.set_sustain(0, true);
        keyboard.note_on(note(0, 60), Restrike::Overlaps);
        keyboard.note_off(Time::at(5), 60);
        keyboard.note_on(note(20, 60), Restrike::Overlaps);
        keyboard.note_off(Time::at(25), 60);
        keyboard.set_sustain(50, false);
        assert_eq!(lengths(keyboard), [20, 30]);
    }

    #[test]
    fn the_middle_pedal_holds_only_the_notes_that_were_down() {
        let mut keyboard = Keyboard::default();
        keyboard.note_on(note(0, 60), Restrike::Replaces);
        keyboard.set_sostenuto(1, true);
        keyboard.note_on(note(10, 62), Restrike::Replaces);
        keyboard.all_notes_off(20);
        keyboard.set_sostenuto(50, false);
        assert_eq!(lengths(keyboard), [50, 10]);
    }

    #[test]
    fn each_kind_of_restrike_pairs_the_note_offs_in_its_own_way() {
        let play = |restrike| {
            let mut keyboard = Keyboard::default();
            keyboard.note_on(note(0, 60), restrike);
            keyboard.note_on(note(10, 60), restrike);
            keyboard.note_off(Time::at(10), 60);
            keyboard.note_on(note(20, 60), restrike);
            keyboard.note_off(Time::at(25), 60);
            keyboard.note_off(Time::at(40), 60);
            lengths(keyboard)
        };
        assert_eq!(play(Restrike::Overlaps), [10, 15, 20]);
        assert_eq!(play(Restrike::Replaces), [10, 1, 5]);
        assert_eq!(play(Restrike::Succeeds), [10, 10, 5]);
    }

    #[test]
    fn no_note_is_empty_or_endless() {
        let mut keyboard = Keyboard::default();
        keyboard.note_on(note(10, 60), Restrike::Overlaps);
        keyboard.note_off(Time::at(10), 60);
        keyboard.note_on(note(30, 62), Restrike::Overlaps);
        assert_eq!(lengths(keyboard), [1, 70]);
    }
}
