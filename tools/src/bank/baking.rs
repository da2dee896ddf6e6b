//! Moves into a zone's wave what the driver does not do: modifiers and baked filters.
//!
//! A baked filter is right for one key and velocity only, so its zone becomes several, each with a
//! wave of its own.

use super::model::{Generator, Zone};
use super::shape::{Filter, HIGHEST_PEAK, Modulator, Scaled, Source, Target, interpolate};
use super::zones::{FULL_RANGE, overlap};
use crate::wave::filter::Bake;
use crate::wave::recipe::Treatment;
use std::ops::RangeInclusive;

const DEFAULT_BUDGET_BYTES: usize = 24 << 10;
/// How many keys share a wave, unless the text says.
const KEYS_IF_STILL: u8 = 24;
const KEYS_IF_MOVING: u8 = 12;
/// How many velocities share a wave, if the filter depends on them.
const VELOCITIES: u8 = 43;
/// Keys beyond these share the baked wave of the nearest that is not.
const USUAL_KEYS: RangeInclusive<u8> = 30..=101;
/// A span that leaves any range whole.
const UNDIVIDED: u8 = 128;
/// The key for which a zone that is picked at random is baked.
const MIDDLE_C: f64 = 60.0;

/// A part of a range of keys or velocities, and the value that its wave is right for.
#[derive(Debug, PartialEq)]
struct Piece {
    range: RangeInclusive<u8>,
    middle: f64,
}

/// The zones that play in place of `zone`, with their recipes complete.
pub fn bake(zone: &Zone, is_random: bool) -> Vec<Zone> {
    let mut zones = Vec::new();
    for keys in pieces(&zone.keys, &USUAL_KEYS, key_span(zone, is_random)) {
        for velocities in pieces(&zone.velocities, &FULL_RANGE, velocity_span(zone)) {
            let key = if is_random { MIDDLE_C } else { keys.middle };
            let mut piece =
                Zone { keys: keys.range.clone(), velocities: velocities.range, ..zone.clone() };
            piece.tone.pan = zone.tone.pan.saturating_add_signed(zone.shape.pan).min(127);
            if let Generator::Wave { recipe, .. } = &mut piece.tone.generator {
                recipe.treatment = Treatment {
                    modifier: zone.shape.modifier,
                    filter: filter_for(zone, key, velocities.middle),
                    keep_tail: zone.shape.leave_loop,
                    keep_pcm: zone.shape.moves_start(),
                    for_mixer: zone.shape.live_filter().is_some(),
                };
            }
            zones.push(piece);
        }
    }
    zones
}

fn baked_filter(zone: &Zone) -> Option<Filter> {
    zone.shape.filter.filter(|_| zone.shape.bakes_filter() && zone.tone.recipe().is_some())
}

fn filter_modulators(zone: &Zone) -> Vec<Modulator> {
    zone.shape
        .modulators
        .iter()
        .filter(|modulator| modulator.target.is_of_filter())
        .cloned()
        .collect()
}

fn key_span(zone: &Zone, is_random: bool) -> u8 {
    if baked_filter(zone).is_none() || is_random || zone.shape.fixed_pitch {
        return UNDIVIDED;
    }
    let is_still = filter_modulators(zone).is_empty();
    zone.shape.filter_keys.unwrap_or(if is_still { KEYS_IF_STILL } else { KEYS_IF_MOVING })
}

fn velocity_span(zone: &Zone) -> u8 {
    let mut curves = zone.shape.curves.iter();
    let follows_velocity =
        curves.any(|curve| curve.scaled.is_of_filter() && curve.source == Source::Velocity);
    if baked_filter(zone).is_some() && follows_velocity { VELOCITIES } else { UNDIVIDED }
}

/// The zone's filter as one note has it, with the wheel at rest.
fn filter_for(zone: &Zone, key: f64, velocity: f64) -> Option<Bake> {
    let shape = &zone.shape;
    let input = |source| match source {
        Source::Key => key,
        Source::Velocity => velocity,
        Source::Wheel => 0.0,
        Source::Split => f64::from(zone.split),
    };
    let values = |scaled| {
        let curves = shape.curves.iter().filter(move |curve| curve.scaled == scaled);
        curves.map(|curve| interpolate(&curve.points, input(curve.source)))
    };
    let mut filter = baked_filter(zone)?;
    match &mut filter {
        Filter::Comb { amount, delay, .. } => {
            *amount *= values(Scaled::FilterAmount).product::<f64>();
            *delay *= values(Scaled::FilterDelay).product::<f64>();
        }
        Filter::LowPass { cutoff, peak } => {
            *cutoff *= (values(Scaled::Cutoff).sum::<f64>() / 12.0).exp2();
            *peak = (*peak + values(Scaled::Peak).sum::<f64>()).clamp(0.0, HIGHEST_PEAK);
        }
    }
    let mut modulators = filter_modulators(zone);
    let of_cutoff = modulators.iter_mut().find(|modulator| modulator.target == Target::Cutoff);
    if let Some(first) = of_cutoff {
        let factor: f64 = values(Scaled::CutoffDepth).product();
        first.offset *= factor;
        first.depth *= factor;
    }
    let interval = if shape.fixed_pitch { 0.0 } else { key - f64::from(zone.tone.original_key) };
    Some(Bake {
        filter,
        modulators,
        key,
        speed: ((interval + shape.tune) / 12.0).exp2(),
        budget: shape.filter_budget.unwrap_or(DEFAULT_BUDGET_BYTES),
    })
}

/// `range` in even pieces of at most `span` usual values. The outer two also take the rest.
fn pieces(range: &RangeInclusive<u8>, usual: &RangeInclusive<u8>, span: u8) -> Vec<Piece> {
    let mut core = overlap(range, usual);
    if core.is_empty() {
        core = range.clone();
    }
    let count = core.len().div_ceil(span.into());
    let boundary = |index: usize| core.start() + (index * core.len() / count) as u8;
    let piece = |index: usize| {
        let low = boundary(index);
        let high = boundary(index + 1) - 1;
        let first = if index == 0 { *range.start() } else { low };
        let last = if index + 1 == count { *range.end() } else { high };
        Piece { range: first..=last, middle: f64::from(low + high) / 2.0 }
    };
    (0..count).map(piece).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_cover_the_range_and_centre_on_the_usual_keys() {
        let expected = [
            Piece { range: 0..=53, middle: 41.5 },
            Piece { range: 54..=77, middle: 65.5 },
            Piece { range: 78..=127, middle: 89.5 },
        ];
        assert_eq!(pieces(&FULL_RANGE, &USUAL_KEYS, 24), expected);
        assert_eq!(pieces(&(0..=9), &USUAL_KEYS, 24), [Piece { range: 0..=9, middle: 4.5 }]);
    }
}
