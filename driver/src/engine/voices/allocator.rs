//! Voice allocation and stealing: which voice a new note takes.
//!
//! It takes the one of lowest priority, then the quietest, then the first in [`SCAN_ORDER`], unless
//! even that one's priority is above its own.

use super::id::{PerVoice, VoiceId, VoiceSet, each_channel};
use crate::engine::io::Amplitude;
use crate::engine::math::Member;
use crate::hint::rarely;
use crate::units::Channels;

/// The order in which the retail driver takes equally good channels, and then software voices.
const SCAN_ORDER: [u8; VoiceId::COUNT] = {
    let channels = [4, 5, 6, 7, 2, 0, 3, 1, 8, 9, 10, 11, 14, 12, 15, 13];
    let mut order = [0; VoiceId::COUNT];
    let mut place = 0;
    while place < VoiceId::COUNT {
        order[place] = if place < channels.len() { channels[place] } else { place as u8 };
        place += 1;
    }
    order
};
const PLACE_BITS: u32 = VoiceId::COUNT.ilog2();
const PLACE_MASK: u16 = (1 << PLACE_BITS) - 1;
/// The priority of a voice in its release.
const RELEASED_PRIORITY: u16 = 1;

/// A voice's claim to its note. A free voice has a priority and a loudness of 0.
#[derive(Clone, Copy)]
#[repr(C, align(4))]
struct Rank {
    /// The loudness's rank, above the voice's place in the scan order.
    tiebreak: u16,
    priority: u16,
}

impl Rank {
    /// The voice to take has the lowest. It is one load on the console.
    #[inline(always)]
    fn word(self) -> u32 {
        u32::from(self.priority) << 16 | u32::from(self.tiebreak)
    }
}

const FREE_RANKS: [Rank; VoiceId::COUNT] = {
    let mut ranks = [Rank { tiebreak: 0, priority: 0 }; VoiceId::COUNT];
    let mut place = 0;
    while place < VoiceId::COUNT {
        ranks[SCAN_ORDER[place] as usize].tiebreak = place as u16;
        place += 1;
    }
    ranks
};

#[repr(C)]
pub struct Allocator {
    ranks: [Rank; VoiceId::COUNT],
    /// Voices whose loudness has changed since it was ranked. Few ticks start a note and need it.
    outdated: VoiceSet,
    /// Voices that notes may not take.
    reserved: VoiceSet,
    /// What each voice that has been set aside had.
    former_priorities: PerVoice<u16>,
}

impl Allocator {
    pub const NEW: Self = Self {
        ranks: FREE_RANKS,
        outdated: VoiceSet::EMPTY,
        reserved: VoiceSet::EMPTY,
        former_priorities: PerVoice::filled_with(0),
    };

    /// The voice that a note of `priority` gets among `usable`, given how loud each is.
    #[inline(always)]
    pub fn choose(
        &mut self,
        usable: VoiceSet,
        priority: u16,
        amplitudes: &PerVoice<Amplitude>,
    ) -> Option<VoiceId> {
        if !self.outdated.is_empty() {
            self.rank_loudness(amplitudes);
        }
        let usable = usable - self.reserved;
        let mut lowest = u32::MAX;
        if usable == VoiceSet::on(Channels::ALL) {
            // Most notes may go anywhere, and this scan needs no test of each voice.
            each_channel!(|id| lowest = lowest.min(self.ranks[id.index()].word()));
        } else {
            rarely();
            usable.visit(|id| lowest = lowest.min(self.ranks[id.index()].word()));
        }
        Self::voice_of_rank(lowest, priority)
    }

    /// As [`Self::choose`], where `usable` may have software voices.
    #[inline(always)]
    pub fn choose_among_any(
        &mut self,
        usable: VoiceSet,
        priority: u16,
        amplitudes: &PerVoice<Amplitude>,
    ) -> Option<VoiceId> {
        if !self.outdated.is_empty() {
            self.rank_loudness(amplitudes);
        }
        let mut lowest = u32::MAX;
        (usable - self.reserved).visit(|id| lowest = lowest.min(self.ranks[id.index()].word()));
        Self::voice_of_rank(lowest, priority)
    }

    #[inline(always)]
    fn voice_of_rank(word: u32, priority: u16) -> Option<VoiceId> {
        let place = word as u16 & PLACE_MASK;
        let id = VoiceId::from_index(SCAN_ORDER[usize::from(place)].into());
        (u32::from(priority) >= word >> 16).then_some(id)
    }

    #[inline(never)]
    fn rank_loudness(&mut self, amplitudes: &PerVoice<Amplitude>) {
        let outdated = self.outdated.extract(VoiceSet::ALL);
        each_channel!(|id| if outdated.contains(id) {
            let place = FREE_RANKS[id.index()].tiebreak;
            self.ranks[id.index()].tiebreak = amplitudes[id].rank() << PLACE_BITS | place;
        });
        for id in outdated & VoiceSet::SOFTWARE {
            self.ranks[id.index()].tiebreak =
                amplitudes[id].rank() << PLACE_BITS | id.index() as u16;
        }
    }

