//! What all sequences draw on.

use super::variables::{UNSET, Variables};
use crate::engine::budget::Budget;
use crate::engine::math::Random;
use crate::engine::voices::Voices;

/// These travel together so that one register reaches them all.
#[repr(C)]
pub struct Shared {
    pub budget: Budget,
    pub random: Random,
    /// Variables 16 to 31.
    pub variables: Variables,
    pub voices: Voices,
}

impl Shared {
    pub const NEW: Self = Self {
        random: Random::SEED,
        budget: Budget::FULL,
        variables: [UNSET; _],
        voices: Voices::NEW,
    };

    /// Puts the random numbers and the variables back as a new engine has them.
    pub fn reset_numbers(&mut self) {
        self.random = Random::SEED;
        self.variables = [UNSET; _];
    }
}
