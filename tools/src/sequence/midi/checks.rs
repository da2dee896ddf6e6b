//! Warns of notes that will not be heard as written.

use super::clock::Clock;
use super::keyboard::Note;
use crate::bank::Bank;
use crate::base::problem::Problem;
use crate::text::key_name;
use std::collections::BTreeSet;

const CHANNELS: i32 = 16;

/// Names the first note of each program, and of each key, that `bank` lacks.
pub fn silent_notes(notes: &[Note], bank: &Bank, clock: &Clock) -> Vec<Problem> {
    let mut in_order: Vec<_> = notes.iter().collect();
    in_order.sort_by_key(|note| note.step);
    let mut told = BTreeSet::new();
    let mut problems = Vec::new();
    for note in in_order {
        let key = note.sounding_key;
        let lack = match bank.programs.get(&note.program) {
            Some(program) if program.plays(key, note.velocity) => continue,
            Some(_) => {
                format!("program {}, which lacks key {key} ({})", note.program, key_name(key))
            }
            None => format!("program {}, which the bank lacks", note.program),
        };
        if told.insert(lack.clone()) {
            let place = clock.bar_and_beat(note.step);
            let channel = note.channel + 1;
            problems.push(
                format!("{place}: MIDI channel {channel} plays {lack}, so it is silent").into(),
            );
        }
    }
    problems
}

/// A note's start or end. At one step, the ends sort first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Edge {
    step: u32,
    change: i32,
}

/// Names the places where more notes are held than the console has channels.
pub fn crowding(notes: &[Note], clock: &Clock) -> Option<Problem> {
    const PLACES_SHOWN: usize = 4;
    let mut edges = Vec::new();
    for note in notes {
        edges.push(Edge { step: note.step, change: 1 });
        edges.push(Edge { step: note.step + note.length, change: -1 });
    }
    edges.sort_unstable();

    let mut held = 0;
    let mut most_held = 0;
    let mut crowded_steps = BTreeSet::new();
    for edge in edges {
        if held == CHANNELS && edge.change > 0 {
            crowded_steps.insert(edge.step);
        }
        held += edge.change;
        most_held = most_held.max(held);
    }
    if crowded_steps.is_empty() {
        return None;
    }

    let shown = crowded_steps.iter().take(PLACES_SHOWN).map(|&step| clock.bar_and_beat(step));
    let mut places = shown.collect::<Vec<_>>().join("; ");
    if crowded_steps.len() > PLACES_SHOWN {
        places += &format!(" and {} more places", crowded_steps.len() - PLACES_SHOWN);
    }
    let message = format!(
        "{places}: the song needs more than {CHANNELS} channels, {most_held} at most, so notes are cut"
    );
    let help = "thin it out there; `septet render --plot` shows which notes give way";
    Some(Problem::new(message).help(help))
}
