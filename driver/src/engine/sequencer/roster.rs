//! Which tracks a sequence has, and where they are in the pool.

use crate::engine::math::{Member, Set};
use crate::engine::voices::Owner;
use crate::format::sequence::TRACKS;

/// A track's number in its sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TrackNumber(usize);

impl TrackNumber {
    /// The track that a sequence starts with.
    pub const FIRST: Self = Self(0);
}

impl Member for TrackNumber {
    #[inline(always)]
    fn from_index(index: usize) -> Self {
        Self(index % TRACKS)
    }

    #[inline(always)]
    fn index(self) -> usize {
        self.0 % TRACKS
    }
}

pub type TrackSet = Set<TrackNumber>;

/// A track's place in the pool that all sequences share.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place(u8);

impl Place {
    pub const COUNT: usize = Owner::TRACKS;
}

impl Member for Place {
    #[inline(always)]
    fn from_index(index: usize) -> Self {
        Self((index % Self::COUNT) as u8)
    }

    #[inline(always)]
    fn index(self) -> usize {
        usize::from(self.0) % Self::COUNT
    }
}

/// Only an allocated track runs.
#[repr(C)]
pub struct Roster {
    /// Tracks that have commands to run.
    running: TrackSet,
    /// Tracks that hold a place in the pool.
    allocated: TrackSet,
    places: [Place; TRACKS],
}

impl Roster {
    pub const EMPTY: Self =
        Self { running: Set::EMPTY, allocated: Set::EMPTY, places: [Place(0); TRACKS] };

    #[inline(always)]
    pub fn running(&self) -> TrackSet {
        self.running
    }

    #[inline(always)]
    pub fn allocated(&self) -> TrackSet {
        self.allocated
    }

    /// Where an allocated track is.
    #[inline(always)]
    pub fn place(&self, number: TrackNumber) -> Place {
        self.places[number.index()]
    }

    #[inline(always)]
    pub fn add(&mut self, number: TrackNumber, place: Place) {
        self.places[number.index()] = place;
        self.allocated.insert(number);
    }

    /// Sets a track running, if it is allocated.
    #[inline(always)]
    pub fn start(&mut self, number: TrackNumber) {
        self.running |= TrackSet::of(number) & self.allocated;
    }

    #[inline(always)]
    pub fn remove(&mut self, number: TrackNumber) {
        self.allocated.remove(number);
        self.running.remove(number);
    }
}