    /// Gives a voice to a new note.
    #[inline(always)]
    pub fn claim(&mut self, id: VoiceId, priority: u16) {
        let rank = &mut self.ranks[id.index()];
        rank.priority = priority;
        // Counting as loud until it is first computed shields it from the rest of its chord.
        rank.tiebreak = Amplitude::FULL.rank() << PLACE_BITS | rank.tiebreak & PLACE_MASK;
    }

    /// Lets any note steal a voice that has been released.
    #[inline(always)]
    pub fn demote(&mut self, id: VoiceId) {
        self.ranks[id.index()].priority = RELEASED_PRIORITY;
    }

    #[inline(always)]
    pub fn set_priority(&mut self, id: VoiceId, priority: u16) {
        self.ranks[id.index()].priority = priority;
        self.former_priorities[id] = priority;
    }

    /// For a paused voice. Any note may take it if it `yields`. Otherwise it goes up by one, since
    /// being silent would make it the first of its equals to be taken.
    #[inline(always)]
    pub fn set_aside(&mut self, id: VoiceId, yields: bool) {
        let priority = &mut self.ranks[id.index()].priority;
        self.former_priorities[id] = *priority;
        *priority = if yields { RELEASED_PRIORITY } else { priority.saturating_add(1) };
    }

    /// Takes back [`Self::set_aside`].
    #[inline(always)]
    pub fn bring_back(&mut self, id: VoiceId) {
        self.ranks[id.index()].priority = self.former_priorities[id];
    }

    #[inline(always)]
    pub fn free(&mut self, id: VoiceId) {
        self.outdated.remove(id);
        let rank = &mut self.ranks[id.index()];
        *rank = Rank { priority: 0, tiebreak: rank.tiebreak & PLACE_MASK };
    }

    #[inline(always)]
    pub fn loudness_changed(&mut self, voices: VoiceSet) {
        self.outdated |= voices;
    }

    /// For a note that moves to another voice.
    #[inline(always)]
    pub fn copy(&mut self, from: VoiceId, to: VoiceId) {
        self.former_priorities.copy(from, to);
        self.ranks[to.index()].priority = self.priority(from);
        self.outdated.insert(to);
    }

    #[inline(always)]
    pub fn priority(&self, id: VoiceId) -> u16 {
        self.ranks[id.index()].priority
    }

    #[inline(always)]
    pub fn reserved(&self) -> VoiceSet {
        self.reserved
    }

    /// Keeps notes off `voices` and no others. Returns those that were reserved before.
    #[inline(always)]
    pub fn reserve(&mut self, voices: VoiceSet) -> VoiceSet {
        core::mem::replace(&mut self.reserved, voices)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const ANY: VoiceSet = VoiceSet::on(Channels::ALL);
    const LOUD: PerVoice<Amplitude> = PerVoice::filled_with(Amplitude::FULL);

    fn all_taken(priority: u16) -> Allocator {
        let mut allocator = Allocator::NEW;
        ANY.for_each(|id| allocator.claim(id, priority));
        allocator
    }

    #[test]
    fn free_voices_are_taken_in_the_retail_order() {
        let mut allocator = Allocator::NEW;
        for &expected in &SCAN_ORDER[..VoiceId::CHANNELS] {
            let id = allocator.choose(ANY, 64, &LOUD).unwrap();
            assert_eq!(id.index(), usize::from(expected));
            allocator.claim(id, 64);
        }
    }

    #[test]
    fn a_note_steals_from_an_equal_but_not_from_a_higher_priority() {
        let mut allocator = all_taken(64);
        assert!(allocator.choose(ANY, 64, &LOUD).is_some());
        assert_eq!(allocator.choose(ANY, 63, &LOUD), None);
    }

    #[test]
    fn a_released_voice_goes_before_a_quiet_one() {
        let quiet = VoiceId::from_index(9);
        let released = VoiceId::from_index(13);
        let mut amplitudes = LOUD;
        amplitudes[quiet] = Amplitude::from_level(-300);
        let mut allocator = all_taken(64);
        allocator.loudness_changed(ANY);
        assert_eq!(allocator.choose(ANY, 64, &amplitudes), Some(quiet));
        allocator.demote(released);
        assert_eq!(allocator.choose(ANY, 64, &amplitudes), Some(released));
    }

    #[test]
    fn reserved_voices_are_never_chosen() {
        let noise = VoiceSet::on(Channels::NOISE);
        let mut allocator = Allocator::NEW;
        allocator.reserve(noise);
        assert_eq!(allocator.choose(noise, 255, &LOUD), None);
        assert_eq!(allocator.reserve(VoiceSet::EMPTY), noise);
        assert!(allocator.choose(noise, 0, &LOUD).is_some());
    }
}
