//! The sequences that have run out of time, and whose turn it is to catch up.

use crate::engine::io::Slot;
use crate::engine::math::Set;

/// A sequence that has been late for this many ticks on end, a second, will never catch up.
const MOST_TICKS_LATE: u8 = 192;

/// Late sequences run after all that are on time, and take turns, so none can starve another.
#[repr(C)]
pub struct Backlog {
    late: Set<Slot>,
    /// The slots after the last one that was cut short. They go first.
    next_in_turn: Set<Slot>,
    ticks_late: [u8; Slot::SEQUENCES],
}

impl Backlog {
    pub const EMPTY: Self = Self { late: Set::EMPTY, next_in_turn: Set::EMPTY, ticks_late: [0; _] };

    #[inline(always)]
    pub fn late(&self) -> Set<Slot> {
        self.late
    }

    /// The late ones among `slots`, as those that go first and those that follow.
    #[inline(always)]
    pub fn turns(&self, slots: Set<Slot>) -> [Set<Slot>; 2] {
        let late = self.late & slots;
        [late & self.next_in_turn, late - self.next_in_turn]
    }

    /// Makes a sequence wait for the others, with nothing counted against it.
    #[inline(always)]
    pub fn put_behind(&mut self, slot: Slot) {
        self.late.insert(slot);
        self.ticks_late[slot.index() % Slot::SEQUENCES] = 0;
    }

    /// Counts a tick that a sequence did not finish, and says whether it should be given up.
    #[inline(always)]
    pub fn count_late_tick(&mut self, slot: Slot) -> bool {
        if !self.late.contains(slot) {
            self.put_behind(slot);
        }
        let ticks = &mut self.ticks_late[slot.index() % Slot::SEQUENCES];
        *ticks = ticks.saturating_add(1);
        *ticks >= MOST_TICKS_LATE
    }

    /// For the sequence that used up the tick's time.
    #[inline(always)]
    pub fn end_turn(&mut self, slot: Slot) {
        self.next_in_turn = Set::from_bits(!1 << slot.index());
    }

    #[inline(always)]
    pub fn remove(&mut self, slot: Slot) {
        self.late.remove(slot);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_one_that_was_cut_short_goes_last() {
        let mut backlog = Backlog::EMPTY;
        for slot in [1, 4, 9] {
            backlog.count_late_tick(Slot::new(slot));
        }
        backlog.end_turn(Slot::new(4));
        let order: Vec<_> =
            backlog.turns(Set::ALL).into_iter().flatten().map(Slot::index).collect();
        assert_eq!(order, [9, 1, 4]);
    }

    #[test]
    fn catching_up_once_clears_the_count() {
        let slot = Slot::new(3);
        let mut backlog = Backlog::EMPTY;
        assert!((1..MOST_TICKS_LATE).all(|_| !backlog.count_late_tick(slot)));
        backlog.remove(slot);
        assert!((1..MOST_TICKS_LATE).all(|_| !backlog.count_late_tick(slot)));
        assert!(backlog.count_late_tick(slot));
    }
}
