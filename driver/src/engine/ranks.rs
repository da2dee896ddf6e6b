//! Which channel a new note takes.

use super::hardware::Amplitude;
use super::set::{Set, each_channel};
use crate::hint::rarely;

/// The order in which equally good channels are taken.
const SCAN_ORDER: [u8; 16] = [4, 5, 6, 7, 2, 0, 3, 1, 8, 9, 10, 11, 14, 12, 15, 13];

/// A channel's claim to its note. A free channel has a priority and a loudness of 0.
#[derive(Clone, Copy)]
#[repr(C, align(4))]
struct Rank {
    /// The loudness's rank, then four bits for the place in the scan order.
    tiebreak: u16,
    priority: u16,
}

impl Rank {
    /// The channel to take has the lowest. It is one load on the console.
    #[inline(always)]
    fn word(self) -> u32 {
        u32::from(self.priority) << 16 | u32::from(self.tiebreak)
    }
}

#[repr(C)]
pub struct Ranks {
    ranks: [Rank; 16],
    /// Channels whose loudness has changed since it was noted. Few ticks start a note and need it.
    pub outdated: Set,
}

impl Ranks {
    pub const FREE: Self = {
        let (mut ranks, mut place) = ([Rank { tiebreak: 0, priority: 0 }; 16], 0);
        while place < 16 {
            ranks[SCAN_ORDER[place] as usize].tiebreak = place as u16;
            place += 1;
        }
        Self { ranks, outdated: Set::EMPTY }
    };

    #[inline(always)]
    pub fn set(&mut self, channel: usize, priority: u32, loudness_rank: u16) {
        let rank = &mut self.ranks[channel & 15];
        (rank.priority, rank.tiebreak) = (priority as u16, loudness_rank << 4 | rank.tiebreak & 15);
    }

    #[inline(always)]
    pub fn set_priority(&mut self, channel: usize, priority: u32) {
        self.ranks[channel & 15].priority = priority as u16;
    }

    #[inline(never)]
    pub fn note_loudness(&mut self, amplitudes: &[Amplitude; 16]) {
        let outdated = self.outdated.extract(Set::ALL);
        each_channel!(|channel| if outdated.has(channel) {
            let place = Self::FREE.ranks[channel].tiebreak;
            self.ranks[channel].tiebreak = amplitudes[channel].rank() << 4 | place;
        });
    }

    /// The channel that a note of `priority` gets: the lowest priority, then the quietest.
    #[inline(always)]
    pub fn choose(&self, usable: Set, priority: u32) -> Option<usize> {
        let mut best = u32::MAX;
        if usable == Set(0xFFFF) {
            // Most notes may go anywhere, and this scan needs no test of each channel.
            each_channel!(|channel| best = best.min(self.ranks[channel].word()));
        } else {
            rarely();
            usable.for_each(|channel| best = best.min(self.ranks[channel & 15].word()));
        }
        (priority >= best >> 16).then_some(SCAN_ORDER[best as usize & 15].into())
    }
}
