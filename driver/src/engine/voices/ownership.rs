//! Which track or sound each voice follows.

use super::id::{PerVoice, VoiceId, VoiceSet};
use crate::engine::io::Slot;

/// What a voice follows while attached: one of the 32 tracks, or a sound that has no tracks.
#[derive(Clone, Copy)]
pub struct Owner(u8);

impl Owner {
    /// How many tracks can own voices.
    pub const TRACKS: usize = 32;
    const COUNT: usize = Self::TRACKS + Slot::COUNT;

    /// The track at `place` in the pool that all sequences share.
    #[inline(always)]
    pub const fn track(place: usize) -> Self {
        Self(place as u8)
    }

    #[inline(always)]
    pub const fn sound(slot: Slot) -> Self {
        Self((Self::TRACKS + slot.index()) as u8)
    }

    #[inline(always)]
    const fn index(self) -> usize {
        self.0 as usize % Self::COUNT
    }
}

/// The bits of a [`VoiceSet`], in as few bytes as hold them.
#[cfg(feature = "mixer")]
type PackedVoices = u32;
#[cfg(not(feature = "mixer"))]
type PackedVoices = u16;
const _: () = assert!(VoiceId::COUNT <= PackedVoices::BITS as usize);

/// A voice is attached to at most one owner, and a free voice to none.
#[repr(C)]
pub struct Ownership {
    attached: [PackedVoices; Owner::COUNT],
    /// Each voice's latest owner, which may since have let go of it.
    owners: PerVoice<Owner>,
}

impl Ownership {
    pub const NEW: Self =
        Self { attached: [0; Owner::COUNT], owners: PerVoice::filled_with(Owner(0)) };

    #[inline(always)]
    pub fn voices_of(&self, owner: Owner) -> VoiceSet {
        VoiceSet::from_bits(self.attached[owner.index()] as _)
    }

    #[inline(always)]
    pub fn is_attached(&self, id: VoiceId) -> bool {
        self.voices_of(self.owners[id]).contains(id)
    }

    /// Takes a voice from whoever has it, and gives it to `owner`.
    #[inline(always)]
    pub fn attach(&mut self, id: VoiceId, owner: Owner) {
        self.detach(id);
        self.attached[owner.index()] |= VoiceSet::of(id).bits() as PackedVoices;
        self.owners[id] = owner;
    }

    #[inline(always)]
    pub fn detach(&mut self, id: VoiceId) {
        self.attached[self.owners[id].index()] &= !(VoiceSet::of(id).bits() as PackedVoices);
    }

    /// For a note that moves to another voice.
    #[inline(always)]
    pub fn copy(&mut self, from: VoiceId, to: VoiceId) {
        let owner = self.owners[from];
        if self.voices_of(owner).contains(from) {
            self.attach(to, owner);
        }
    }

    /// Detaches all of an owner's voices, and returns them.
    #[inline(always)]
    pub fn detach_all(&mut self, owner: Owner) -> VoiceSet {
        VoiceSet::from_bits(core::mem::take(&mut self.attached[owner.index()]) as _)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::math::Member;

    #[test]
    fn a_stolen_voice_leaves_its_first_owner() {
        let id = VoiceId::from_index(3);
        let victim = Owner::track(31);
        let thief = Owner::sound(Slot::new(31));
        let mut ownership = Ownership::NEW;
        ownership.attach(id, victim);
        ownership.attach(id, thief);
        assert_eq!(ownership.voices_of(victim), VoiceSet::EMPTY);
        assert_eq!(ownership.detach_all(thief), VoiceSet::of(id));
        assert_eq!(ownership.voices_of(thief), VoiceSet::EMPTY);
    }
}
