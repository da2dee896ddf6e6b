//! Chooses what gives way when more notes sound than there are voices, or tracks.
//!
//! The driver could steal voices by itself, but it does not know the future. Here the note that has
//! least energy still to come is the one to go.

use super::note::Note;
use std::ops::Range;

/// What a limit on voices cost.
#[derive(Clone, Copy, Debug, Default)]
pub struct Loss {
    /// Notes that were cut short or left out.
    pub notes: usize,
    pub first_frame: usize,
    /// Their share of the song's energy.
    pub energy_share: f64,
}

/// The most notes that sound at once. They must be in the order in which they start.
pub fn most_at_once(notes: &[Note]) -> usize {
    let mut ends: Vec<usize> = Vec::new();
    let mut most = 0;
    for note in notes {
        ends.retain(|&end| end > note.first_frame);
        ends.push(note.frames().end);
        most = most.max(ends.len());
    }
    most
}

/// Cuts notes short until at most `voices` sound at once, and sums up the loss within `counted`.
pub fn limit(notes: &mut Vec<Note>, voices: usize, counted: Range<usize>) -> Loss {
    let mut loss = Loss::default();
    let mut sounding: Vec<(usize, Vec<f64>)> = Vec::new();
    let mut all_energy = 0.0;
    let mut lost_energy = 0.0;
    for index in 0..notes.len() {
        let frame = notes[index].first_frame;
        let energies = notes[index].energies_to_come();
        if counted.contains(&frame) {
            all_energy += energies[0];
        }
        sounding.retain(|(other, _)| notes[*other].frames().contains(&frame));
        sounding.push((index, energies));
        if sounding.len() <= voices {
            continue;
        }
        let to_come =
            |(note, energies): &(usize, Vec<f64>)| energies[frame - notes[*note].first_frame];
        let place = least(sounding.iter().map(to_come));
        if counted.contains(&frame) {
            lost_energy += to_come(&sounding[place]);
            loss.first_frame = if loss.notes == 0 { frame } else { loss.first_frame };
            loss.notes += 1;
        }
        let victim = &mut notes[sounding.remove(place).0];
        victim.moments.truncate(frame - victim.first_frame);
        victim.runs_out = false;
    }
    notes.retain(|note| !note.moments.is_empty());
    loss.energy_share = if lost_energy > 0.0 { lost_energy / all_energy } else { 0.0 };
    loss
}

/// Takes out whole notes, those of least `cost` first, until at most `tracks` sound at once.
pub fn take_overflow(
    notes: &mut Vec<Note>,
    tracks: usize,
    cost: impl Fn(&Note) -> f64,
) -> Vec<Note> {
    let mut costs = vec![None; notes.len()];
    let mut is_taken = vec![false; notes.len()];
    let mut sounding: Vec<usize> = Vec::new();
    for (index, note) in notes.iter().enumerate() {
        sounding.retain(|&other| notes[other].frames().contains(&note.first_frame));
        sounding.push(index);
        if sounding.len() > tracks {
            let cost_of = |&other: &usize| *costs[other].get_or_insert_with(|| cost(&notes[other]));
            let place = least(sounding.iter().map(cost_of));
            is_taken[sounding.remove(place)] = true;
        }
    }
    let mut verdicts = is_taken.into_iter();
    notes.extract_if(.., |_| verdicts.next() == Some(true)).collect()
}

/// The place of the smallest value.
fn least(values: impl Iterator<Item = f64>) -> usize {
    values.enumerate().min_by(|(_, a), (_, b)| a.total_cmp(b)).map_or(0, |(place, _)| place)
}
