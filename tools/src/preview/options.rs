//! How to play it.

use super::rendering::SAMPLE_RATE;
use super::variables::VariableChange;
use crate::base::limits::RENDER_SECONDS;
use crate::base::problem::Result;
use septet::engine::{Engine, Io, Slot};
use septet::{MixerBudget, Reverb, Ticks, VoiceCount};

/// How to render.
#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    /// An exact length. Without one, a song plays to its end, or loops twice and fades.
    pub seconds: Option<f64>,
    /// As the game would set it.
    pub reverb: Option<Reverb>,
}

impl Settings {
    /// Refuses a length over the limit, before any work is done.
    pub fn check(&self) -> Result<()> {
        let allowed = 0.0..=f64::from(RENDER_SECONDS);
        if self.seconds.is_none_or(|seconds| allowed.contains(&seconds)) {
            return Ok(());
        }
        Err(format!("the length must be from 0 to the limit of {RENDER_SECONDS} seconds").into())
    }

    /// The exact length in frames of output, if one is asked for.
    pub(super) fn frames(&self) -> Option<usize> {
        self.seconds.map(|seconds| (seconds * SAMPLE_RATE).round() as usize)
    }
}

/// [`Settings`], and what else a game can do to a sound. Start from the default or from settings.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The length and the reverb.
    pub settings: Settings,
    /// What the game writes to the sequence's variables.
    pub variables: Vec<VariableChange>,
    /// How many voices the game asks for.
    pub voices: VoiceCount,
    /// The share of the ARM7 that the game allows for software voices.
    pub mixer_budget: MixerBudget,
}

impl Options {
    /// Makes the changes that are due in this tick.
    pub(super) fn set_variables(&self, now: Ticks, engine: &mut Engine, slot: Slot, io: &impl Io) {
        for change in self.variables.iter().filter(|change| change.time == now) {
            engine.set_variable(slot, change.number.into(), change.value, io);
        }
    }

    /// From when the game leaves the sequence alone.
    pub(super) fn last_change(&self) -> Ticks {
        self.variables.iter().map(|change| change.time).max().unwrap_or_default()
    }
}

impl From<Settings> for Options {
    fn from(settings: Settings) -> Self {
        Self { settings, ..Self::default() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_length_must_be_a_number_within_the_limit() {
        let is_allowed = |seconds| Settings { seconds, reverb: None }.check().is_ok();
        for seconds in [None, Some(0.0), Some(3600.0)] {
            assert!(is_allowed(seconds), "{seconds:?}");
        }
        for seconds in [-0.1, 3600.1, f64::NAN] {
            assert!(!is_allowed(Some(seconds)), "{seconds}");
        }
    }
}
