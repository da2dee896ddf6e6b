//! The name that both CPUs give to a playing sound.

use crate::engine::Slot;

/// One playing of a sound: its slot, and a generation that tells it from the slot's other sounds.
///
/// Using a handle after its sound has ended does nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Handle(u32);

impl Handle {
    /// A handle that no sound ever has.
    pub const NONE: Self = Self(0);
    /// Added to a handle in [`Replies::sounds`](super::Replies::sounds) once its sound has ended.
    pub const FINISHED: u32 = 1 << 31;
    /// Generations run from 1 to this and round again.
    pub const LAST_GENERATION: u32 = Self::FINISHED / Slot::COUNT as u32 - 1;

    /// The handle of the sound that `generation` numbers.
    pub const fn new(slot: Slot, generation: u32) -> Self {
        Self::from_bits(generation.wrapping_mul(Slot::COUNT as u32) | slot.index() as u32)
    }

    /// The reverse of [`Self::to_bits`].
    pub const fn from_bits(bits: u32) -> Self {
        Self(bits & !Self::FINISHED)
    }

    /// The handle as a number.
    pub const fn to_bits(self) -> u32 {
        self.0
    }

    /// Where the sound plays.
    pub const fn slot(self) -> Slot {
        Slot::new(self.0 as usize)
    }

    /// Larger for later sounds.
    pub const fn generation(self) -> u32 {
        self.0 / Slot::COUNT as u32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_handle_keeps_its_slot_and_generation_clear_of_the_finished_bit() {
        for generation in [1, 2, Handle::LAST_GENERATION] {
            let handle = Handle::new(Slot::new(31), generation);
            assert_eq!(handle.slot(), Slot::new(31));
            assert_eq!(handle.generation(), generation);
            assert_eq!(Handle::from_bits(handle.to_bits() | Handle::FINISHED), handle);
        }
        assert_ne!(Handle::new(Slot::new(0), 1), Handle::NONE);
    }
}
