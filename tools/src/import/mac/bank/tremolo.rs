//! An instrument's "tremolo" list, which really changes its rate at each tick.

use super::envelope::Approximate;
use crate::bank::shape::PitchTable;
use std::collections::HashMap;

/// The classic driver's tick.
pub const TICK_SECONDS: f64 = 1.0 / 60.15;

/// Follows the list until it ends or repeats itself.
pub fn pitch_table(words: &[u16], approximate: Approximate) -> Option<PitchTable> {
    const END: u16 = 0x8000;
    const JUMPS: std::ops::RangeInclusive<u16> = 0x8001..=0x81FF;
    const JUMP_TO_ITSELF: isize = 0x8100;
    const STARTING_RATE: i32 = 1024;
    const MOST_PITCHES: usize = 1024;
    let mut pitches = Vec::new();
    let mut loop_start = None;
    // How many pitches there were when each place was reached at each rate.
    let mut visits = HashMap::new();
    let mut place = 0usize;
    let mut rate = STARTING_RATE;
    while let Some(&word) = words.get(place)
        && word != END
    {
        if pitches.len() == MOST_PITCHES {
            approximate("a tremolo list that never repeats itself stops moving after 17 s");
            break;
        }
        if let Some(earlier) = visits.insert((place, rate), pitches.len()) {
            loop_start = (earlier < pitches.len()).then_some(earlier);
            break;
        }
        if JUMPS.contains(&word) {
            place = place.wrapping_add_signed(word as isize - JUMP_TO_ITSELF);
        } else {
            place += 1;
            rate += i32::from(word as i16);
            pitches.push(12.0 * (f64::from(rate.max(1)) / f64::from(STARTING_RATE)).log2());
        }
    }
    (!pitches.is_empty()).then_some(PitchTable { seconds_each: TICK_SECONDS, pitches, loop_start })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_that_comes_back_at_the_same_rate_loops() {
        let table = pitch_table(&[0, 1024, -1024i16 as u16, 0x80FE], &mut |_| panic!()).unwrap();
        assert_eq!(table.pitches, [0.0, 12.0, 0.0]);
        assert_eq!(table.loop_start, Some(1));
    }

    #[test]
    fn a_list_that_drifts_is_cut_and_one_that_only_jumps_is_none() {
        let mut is_reported = false;
        let drifting = pitch_table(&[1, 0x80FF], &mut |_| is_reported = true).unwrap();
        assert_eq!(drifting.pitches.len(), 1024);
        assert!(is_reported);
        assert_eq!(pitch_table(&[0x8100], &mut |_| panic!()), None);
    }
}
