//! Bounds the work of a tick.
//!
//! Most of a tick is passes over the voices, which are bounded because the voices are. All else is
//! paid for from a [`Budget`], at prices in [`cost`], and what cannot be paid for waits. The prices
//! are estimates and not a clock's readings, so the host's preview falls behind exactly where the
//! console does.
//!
//! A piece of work is begun if anything is left, and may overdraw. So none may be large.

use super::math::{Member, Set};

/// ARM7 cycles, near the most that each piece of work takes. `./x bench worst` checks their sum.
pub mod cost {
    /// Looking for the game's commands.
    pub const NUDGE: i32 = 350;
    /// Any command from the game.
    pub const GAME_COMMAND: i32 = 400;
    /// Starting or stopping a sound of any kind.
    pub const SOUND: i32 = 1_300;
    /// A pass over all the voices that a command runs between ticks.
    pub const VOICE_PASS: i32 = 5_000;
    /// A change of a sound's mix, or the start or a tick of a fade.
    pub const CONTROL: i32 = 450;

    /// A tick of a sequence that is not idle.
    pub const SEQUENCE: i32 = 250;
    /// A step in which nothing is due.
    pub const IDLE_STEP: i32 = 50;
    /// A step in which something is.
    pub const STEP: i32 = 300;
    /// Looking at a track in such a step.
    pub const TURN: i32 = 64;
    /// Looking at every timed note in it.
    pub const NOTE_ENDS: i32 = 600;
    /// Allocating, opening or closing a track.
    pub const TRACK: i32 = 220;
    /// Any command of a sequence.
    pub const COMMAND: i32 = 120;
    /// A plain setting that follows another.
    pub const SETTING: i32 = 50;
    /// One that needs the full decoder.
    pub const RARE_COMMAND: i32 = 450;
    /// A random number, or a calculation on a variable.
    pub const ARITHMETIC: i32 = 300;
    /// Finding a note's tone, starting its voice, and later releasing it.
    pub const NOTE: i32 = 1_200;
    /// A tie, a sweep or an override of the envelope.
    pub const ARTICULATION: i32 = 1_400;
    /// Working out a track's mix.
    pub const MIX: i32 = 270;
    /// Giving one voice a mix, or note-off.
    pub const VOICE: i32 = 450;

    /// A tick of a voice's sweep, tremolo, pause or the like, which are cold code.
    pub const RARE_PASS: i32 = 400;

    /// What a note of an extended instrument costs beyond a plain one.
    pub const SHAPED_NOTE: i32 = 1_500;
    /// Looking at one of its zones.
    pub const ZONE: i32 = 19;
    /// A tick of a shaper that must read its shape.
    pub const SHAPER: i32 = 450;
    /// A tick of one of its modulators.
    pub const MODULATOR: i32 = 250;
    /// Entering a stage of an envelope.
    pub const STAGE: i32 = 450;
    /// Scaling a value by one curve.
    pub const CURVE: i32 = 55;
}

/// The budget does not allow a piece of work, which must be tried again in a later tick.
pub struct OutOfTime;

/// The cycles left, from the end of one tick to the end of the next.
///
/// The game's commands come first, then the sequences, then the voices' own upkeep. Each stops at a
/// lower mark than the one before, so that none can starve those after it.
#[repr(C)]
pub struct Budget {
    left: i32,
    /// What the next tick will have.
    next: i32,
}

impl Budget {
    const CYCLES: i32 = 58_000;
    pub const FULL: Self = Self { left: Self::CYCLES, next: Self::CYCLES };
    /// Enough for the longest search of zones.
    const LEAST: i32 = 36_000;
    const KEPT_FOR_SEQUENCES: i32 = 12_000;
    /// The upkeep spends below zero, which leaves the sequences, who ask most often, the cheapest test.
    const KEPT_FOR_UPKEEP: i32 = 6_000;

    #[inline(always)]
    pub fn spend(&mut self, cycles: i32) {
        // On the host, any number of calls may come between two ticks.
        self.left = self.left.wrapping_sub(cycles);
    }

    /// Takes from the next tick the price of a pass over `members` that cannot wait.
    #[inline(always)]
    pub fn set_aside_for_each<T: Member>(&mut self, members: Set<T>, cycles: i32) {
        members.for_each(|_| self.next = (self.next - cycles).max(Self::LEAST));
    }

    /// Leaves time for the passes over 16 more voices, and for notes to choose among them.
    #[cfg(feature = "mixer")]
    #[inline(always)]
    pub fn allow_for_software_voices(&mut self) {
        self.left = self.left.min(Self::CYCLES - 12_000);
    }

    /// Starts the next tick.
    #[inline(always)]
    pub fn renew(&mut self) {
        *self = Self { left: self.next, next: Self::CYCLES };
    }

    /// For work that was paid for and then not needed.
    #[inline(always)]
    pub fn refund(&mut self, cycles: i32) {
        self.spend(-cycles);
    }

    #[inline(always)]
    pub fn spend_on_each<T: Member>(&mut self, members: Set<T>, cycles: i32) {
        members.for_each(|_| self.spend(cycles));
    }

    /// Lets `work` start from a full budget, and then pays for what it spent.
    #[inline(always)]
    pub fn lend(&mut self, work: impl FnOnce(&mut Self)) {
        let mut loan = Self::FULL;
        work(&mut loan);
        self.spend(Self::FULL.left - loan.left);
    }

    #[inline(always)]
    pub fn allows_game_commands(&self) -> bool {
        self.left > Self::KEPT_FOR_SEQUENCES
    }

    #[inline(always)]
    pub fn allows_sequences(&self) -> bool {
        self.left > 0
    }

    /// Spends `cycles`, and says whether a sequence may go on to do that work.
    #[inline(always)]
    pub fn spend_on_sequence(&mut self, cycles: i32) -> bool {
        self.spend(cycles);
        self.left >= 0
    }

    /// Whether a sequence can do work of so many `cycles` without overdrawing.
    #[inline(always)]
    pub fn covers(&self, cycles: i32) -> bool {
        self.left >= cycles
    }

    /// Whether mixes may be passed on, shapers run and silent sounds ended.
    #[inline(always)]
    pub fn allows_upkeep(&self) -> bool {
        self.left > -Self::KEPT_FOR_UPKEEP
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_of_work_leaves_something_for_the_next() {
        let mut budget = Budget::FULL;
        while budget.allows_game_commands() {
            budget.spend(cost::GAME_COMMAND + cost::SOUND + cost::VOICE_PASS);
        }
        assert!(budget.allows_sequences());
        while budget.allows_sequences() {
            budget.spend(cost::RARE_COMMAND + cost::NOTE + cost::SHAPED_NOTE + cost::ARTICULATION);
        }
        assert!(budget.allows_upkeep());
    }
}
