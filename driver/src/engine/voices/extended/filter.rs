//! A note's live filter: its record in the bank, moved by its curves and its modulators.

use super::curves::Factors;
use crate::engine::math::saturate;
use crate::format::extension::{Extension, FILTER_SETTINGS, Filter, filter_kind};
use crate::units::Key;

/// What a note's modulators add to each of its filter's settings. Without the mixer it is empty.
pub type FilterMoves = [i16; if cfg!(feature = "mixer") { FILTER_SETTINGS } else { 0 }];

/// A filter as it is in this tick, in the units of [`filter_kind`]. Values may be out of range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FilterSettings {
    Comb { amount: i16, resonance: i16, delay: i16 },
    LowPass { cutoff: i16, peak: i16 },
}

impl FilterSettings {
    #[inline(always)]
    pub fn of(
        filter: &Filter,
        extension: Extension,
        key: Key,
        factors: &Factors,
        moves: &FilterMoves,
    ) -> Self {
        let base = |setting: usize| i32::from(filter.settings[setting]);
        let moved = |setting: usize| i32::from(moves.get(setting).copied().unwrap_or(0));
        if filter.kind == filter_kind::LOW_PASS {
            let added = |setting: usize| base(setting) + factors.sum(filter.curves[setting]);
            let cutoff = added(0) + moved(0) + factors.scale(moved(2), filter.curves[2]);
            return Self::LowPass { cutoff: saturate(cutoff), peak: saturate(added(1)) };
        }
        let delay = match filter.delay_by_key {
            0 => factors.scale(base(2), filter.curves[2]),
            table => extension.value(table, key.get().into()).unwrap_or(0).into(),
        };
        Self::Comb {
            amount: saturate(factors.scale(base(0), filter.curves[0]) + moved(0)),
            resonance: saturate(base(1) + moved(1)),
            delay: saturate(delay + moved(2)),
        }
    }
}
