//! Gives notes their instruments' second layers, where that takes a voice from no other note.

use super::keyboard::Note;
use super::part::Part;
use super::timed::Time;
use crate::bank::Bank;

/// Voices that layers leave to release tails and to drums that ring on.
const SPARE_VOICES: u8 = 4;

/// The notes whose second layer found no voice.
pub struct Refused {
    pub count: usize,
    pub first: Time,
}

/// Earlier notes are served first.
pub fn add(parts: &mut [Part], bank: &Bank, voices: u8, end: Time) -> Option<Refused> {
    if bank.second_layers.is_empty() {
        return None;
    }
    let mut notes: Vec<_> = parts.iter_mut().flat_map(|part| &mut part.notes).collect();
    notes.sort_by_key(|note| note.start);
    let mut held = held_at_each_step(&notes, end);
    let limit = i32::from(voices.saturating_sub(SPARE_VOICES));
    let mut refused = None;
    for note in notes {
        let Some(layer) = second_layer(bank, note) else { continue };
        let steps = note.steps();
        let during = &mut held[steps.start as usize..steps.end as usize];
        if during.iter().any(|&count| count >= limit) {
            refused.get_or_insert(Refused { count: 0, first: note.start }).count += 1;
            continue;
        }
        for count in during {
            *count += 1;
        }
        note.second_layer = Some(layer);
    }
    refused
}

fn second_layer(bank: &Bank, note: &Note) -> Option<u16> {
    let layer = *bank.second_layers.get(&note.program)?;
    bank.programs.get(&layer)?.plays(note.sounding_key, note.velocity).then_some(layer)
}

fn held_at_each_step(notes: &[&mut Note], end: Time) -> Vec<i32> {
    let mut held = vec![0; end.step as usize + 1];
    for note in notes {
        held[note.steps().start as usize] += 1;
        held[note.steps().end as usize] -= 1;
    }
    for step in 1..held.len() {
        held[step] += held[step - 1];
    }
    held
}
