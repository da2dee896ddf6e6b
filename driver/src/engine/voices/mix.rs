//! What voices follow while they play.

use super::lfo::LfoSettings;
use crate::engine::math::Level;
use crate::units::{Pan, Pitch};

/// What the game adds to a whole sound, its fade included.
#[derive(Clone, Copy)]
pub struct GameMix {
    pub level: Level,
    pub pitch: Pitch,
    pub pan: Pan,
}

impl GameMix {
    pub const NEUTRAL: Self = Self { level: Level(0), pitch: Pitch(0), pan: Pan::CENTRE };
}

/// What a track, or a sound with no tracks, passes on to its voices.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Mix {
    /// The sequence's own volumes.
    pub level: i16,
    /// The game's volumes, which even released notes follow.
    pub fader: i16,
    pub pitch: i16,
    /// From the centre.
    pub pan: i16,
    pub lfo: LfoSettings,
}

impl Mix {
    pub const NEUTRAL: Self = Self { level: 0, fader: 0, pitch: 0, pan: 0, lfo: LfoSettings::OFF };
}
