//! Which slots hold a sound, and what the game has set on each: its mix, its fade and its pause.

use super::io::Slot;
use super::math::{Level, Set, divide_signed};
use super::voices::GameMix;
use crate::units::{Pan, Pitch, Ticks, Volume};
use fixed::types::I16F16;

/// A volume that moves in a straight line.
#[derive(Clone, Copy)]
struct Fade {
    /// On the scale of [`Volume`].
    volume: I16F16,
    step: I16F16,
    ticks_left: u16,
}

impl Fade {
    const FULL: Self = Self {
        volume: I16F16::const_from_int(Volume::MAX.get() as i32),
        step: I16F16::ZERO,
        ticks_left: 0,
    };
    /// Over longer times the steps' rounding would add up to a whole volume unit.
    const LONGEST: u32 = 1 << 15;

    #[inline(always)]
    fn start(&mut self, target: Volume, time: Ticks) {
        let target = I16F16::from_num(target.get());
        let ticks = time.0.min(Self::LONGEST);
        self.step = I16F16::from_bits(divide_signed((target - self.volume).to_bits(), ticks));
        self.ticks_left = ticks as u16;
        if ticks == 0 {
            self.volume = target;
        }
    }

    /// One tick; says whether the fade is over.
    #[inline(always)]
    fn advance(&mut self) -> bool {
        if self.ticks_left != 0 {
            self.volume += self.step;
            self.ticks_left -= 1;
        }
        self.ticks_left == 0
    }

    #[inline(always)]
    fn volume(&self) -> Volume {
        Volume::new((self.volume + I16F16::ONE / 2).wrapping_to_num())
    }
}

/// Only a live sound is paused or fading.
#[repr(C)]
pub struct Sounds {
    live: Set<Slot>,
    paused: Set<Slot>,
    fading: Set<Slot>,
    /// Sounds that end when their fade does.
    fading_out: Set<Slot>,
    /// Without the fades.
    mixes: [GameMix; Slot::COUNT],
    fades: [Fade; Slot::COUNT],
}

impl Sounds {
    pub const NEW: Self = Self {
        live: Set::EMPTY,
        paused: Set::EMPTY,
        fading: Set::EMPTY,
        fading_out: Set::EMPTY,
        mixes: [GameMix::NEUTRAL; _],
        fades: [Fade::FULL; _],
    };

    /// Slots that hold a sound.
    #[inline(always)]
    pub fn live(&self) -> Set<Slot> {
        self.live
    }

    #[inline(always)]
    pub fn paused(&self) -> Set<Slot> {
        self.paused
    }

    /// Sounds with a fade under way, paused or not.
    #[inline(always)]
    pub fn fading(&self) -> Set<Slot> {
        self.fading
    }

    /// The fades that a tick moves. A pause holds a fade, unless all that is left of it is to end.
    #[inline(always)]
    pub fn moving_fades(&self) -> Set<Slot> {
        let mut held = self.fading & self.paused;
        for slot in held {
            held.assign(Set::of(slot), self.fades[slot.index()].ticks_left != 0);
        }
        self.fading - held
    }

    /// Gives a free slot a sound at full volume.
    #[inline(always)]
    pub fn open(&mut self, slot: Slot) {
        self.live.insert(slot);
        self.mixes[slot.index()] = GameMix::NEUTRAL;
        self.fades[slot.index()] = Fade::FULL;
    }

    #[inline(always)]
    pub fn close(&mut self, slot: Slot) {
        self.live.remove(slot);
        self.paused.remove(slot);
        self.fading.remove(slot);
    }

    #[inline(always)]
    pub fn set_paused(&mut self, slot: Slot, paused: bool) {
        self.paused.assign(Set::of(slot) & self.live, paused);
    }

    #[inline(always)]
    pub fn set_mix(&mut self, slot: Slot, level: Level, pan: Pan, pitch: Pitch) {
        self.mixes[slot.index()] = GameMix { level, pitch, pan };
    }

    /// The game's mix with the fade in it.
    #[inline(always)]
    pub fn mix(&self, slot: Slot) -> GameMix {
        let mix = self.mixes[slot.index()];
        GameMix { level: mix.level.and(Level::of(self.fades[slot.index()].volume())), ..mix }
    }

    #[inline(always)]
    pub fn start_fade(&mut self, slot: Slot, target: Volume, time: Ticks, then_stop: bool) {
        self.fades[slot.index()].start(target, time);
        self.fading |= Set::of(slot) & self.live;
        self.fading_out.assign(Set::of(slot), then_stop);
    }

    /// One tick of a sound's fade. Says whether the sound is now to be stopped.
    #[inline(always)]
    pub fn advance_fade(&mut self, slot: Slot) -> bool {
        let is_over = self.fades[slot.index()].advance();
        self.fading.assign(Set::of(slot), !is_over);
        is_over && self.fading_out.contains(slot)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fade_of_any_length_lands_on_its_target() {
        for ticks in [0, 1, 7, 192, Fade::LONGEST, u32::MAX] {
            let mut fade = Fade::FULL;
            fade.start(Volume::new(3), Ticks(ticks));
            let mut taken = 1;
            while !fade.advance() {
                taken += 1;
            }
            assert_eq!(taken, ticks.clamp(1, Fade::LONGEST));
            assert_eq!(fade.volume(), Volume::new(3));
        }
    }

    #[test]
    fn an_empty_slot_can_be_neither_paused_nor_faded() {
        let mut sounds = Sounds::NEW;
        sounds.set_paused(Slot::new(3), true);
        sounds.start_fade(Slot::new(3), Volume::MIN, Ticks(9), true);
        assert!((sounds.paused() | sounds.fading()).is_empty());
    }
}
