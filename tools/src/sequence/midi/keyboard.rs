//! Finds each note's length, from the keys and the pedal of one channel.

use std::collections::{BTreeMap, VecDeque};

/// A note of a song.
#[derive(Clone, Copy, Debug, Default)]
pub struct Note {
    pub step: u32,
    /// In steps; 0 until it has ended.
    pub length: u32,
    pub channel: u8,
    pub program: u16,
    pub key: u8,
    /// After transposing.
    pub sounding_key: u8,
    pub velocity: u8,
}

/// The notes of one channel. Each is known by its place in the order of striking.
#[derive(Default)]
pub struct Keyboard {
    notes: Vec<Note>,
    /// For each key, its notes that are down, oldest first.
    down: BTreeMap<u8, VecDeque<usize>>,
    /// The notes that only the pedal holds.
    pedalled: Vec<usize>,
    is_pedal_down: bool,
}

impl Keyboard {
    /// Starts a note, and returns its place.
    pub fn note_on(&mut self, note: Note) -> usize {
        // Striking a key again ends its note under the pedal, as on a piano.
        if let Some(found) = self.pedalled.iter().position(|&held| self.notes[held].key == note.key)
        {
            let held = self.pedalled.swap_remove(found);
            self.end(held, note.step);
        }
        let place = self.notes.len();
        self.notes.push(note);
        self.down.entry(note.key).or_default().push_back(place);
        place
    }

    /// Lifts the oldest note of `key`.
    pub fn note_off(&mut self, step: u32, key: u8) {
        if let Some(place) = self.down.get_mut(&key).and_then(VecDeque::pop_front) {
            self.lift(place, step);
        }
    }

    pub fn all_notes_off(&mut self, step: u32) {
        for place in std::mem::take(&mut self.down).into_values().flatten() {
            self.lift(place, step);
        }
    }

    pub fn set_pedal(&mut self, step: u32, is_down: bool) {
        self.is_pedal_down = is_down;
        if !is_down {
            for place in std::mem::take(&mut self.pedalled) {
                self.end(place, step);
            }
        }
    }

    /// The step after the one at which the last note starts, or 0.
    pub fn earliest_end(&self) -> u32 {
        self.notes.last().map_or(0, |note| note.step + 1)
    }

    /// All the notes. Those that the file does not end last until `end`.
    pub fn finish(mut self, end: u32) -> Vec<Note> {
        self.all_notes_off(end);
        self.set_pedal(end, false);
        self.notes
    }

    fn lift(&mut self, place: usize, step: u32) {
        if self.is_pedal_down {
            self.pedalled.push(place);
        } else {
            self.end(place, step);
        }
    }

    fn end(&mut self, place: usize, step: u32) {
        let note = &mut self.notes[place];
        // To the driver, a length of 0 means no end.
        note.length = step.saturating_sub(note.step).max(1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn note(step: u32, key: u8) -> Note {
        Note { step, key, ..Note::default() }
    }

    fn lengths(keyboard: Keyboard) -> Vec<u32> {
        keyboard.finish(100).iter().map(|note| note.length).collect()
    }

    #[test]
    fn the_pedal_holds_a_note_until_its_key_is_struck_again() {
        let mut keyboard = Keyboard::default();
        keyboard.set_pedal(0, true);
        keyboard.note_on(note(0, 60));
        keyboard.note_off(5, 60);
        keyboard.note_on(note(20, 60));
        keyboard.note_off(25, 60);
        keyboard.set_pedal(50, false);
        assert_eq!(lengths(keyboard), [20, 30]);
    }

    #[test]
    fn no_note_is_empty_or_endless() {
        let mut keyboard = Keyboard::default();
        keyboard.note_on(note(10, 60));
        keyboard.note_off(10, 60);
        keyboard.note_on(note(30, 62));
        assert_eq!(lengths(keyboard), [1, 70]);
    }
}
