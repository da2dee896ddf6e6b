//! Gives parts their tracks, and adds the commands that no part has.

use super::layout::tracks_in_use;
use super::markers::{Insertion, Tracks};
use super::part::Part;
use super::timed::Timed;
use crate::sequence::instruction::is_note;
use septet::format::sequence::TRACKS;
use std::cmp::Reverse;

/// Takes out the parts with the fewest notes until the rest fit, and returns them.
pub fn take_excess(parts: &mut Vec<Part>) -> Vec<Part> {
    parts.sort_by_key(|part| (Reverse(part.notes.len()), part.address));
    let mut excess = parts.split_off(parts.len().min(TRACKS));
    parts.sort_by_key(|part| part.address);
    excess.sort_by_key(|part| part.address);
    excess
}

/// The commands of each track. A part gets the track of its channel's number unless an earlier
/// port has it, and then the lowest that is free.
pub fn assign(parts: &[Part]) -> Vec<Vec<Timed>> {
    let mut tracks = vec![Vec::new(); TRACKS];
    let mut displaced = Vec::new();
    for part in parts {
        let track = &mut tracks[usize::from(part.address.channel)];
        if track.is_empty() {
            *track = part.commands();
        } else {
            displaced.push(part);
        }
    }
    for (track, part) in tracks.iter_mut().filter(|track| track.is_empty()).zip(displaced) {
        *track = part.commands();
    }
    tracks
}

/// For each track, those of `insertions` that are for it.
pub fn deal(tracks: &[Vec<Timed>], insertions: &[Insertion]) -> Vec<Vec<Timed>> {
    let mut dealt = vec![Vec::new(); TRACKS];
    let with_parts = tracks_in_use(tracks);
    for insertion in insertions {
        for (number, track) in dealt.iter_mut().enumerate() {
            let is_for_it = match insertion.tracks {
                Tracks::One(wanted) => wanted == number,
                Tracks::All => with_parts.contains(&number) || !track.is_empty(),
            };
            if is_for_it {
                track.push(insertion.timed);
            }
        }
    }
    dealt
}

/// Puts each of `added` after the controllers that open its tick, and before the tick's first note.
pub fn merge(track: Vec<Timed>, mut added: Vec<Timed>) -> Vec<Timed> {
    added.sort_by_key(|timed| (timed.time, is_note(timed.command.code)));
    let mut added = added.into_iter().peekable();
    let mut merged = Vec::new();
    for own in track {
        let goes_first = |timed: &Timed| {
            let is_read = is_note(own.command.code) && !is_note(timed.command.code);
            timed.time < own.time || (timed.time == own.time && is_read)
        };
        while let Some(timed) = added.next_if(goes_first) {
            merged.push(timed);
        }
        merged.push(own);
    }
    merged.extend(added);
    merged
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sequence::midi::timed::Time;
    use septet::format::sequence::op;

    #[test]
    fn an_added_command_goes_between_its_ticks_controllers_and_notes() {
        let at = |tick, code| Timed::new(Time { step: 0, tick }, code, 0);
        let track = vec![at(1, op::PAN), at(1, 60), at(2, op::VOLUME)];
        let wanted =
            [at(0, op::MUTE), at(1, op::PAN), at(1, op::TIE), at(1, 60), at(2, op::VOLUME)];
        assert_eq!(merge(track, vec![at(1, op::TIE), at(0, op::MUTE)]), wanted);
    }
}
