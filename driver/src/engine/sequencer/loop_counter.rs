//! Tells when a whole sequence has looped, from the loops of its tracks.

use super::roster::{TrackNumber, TrackSet};

pub struct LoopCounter {
    /// Tracks that have looped since the sequence as a whole last did.
    looped: TrackSet,
    /// The step at which it did, so that a loop with no rest is not reported over and over.
    last_step: u32,
}

impl LoopCounter {
    pub const NEW: Self = Self { looped: TrackSet::EMPTY, last_step: 0 };

    /// Whether a track has looped since the sequence as a whole last did.
    #[inline(always)]
    pub fn has_looped(&self, number: TrackNumber) -> bool {
        self.looped.contains(number)
    }

    /// Notes that a track has looped, and says whether all that are `running` now have.
    #[inline(always)]
    pub fn track_looped(&mut self, number: TrackNumber, running: TrackSet, step: u32) -> bool {
        self.looped.insert(number);
        let all_have = (running - self.looped).is_empty() && self.last_step != step;
        if all_have {
            *self = Self { looped: TrackSet::EMPTY, last_step: step };
        }
        all_have
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::math::Member;

    #[test]
    fn a_sequence_loops_with_its_slowest_track_and_once_a_step() {
        let mut counter = LoopCounter::NEW;
        let running = TrackSet::from_bits(0b11);
        let reports = [(0, 48), (0, 96), (1, 96), (0, 96), (1, 96)].map(|(track, step)| {
            counter.track_looped(TrackNumber::from_index(track), running, step)
        });
        assert_eq!(reports, [false, false, true, false, false]);
    }
}
