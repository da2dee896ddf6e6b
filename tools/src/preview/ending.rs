//! Finds whether a sequence ends or loops, by running it in silence and watching its tracks.
//!
//! A jump backwards proves nothing: it may be counted, or lead to a part that is stored earlier.
//! A sequence loops when its whole state comes back, which is where each track is, how long it
//! still rests, and the variables. It has looped twice when each track has gone a second time
//! through the last of its places that was new.

use super::loaded::LoadedSound;
use super::options::Options;
use super::recorder::Recorder;
use septet::engine::{Engine, Joined, Listener, Slot, TrackFlow};
use septet::format::sequence::TRACKS;
use septet::{EventKind, Ticks};
use std::cell::Cell;
use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

/// When a song that neither ends nor loops is faded out.
pub const PATIENCE: Ticks = Ticks::from_millis(20 * 60_000);
/// How long nothing new must happen. A track may be waiting for a note to end, or for chance.
const CONFIRMATION: Ticks = Ticks::from_millis(30_000);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Course {
    Ends,
    LoopsTwiceBy(Ticks),
    /// It does neither within [`PATIENCE`].
    Unknown,
}

#[derive(Default)]
struct SequenceListener {
    variables: [Cell<i16>; 32],
    step: Cell<u32>,
    loops: Cell<u32>,
    has_finished: Cell<bool>,
}

impl Listener for SequenceListener {
    fn event(&self, _: Slot, kind: EventKind) {
        match kind {
            EventKind::Finished => self.has_finished.set(true),
            EventKind::Looped => self.loops.set(self.loops.get() + 1),
            _ => {}
        }
    }

    fn position(&self, _: Slot, step: u32) {
        self.step.set(step);
    }

    fn variable(&self, _: Slot, number: usize, value: i16) {
        self.variables[number % self.variables.len()].set(value);
    }
}

/// States are kept as hashes, so that a long search stays small.
fn hash_of(state: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    state.hash(&mut hasher);
    hasher.finish()
}

/// The places where one track has rested.
#[derive(Clone, Default)]
struct Places {
    seen: HashSet<u64>,
    newest: Option<u64>,
    /// It is at the newest place, and not for the first time.
    is_back: bool,
    /// When it went on from there, or ended.
    looped_twice_at: Option<Ticks>,
}

impl Places {
    fn arrive(&mut self, place: u64, has_ended: bool, now: Ticks) {
        if self.seen.insert(place) {
            self.newest = Some(place);
            self.is_back = false;
            self.looped_twice_at = has_ended.then_some(now);
        } else if self.is_back {
            self.looped_twice_at.get_or_insert(now);
        } else {
            self.is_back = self.newest == Some(place);
        }
    }
}

/// When the last of the tracks that have run had looped twice, if all have.
fn all_looped_twice(tracks: &[Places]) -> Option<Ticks> {
    let mut tracks = tracks.iter().filter(|places| places.newest.is_some());
    tracks.try_fold(Ticks(0), |latest, places| Some(latest.max(places.looped_twice_at?)))
}

#[derive(Default)]
struct History {
    /// Each track at the last tick, with the step at which it wakes in place of its rest.
    flows: [Option<TrackFlow>; TRACKS],
    states: HashSet<u64>,
    last_new_state: Ticks,
    /// A place counts as new with new variables, so that a loop that they count is not a repeat.
    with_variables: [Places; TRACKS],
    /// For a sequence whose variables never repeat, such as one that counts its passes.
    without_variables: [Places; TRACKS],
}

impl History {
    /// Takes in a tick, and says whether the sequence is now known to loop.
    fn record(
        &mut self,
        flows: [Option<TrackFlow>; TRACKS],
        listener: &SequenceListener,
        now: Ticks,
    ) -> bool {
        let variables = listener.variables.each_ref().map(Cell::get);
        let mut has_moved = false;
        for (track, mut flow) in flows.into_iter().enumerate() {
            if let Some(flow) = &mut flow {
                flow.rest = flow.rest.wrapping_add(listener.step.get());
            }
            if self.flows[track] == flow {
                continue;
            }
            self.flows[track] = flow;
            has_moved = true;
            let place = hash_of(flow.map(|flow| (flow.address, flow.stack)));
            self.without_variables[track].arrive(place, flow.is_none(), now);
            self.with_variables[track].arrive(hash_of((place, variables)), flow.is_none(), now);
        }
        if has_moved && self.states.insert(hash_of((flows, variables))) {
            self.last_new_state = now;
        }
        has_moved
            && now.0 >= self.last_new_state.0 + CONFIRMATION.0
            && all_looped_twice(&self.with_variables).is_some()
    }

    fn looped_twice_at(&self) -> Option<Ticks> {
        all_looped_twice(&self.with_variables).or(all_looped_twice(&self.without_variables))
    }
}

pub fn find_course(sound: &LoadedSound, options: &Options) -> Course {
    let mut engine = Box::new(Engine::new());
    let mut recorder = Recorder::new(sound.memory());
    let listener = SequenceListener::default();
    let slot = sound.start(&mut engine, &Joined(&recorder, &listener));
    let mut history = History::default();
    let mut second_loop_event = Ticks(0);
    // Until the game has set its last variable, a loop may be only a wait.
    let first_watched = options.last_change();
    for now in (0..PATIENCE.0).map(Ticks) {
        let io = Joined(&recorder, &listener);
        engine.write(&io);
        options.set_variables(now, &mut engine, slot, &io);
        let loops_before = listener.loops.get();
        engine.advance(&io);
        recorder.run_for_a_tick();
        if listener.has_finished.get() {
            return Course::Ends;
        }
        if loops_before < 2 && listener.loops.get() >= 2 {
            second_loop_event = now;
        }
        let flows = std::array::from_fn(|track| engine.track_flow(slot, track));
        if now >= first_watched && history.record(flows, &listener, now) {
            break;
        }
    }
    match history.looped_twice_at() {
        // A track that waits for its notes to end seems to repeat at once; its jumps say better.
        Some(time) => Course::LoopsTwiceBy(time.max(second_loop_event)),
        None => Course::Unknown,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn looped_twice_at(route: &[u64]) -> Option<u32> {
        let mut places = Places::default();
        for (tick, &place) in (0..).zip(route) {
            places.arrive(place, false, Ticks(tick));
        }
        places.looped_twice_at.map(|time| time.0)
    }

    #[test]
    fn a_track_has_looped_twice_when_it_leaves_its_newest_place_again() {
        assert_eq!(looped_twice_at(&[9, 1, 2, 1, 2]), None);
        assert_eq!(looped_twice_at(&[9, 1, 2, 1, 2, 1, 2, 1]), Some(5));
        assert_eq!(looped_twice_at(&[1, 1, 1, 1, 2]), None);
    }
}
