//! Warns of notes that will not be heard as written.

use super::clock::Clock;
use super::part::{Omissions, Part};
use super::routing::Address;
use crate::bank::Bank;
use crate::base::problem::Problem;
use crate::text::key_name;
use septet::format::sequence::TRACKS;
use std::collections::BTreeSet;

/// Names the first note of each program, and of each key, that `bank` lacks.
pub fn silent_notes(parts: &[Part], bank: &Bank, clock: &Clock) -> Vec<Problem> {
    let mut in_order = Vec::new();
    for part in parts {
        in_order.extend(part.notes.iter().map(|note| (part.address, note)));
    }
    in_order.sort_by_key(|(_, note)| note.start.step);
    let mut told = BTreeSet::new();
    let mut problems = Vec::new();
    for (address, note) in in_order {
        let key = note.sounding_key;
        let lack = match bank.programs.get(&note.program) {
            Some(program) if program.plays(key, note.velocity) => continue,
            Some(_) => {
                format!("program {}, which lacks key {key} ({})", note.program, key_name(key))
            }
            None => format!("program {}, which the bank lacks", note.program),
        };
        if told.insert(lack.clone()) {
            let place = clock.bar_and_beat(note.start.step);
            problems.push(format!("{place}: {address} plays {lack}, so it is silent").into());
        }
    }
    problems
}

/// Names the parts that got no track.
pub fn parts_left_out(parts: &[Part]) -> Option<Problem> {
    if parts.is_empty() {
        return None;
    }
    let name = |part: &Part| {
        let Address { port, channel } = part.address;
        format!("channel {} of port {}", channel + 1, u16::from(port) + 1)
    };
    let names = parts.iter().map(name).collect::<Vec<_>>().join(", ");
    let count = TRACKS + parts.len();
    let message = format!(
        "has {count} parts and a sequence has {TRACKS} tracks, so those with the fewest notes are left out: {names}"
    );
    Some(Problem::new(message).help("move parts that never play together onto one channel"))
}

/// Lists what is not played as written, each with its first place.
pub fn omissions(omissions: &Omissions, clock: &Clock) -> Option<Problem> {
    let mut lines = String::new();
    for (what, time) in omissions.iter() {
        lines += &format!("\n- {what} (first at {})", clock.bar_and_beat(time.step));
    }
    (!lines.is_empty()).then(|| format!("what is not played as written:{lines}").into())
}

/// A note's start or end. At one step, the ends sort first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Edge {
    step: u32,
    change: i32,
}

/// Names the places where more notes are held than there are `voices`.
pub fn crowding(parts: &[Part], voices: u8, clock: &Clock) -> Option<Problem> {
    const PLACES_SHOWN: usize = 4;
    let mut edges = Vec::new();
    for note in parts.iter().flat_map(|part| &part.notes) {
        edges.push(Edge { step: note.steps().start, change: 1 });
        edges.push(Edge { step: note.steps().end, change: -1 });
    }
    edges.sort_unstable();

    let mut held = 0;
    let mut most_held = 0;
    let mut crowded_steps = BTreeSet::new();
    for edge in edges {
        if held == i32::from(voices) && edge.change > 0 {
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
        "{places}: the song needs more than {voices} channels, {most_held} at most, so notes are cut"
    );
    let help = "thin it out there; `septet render --plot` shows which notes give way";
    Some(Problem::new(message).help(help))
}
