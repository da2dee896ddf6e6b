//! Each voice's gate: whether its note is held or released, and what will end it.

use super::id::{PerVoice, VoiceId, VoiceSet};
use super::note::Note;
use super::patch::Patch;
use crate::engine::io::Slot;
use crate::engine::math::Set;

/// Every set here is part of `active`.
#[repr(C)]
pub struct Gates {
    active: VoiceSet,
    released: VoiceSet,
    /// The note has a length, and is held until it is up.
    timed: VoiceSet,
    /// The length ran out in this tick. Note-off waits until the sequence's tracks have run.
    expired: VoiceSet,
    /// The wave can run out, so the channel is polled.
    one_shot: VoiceSet,
    /// The instrument's release is `DISABLE`.
    ignores_note_off: VoiceSet,
    /// Releasing the note would not end it in any reasonable time.
    endless: VoiceSet,
    /// The sound that played each note.
    slots: PerVoice<Slot>,
    /// For a timed note, the step of that sequence at which it ends.
    ends: PerVoice<u32>,
}

impl Gates {
    pub const NEW: Self = Self {
        active: VoiceSet::EMPTY,
        released: VoiceSet::EMPTY,
        timed: VoiceSet::EMPTY,
        expired: VoiceSet::EMPTY,
        one_shot: VoiceSet::EMPTY,
        ignores_note_off: VoiceSet::EMPTY,
        endless: VoiceSet::EMPTY,
        slots: PerVoice::filled_with(Slot::new(0)),
        ends: PerVoice::filled_with(0),
    };

    /// Voices that have a note, held or ringing on.
    #[inline(always)]
    pub fn active(&self) -> VoiceSet {
        self.active
    }

    #[inline(always)]
    pub fn released(&self) -> VoiceSet {
        self.released
    }

    #[inline(always)]
    pub fn held(&self) -> VoiceSet {
        self.active - self.released - self.expired
    }

    /// The sound that played a voice's note.
    #[inline(always)]
    pub fn slot(&self, id: VoiceId) -> Slot {
        self.slots[id]
    }

    #[inline(always)]
    pub fn one_shot(&self) -> VoiceSet {
        self.one_shot
    }

    #[inline(always)]
    pub fn ignores_note_off(&self) -> VoiceSet {
        self.ignores_note_off
    }

    /// The voices of the sound in `slot` that a release would leave ringing.
    #[inline(always)]
    pub fn endless_of(&self, slot: Slot) -> VoiceSet {
        let mut voices = VoiceSet::EMPTY;
        self.endless.visit(|id| voices.insert_if(self.slots[id] == slot, id));
        voices
    }

    /// The voices whose notes were started by the sounds in `slots`.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn active_in(&self, slots: Set<Slot>) -> VoiceSet {
        let mut voices = VoiceSet::EMPTY;
        for id in self.active {
            voices.insert_if(slots.contains(self.slots[id]), id);
        }
        voices
    }

    /// Note-on.
    #[inline(always)]
    pub fn open(&mut self, id: VoiceId, note: &Note) {
        self.active.insert(id);
        self.released.remove(id);
        self.timed.assign(VoiceSet::of(id), note.is_timed);
        self.expired.remove(id);
        self.slots[id] = note.origin.slot;
        self.ends[id] = note.end;
    }

    /// The rest of note-on, for a [special](Patch::is_special) patch.
    #[inline(always)]
    pub fn open_special(&mut self, id: VoiceId, patch: &Patch) {
        self.one_shot.insert_if(patch.is_one_shot(), id);
        if patch.ignores_note_off() {
            self.timed.remove(id);
            self.ignores_note_off.insert(id);
            self.set_endless(id, true);
        }
    }

    /// Says whether a note's release fails to end it. A one-shot ends anyway.
    #[inline(always)]
    pub fn set_endless(&mut self, id: VoiceId, is_endless: bool) {
        self.endless.assign(VoiceSet::of(id), is_endless && !self.one_shot.contains(id));
    }

    /// For a note that has left its loop.
    #[inline(always)]
    pub fn set_one_shot(&mut self, id: VoiceId) {
        self.one_shot.insert(id);
    }

    /// Marks the notes of the sequence in `slot` whose length is up at `step`, and returns the
    /// steps until the next one's is.
    #[inline(never)]
    pub fn expire(&mut self, slot: Slot, step: u32) -> u32 {
        let mut ended = VoiceSet::EMPTY;
        let mut wait = u32::MAX;
        self.timed.visit(|id| {
            if self.slots[id] == slot {
                match self.ends[id].wrapping_sub(step) {
                    0 => ended.insert(id),
                    steps_left => wait = wait.min(steps_left),
                }
            }
        });
        self.timed -= ended;
        self.expired |= ended;
        wait
    }

    /// The notes that [`Self::expire`] has marked, which must now be released.
    #[inline(always)]
    pub fn take_expired(&mut self) -> VoiceSet {
        self.expired.extract(VoiceSet::ALL)
    }

    /// Note-off.
    #[inline(always)]
    pub fn release(&mut self, voices: VoiceSet) {
        self.released |= voices;
        self.timed -= voices;
    }

    /// For a note that moves to another voice.
    #[inline(always)]
    pub fn copy(&mut self, from: VoiceId, to: VoiceId) {
        self.active.copy(from, to);
        self.released.copy(from, to);
        self.timed.copy(from, to);
        self.expired.copy(from, to);
        self.one_shot.copy(from, to);
        self.ignores_note_off.copy(from, to);
        self.endless.copy(from, to);
        self.slots.copy(from, to);
        self.ends.copy(from, to);
    }

    /// Frees voices, and returns those of them that were active.
    #[inline(always)]
    pub fn close(&mut self, voices: VoiceSet) -> VoiceSet {
        self.released -= voices;
        self.timed -= voices;
        self.expired -= voices;
        self.active.extract(voices)
    }

    /// Undoes all that only special notes have.
    #[inline(always)]
    pub fn close_special(&mut self, voices: VoiceSet) {
        self.one_shot -= voices;
        self.ignores_note_off -= voices;
        self.endless -= voices;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::math::Member;

    #[test]
    fn only_a_sequences_own_notes_expire_with_its_steps() {
        let mut gates = Gates::NEW;
        for (voice, slot, end) in [(0, 1, 48), (1, 1, 60), (2, 2, 48), (3, 2, 50)] {
            let note = Note { end, is_timed: true, ..Note::new(Slot::new(slot), 0) };
            gates.open(VoiceId::from_index(voice), &note);
        }
        assert_eq!(gates.expire(Slot::new(1), 48), 12);
        assert_eq!(gates.held().bits(), 0b1110);
        assert_eq!(gates.take_expired().bits(), 0b0001);
    }
}
