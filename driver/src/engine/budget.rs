//! Bounds the work of a tick.
//!
//! Most of a tick is passes over the voices, which are bounded because the voices are. All else is
//! paid for from a [`Budget`], at prices in [`cost`], and what cannot be paid for waits. The prices
//! are estimates and not a clock's readings, so the host's preview falls behind exactly where the
//! console does.
//!
//! A piece of work is begun if anything is left, and may overdraw. So none may be large.

use super::math::{Member, Set};

/// ARM7 cycles, each a little above the most that `./x bench worst` can make that work take.
pub mod cost {
    /// Any command from the game.
    pub const GAME_COMMAND: i32 = 500;
    /// Starting or stopping a sound of any kind.
    pub const SOUND: i32 = 1_000;
    /// A pass over all the voices that a command runs between ticks.
    pub const VOICE_PASS: i32 = 4_000;
    /// A tick of a fade.
    pub const FADE: i32 = 500;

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
    pub const TRACK: i32 = 200;
    /// Any command of a sequence.
    pub const COMMAND: i32 = 120;
    /// A plain setting that follows another.
    pub const SETTING: i32 = 50;
    /// One that needs the full decoder.
    pub const RARE_COMMAND: i32 = 700;
    /// Finding a note's tone, starting its voice, and later releasing it.
    pub const NOTE: i32 = 1_000;
    /// A tie, a sweep or an override of the envelope.
    pub const ARTICULATION: i32 = 1_400;
    /// Working out a track's mix.
    pub const MIX: i32 = 270;
    /// Giving one voice a mix, or note-off.
    pub const VOICE: i32 = 450;

    /// What a note of an extended instrument costs beyond a plain one.
    pub const SHAPED_NOTE: i32 = 1_500;
    /// Looking at one of its zones.
    pub const ZONE: i32 = 32;
    /// A tick of a shaper that must read its shape.
    pub const SHAPER: i32 = 450;
    /// A tick of one of its modulators.
    pub const MODULATOR: i32 = 250;
    /// Entering a stage of an envelope.
    pub const STAGE: i32 = 600;
    /// Scaling a value by one curve.
    pub const CURVE: i32 = 45;
}

/// The budget does not allow a piece of work, which must be tried again in a later tick.
pub struct OutOfTime;

/// The cycles left, from the end of one tick to the end of the next.
///
/// The game's commands come first, then the sequences, then the voices' own upkeep. Each stops at a
/// lower mark than the one before, so that none can starve those after it.
pub struct Budget(i32);

impl Budget {
    pub const FULL: Self = Self(58_000);
    const KEPT_FOR_SEQUENCES: i32 = 12_000;
    /// The upkeep spends below zero, which leaves the sequences, who ask most often, the cheapest test.
    const KEPT_FOR_UPKEEP: i32 = 6_000;

    #[inline(always)]
    pub fn spend(&mut self, cycles: i32) {
        // On the host, any number of calls may come between two ticks.
        self.0 = self.0.wrapping_sub(cycles);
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
        self.spend(Self::FULL.0 - loan.0);
    }

    #[inline(always)]
    pub fn allows_game_commands(&self) -> bool {
        self.0 > Self::KEPT_FOR_SEQUENCES
    }

    #[inline(always)]
    pub fn allows_sequences(&self) -> bool {
        self.0 > 0
    }

    /// Spends `cycles`, and says whether a sequence may go on to do that work.
    #[inline(always)]
    pub fn spend_on_sequence(&mut self, cycles: i32) -> bool {
        self.spend(cycles);
        self.0 >= 0
    }

    /// Whether a sequence can do work of so many `cycles` without overdrawing.
    #[inline(always)]
    pub fn covers(&self, cycles: i32) -> bool {
        self.0 >= cycles
    }

    /// Whether mixes may be passed on, shapers run and silent sounds ended.
    #[inline(always)]
    pub fn allows_upkeep(&self) -> bool {
        self.0 > -Self::KEPT_FOR_UPKEEP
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
