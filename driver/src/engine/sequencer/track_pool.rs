//! The 32 tracks that all sequences share.

use super::roster::Place;
use super::track::Track;
use crate::engine::math::{Member, Set};
use core::ops::{Index, IndexMut};

#[repr(C)]
pub struct TrackPool {
    free: Set<Place>,
    tracks: [Track; Place::COUNT],
}

impl TrackPool {
    pub const NEW: Self = Self { free: Set::ALL, tracks: [Track::UNUSED; Place::COUNT] };

    /// Takes the first free place.
    #[inline(always)]
    pub fn allocate(&mut self) -> Option<Place> {
        self.free.next()
    }

    #[inline(always)]
    pub fn free(&mut self, place: Place) {
        self.free.insert(place);
    }
}

impl Index<Place> for TrackPool {
    type Output = Track;

    #[inline(always)]
    fn index(&self, place: Place) -> &Track {
        &self.tracks[place.index()]
    }
}

impl IndexMut<Place> for TrackPool {
    #[inline(always)]
    fn index_mut(&mut self, place: Place) -> &mut Track {
        &mut self.tracks[place.index()]
    }
}
