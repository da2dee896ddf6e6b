//! What one channel of one port plays.

use super::keyboard::Note;
use super::routing::Address;
use super::timed::{Time, Timed};
use crate::sequence::instruction::Instruction;
use septet::format::sequence::op;
use std::collections::BTreeMap;

/// Each way in which a song is not played as written, and when that first matters.
#[derive(Default)]
pub struct Omissions(BTreeMap<&'static str, Time>);

impl Omissions {
    pub fn add(&mut self, what: &'static str, time: Time) {
        let first = self.0.entry(what).or_insert(time);
        *first = time.min(*first);
    }

    pub fn iter(&self) -> impl Iterator<Item = (&'static str, Time)> {
        self.0.iter().map(|(&what, &time)| (what, time))
    }
}

/// A piece of a part.
#[derive(Clone, Copy)]
pub enum Entry {
    Command(Timed),
    /// The next of its notes.
    Note,
}

pub struct Part {
    pub address: Address,
    /// In the file's order.
    pub entries: Vec<Entry>,
    pub notes: Vec<Note>,
    /// In semitones; at least 0.
    pub highest_bend: f64,
    pub omissions: Omissions,
}

impl Part {
    /// Whether it has notes, or a command that reaches beyond its own track.
    pub fn can_be_noticed(&self) -> bool {
        self.entries.iter().any(|entry| match entry {
            Entry::Command(timed) => matches!(timed.command.code, op::MAIN_VOLUME | op::SET_VAR),
            Entry::Note => true,
        })
    }

    /// The commands of its track.
    pub fn commands(&self) -> Vec<Timed> {
        let mut commands = Vec::new();
        let mut notes = self.notes.as_slice();
        for run in
            self.entries.chunk_by(|left, right| matches!((left, right), (Entry::Note, Entry::Note)))
        {
            if let [Entry::Command(timed)] = run {
                commands.push(*timed);
                continue;
            }
            let (in_run, later) = notes.split_at(run.len());
            notes = later;
            for chord in in_run.chunk_by(|left, right| left.start == right.start) {
                push_chord(chord, &mut commands);
            }
        }
        commands
    }
}

/// The notes of a chord share a program, so their second layers need only one change of it.
fn push_chord(chord: &[Note], commands: &mut Vec<Timed>) {
    let command = |note: &Note| Timed {
        time: note.start,
        command: Instruction::with_first(note.key, note.velocity, note.length as i32),
    };
    commands.extend(chord.iter().map(command));
    if let Some(layer) = chord.iter().find_map(|note| note.second_layer) {
        let Note { start, program, .. } = chord[0];
        commands.push(Timed::new(start, op::PROGRAM, layer.into()));
        commands.extend(chord.iter().filter(|note| note.second_layer.is_some()).map(command));
        commands.push(Timed::new(start, op::PROGRAM, program.into()));
    }
}
