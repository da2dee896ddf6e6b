//! Where a step was cut short for lack of time.
//!
//! A later tick runs that step again from its start. Tracks that had their turn are resting by
//! then, so nearly all of it can be repeated safely. This holds what cannot.

use super::roster::TrackNumber;
use crate::engine::math::Member;

/// Laps that a track may run without a rest. No music comes near it; an endless loop does.
const MOST_LAPS: u16 = 4096;

/// It counts only while the clock is at its step.
pub struct Interruption {
    step: u32,
    /// The track's count of laps when it first ran out of time in that step.
    first_laps: u16,
    track: u8,
}

impl Interruption {
    pub const NONE: Self = Self { step: u32::MAX, first_laps: 0, track: 0 };

    /// Notes that a track ran out of time with its count at `laps`, and says whether it is in a
    /// loop with no rest.
    #[inline(always)]
    pub fn record(&mut self, step: u32, number: TrackNumber, laps: u16) -> bool {
        let track = number.index() as u8;
        if self.step != step || self.track != track {
            *self = Self { step, first_laps: laps, track };
        }
        laps.wrapping_sub(self.first_laps) > MOST_LAPS
    }

    /// Whether a track's turn in `step` began in an earlier tick.
    #[inline(always)]
    pub fn has_begun(&self, step: u32, number: TrackNumber) -> bool {
        self.step == step && number.index() <= usize::from(self.track)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn laps_add_up_only_for_one_track_in_one_step() {
        let mut interruption = Interruption::NONE;
        let verdicts =
            [(7, 0, 0), (7, 1, 30_000), (8, 1, 65_000), (8, 1, 4000)].map(|(step, track, laps)| {
                interruption.record(step, TrackNumber::from_index(track), laps)
            });
        assert_eq!(verdicts, [false, false, false, true]);
        assert!(interruption.has_begun(8, TrackNumber::FIRST));
        assert!(!interruption.has_begun(8, TrackNumber::from_index(2)));
    }
}
