//! Gives each note a track.
//!
//! Two habits make the result repeat, so that it can be shared and looped: a channel keeps to the
//! same few tracks, and in each later pass a note goes where its twin in the pass before went.

use super::note::Note;
use septet::format::sequence::TRACKS;
use std::collections::HashMap;
use std::ops::Range;

/// What a note and its twin in another pass have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct TwinKey {
    channel: usize,
    side: usize,
    frames_before_end: usize,
}

#[derive(Clone, Default)]
struct TrackState {
    /// The channel that first used it.
    owner: Option<usize>,
    free_from: usize,
    /// The frames at which twins will want it in this pass, latest first.
    bookings: Vec<usize>,
}

impl TrackState {
    fn is_wanted_before(&self, frame: usize) -> bool {
        self.bookings.last().is_some_and(|&booked| booked < frame)
    }
}

/// For each note that starts within `passes`, a track below `tracks`. No more may sound at once.
pub fn allocate(notes: &[Note], passes: &[Range<usize>], tracks: usize) -> Vec<usize> {
    let mut states = vec![TrackState::default(); tracks];
    let mut allocation = Vec::new();
    let mut twins: HashMap<TwinKey, usize> = HashMap::new();
    for pass in passes {
        let onward = &notes[allocation.len()..];
        let notes = &onward[..onward.partition_point(|note| note.first_frame < pass.end)];
        let key = |note: &Note| TwinKey {
            channel: note.channel,
            side: note.wave.side,
            frames_before_end: pass.end - note.first_frame,
        };
        let wishes: Vec<_> = notes.iter().map(|note| twins.get(&key(note)).copied()).collect();
        for (note, wish) in notes.iter().zip(&wishes).rev() {
            if let Some(track) = *wish {
                states[track].bookings.push(note.first_frame);
            }
        }
        twins.clear();
        for (note, wish) in notes.iter().zip(wishes) {
            if let Some(track) = wish {
                states[track].bookings.pop();
            }
            let is_free = |&track: &usize| states[track].free_from <= note.first_frame;
            let track = wish.filter(is_free).unwrap_or_else(|| choose(&states, note));
            states[track].owner.get_or_insert(note.channel);
            states[track].free_from = note.frames().end;
            twins.insert(key(note), track);
            allocation.push(track);
        }
    }
    allocation
}

/// A free track: the channel's own, else a new one, else the one that has been idle longest.
fn choose(states: &[TrackState], note: &Note) -> usize {
    let rank = |&track: &usize| {
        let state = &states[track];
        let is_busy = state.free_from > note.first_frame;
        let is_borrowed = state.owner.is_some_and(|owner| owner != note.channel);
        // The last track is the conductor's, which repeats best with no notes in it.
        let is_last_resort = track + 1 == TRACKS;
        let claim = if is_borrowed { 2 + state.free_from } else { state.owner.is_none().into() };
        (is_busy, state.is_wanted_before(note.frames().end), is_last_resort, claim)
    };
    (0..states.len()).min_by_key(rank).unwrap_or(0)
}
