//! Which channel a new note takes.

use super::hardware::Amplitude;
use super::set::{Set, each_channel};

/// The order in which equally good channels are taken.
const SCAN_ORDER: [u8; 16] = [4, 5, 6, 7, 2, 0, 3, 1, 8, 9, 10, 11, 14, 12, 15, 13];

/// Each channel's priority, loudness and scan order in one word, so that the one to take is the
/// lowest. A free channel has a priority and a loudness of 0.
#[repr(C)]
pub struct Ranks {
    words: [u32; 16],
    /// Channels whose loudness has changed since it was noted. Few ticks start a note and need it.
    pub outdated: Set,
}

impl Ranks {
    pub const FREE: Self = {
        let (mut words, mut place) = ([0; 16], 0);
        while place < 16 {
            words[SCAN_ORDER[place] as usize] = place as u32;
            place += 1;
        }
        Self { words, outdated: Set::EMPTY }
    };

    #[inline(always)]
    pub fn set(&mut self, channel: usize, priority: u32, loudness: u32) {
        let word = &mut self.words[channel & 15];
        *word = priority << 16 | loudness << 4 | *word & 15;
    }

    #[inline(always)]
    pub fn set_priority(&mut self, channel: usize, priority: u32) {
        let word = &mut self.words[channel & 15];
        *word = priority << 16 | *word & 0xFFFF;
    }

    #[inline(never)]
    pub fn note_loudness(&mut self, amplitudes: &[Amplitude; 16]) {
        self.outdated.extract(Set::ALL).visit(&mut self.words, |channel, _, word| {
            *word = *word & 0xFFFF_000F | amplitudes[channel.index()].loudness() << 4;
        });
    }

    /// The channel that a note of `priority` gets: the lowest priority, then the quietest.
    #[inline(always)]
    pub fn choose(&self, usable: Set, priority: u32) -> Option<usize> {
        let mut best = u32::MAX;
        if usable == Set(0xFFFF) {
            // Most notes may go anywhere, and this scan needs no test of each channel.
            each_channel!(|channel| best = best.min(self.words[channel]));
        } else {
            usable.for_each(|channel| best = best.min(self.words[channel & 15]));
        }
        (priority >= best >> 16).then_some(SCAN_ORDER[best as usize & 15].into())
    }
}
