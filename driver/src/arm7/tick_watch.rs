//! Notices ticks that were never run, with no timer of its own.

use crate::TICK_CYCLES;

const LINE_CYCLES: u32 = 2130;
const FRAME_CYCLES: u32 = 263 * LINE_CYCLES;
/// The line is known only to within one, and is not read at quite the same moment as the timer.
const TOLERANCE: u32 = 2 * LINE_CYCLES;
/// With more lost than this, the timer and the display can come back into step.
const MOST_COUNTED: u32 = 60;

/// Holds the tick's timer against the display, which runs from the same clock.
///
/// A timer's flag does not say how often it was set. But each tick falls due 82 lines further down
/// the frame than the last, so a tick that comes anywhere else has had some lost before it. Both
/// stop while the console sleeps. A program that writes `VCOUNT` looks as if it had lost ticks.
///
/// ```
/// let mut watch = septet::arm7::TickWatch::new();
/// assert_eq!(watch.ticks_lost(0, 10), 0);
/// assert_eq!(watch.ticks_lost(0, 10 + 82), 0);
/// assert_eq!(watch.ticks_lost(0, 10 + 3 * 82), 1);
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct TickWatch {
    /// Cycles into its frame at which the last tick fell due.
    last_due: Option<u32>,
}

impl TickWatch {
    /// One that has seen no tick.
    pub const fn new() -> Self {
        Self { last_due: None }
    }

    /// How many ticks were lost before this one, for [`Driver::ticks_lost`](super::Driver::ticks_lost).
    ///
    /// Call it before every tick, with the bus cycles since that was due and the display's line.
    /// The count is exact up to 60, which is 0.3 s. Of longer gaps, about one in 65 goes unseen.
    #[inline(always)]
    pub fn ticks_lost(&mut self, cycles_into_tick: u32, line: u16) -> u32 {
        let due = cycles_between(cycles_into_tick, u32::from(line) * LINE_CYCLES);
        let Some(mut expected) = self.last_due.replace(due) else { return 0 };
        let mut lost = 0;
        while lost < MOST_COUNTED {
            expected = within_frame(expected.wrapping_add(TICK_CYCLES));
            if cycles_between(expected, due.wrapping_add(TOLERANCE)) <= 2 * TOLERANCE {
                break;
            }
            lost += 1;
        }
        lost
    }
}

/// From one place in the frame forwards to another. The ARM7 cannot divide.
#[inline(always)]
fn cycles_between(from: u32, to: u32) -> u32 {
    let to = if to < from { to.wrapping_add(FRAME_CYCLES) } else { to };
    within_frame(to.wrapping_sub(from))
}

#[inline(always)]
fn within_frame(cycles: u32) -> u32 {
    cycles.checked_sub(FRAME_CYCLES).unwrap_or(cycles)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Shows the watch tick `number`, served `delay` cycles late.
    fn serve(watch: &mut TickWatch, number: u32, delay: u32) -> u32 {
        let now = u64::from(number) * u64::from(TICK_CYCLES) + u64::from(delay);
        let line = now % u64::from(FRAME_CYCLES) / u64::from(LINE_CYCLES);
        watch.ticks_lost(delay, line as u16)
    }

    #[test]
    fn a_late_tick_is_not_a_lost_one() {
        let mut watch = TickWatch::new();
        for number in 0..20_000 {
            assert_eq!(serve(&mut watch, number, number * 7919 % TICK_CYCLES), 0, "tick {number}");
        }
    }

    #[test]
    fn every_gap_is_counted_wherever_in_the_frame_it_starts() {
        for first in 0..500 {
            for lost in 1..=MOST_COUNTED {
                let mut watch = TickWatch::new();
                serve(&mut watch, first, first * 31);
                let next = first + lost + 1;
                assert_eq!(serve(&mut watch, next, lost * 2000), lost);
                assert_eq!(serve(&mut watch, next + 1, 0), 0);
            }
        }
    }
}
