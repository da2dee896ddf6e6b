//! The plain program that other drivers play in place of an extended one.

use super::adsr::{attack_for, fall_for, sustain_for};
use super::shape::{Stage, StageKind, find_stage, release_stage};
use super::{Program, Tone, Zone};
use septet::format::bank::{Adsr, MAX_SPLITS};

const USUAL_VELOCITY: u8 = 100;
/// How far a sound has fallen when a straight ramp to silence is all but over.
const AUDIBLE_DECIBELS: f64 = 30.0;

pub fn plain_program(zones: &[Zone]) -> Program {
    let zone_of = |key| {
        let near = |zone: &Zone| {
            USUAL_VELOCITY
                .abs_diff(USUAL_VELOCITY.clamp(*zone.velocities.start(), *zone.velocities.end()))
        };
        (0..zones.len())
            .filter(|&place| zones[place].keys.contains(&key))
            .min_by_key(|&place| near(&zones[place]))
    };
    let places: Vec<_> = (0..=127).map(zone_of).collect();
    let tone = |place: Option<usize>, key| {
        place.map_or(Tone::NULL, |place| plain_tone(&zones[place], key))
    };
    let mut runs: Vec<_> =
        places.chunk_by(|a, b| a == b).map(|run| (run[0], run.len() as u8)).collect();
    if runs.iter().filter(|&&(_, len)| len == 1).count() > MAX_SPLITS {
        let (first, last) = (
            places.iter().position(Option::is_some).unwrap_or(0),
            places.iter().rposition(Option::is_some).unwrap_or(0),
        );
        return Program::DrumSet(
            first as u8,
            (first..=last).map(|key| tone(places[key], key as u8)).collect(),
        );
    }
    // A drum set could hold them all, but a bank of those would be too large for some readers.
    while let Some(shortest) = (0..runs.len())
        .min_by_key(|&run| (runs[run].0.is_some(), runs[run].1))
        .filter(|_| runs.len() > MAX_SPLITS)
    {
        let (_, len) = runs.remove(shortest);
        runs[shortest.saturating_sub(1)].1 += len;
    }
    let mut end = 0;
    let split = |(place, len): (Option<usize>, u8)| {
        end += len;
        (end - 1, tone(place, end - 1 - len / 2))
    };
    Program::KeySplit(runs.into_iter().map(split).collect())
}

fn plain_tone(Zone { tone, shape, .. }: &Zone, key: u8) -> Tone {
    let root = f64::from(if shape.fixed_pitch { key } else { tone.original_key }) - shape.tune;
    let adsr = if shape.envelope.is_empty() { tone.adsr } else { nearest_adsr(&shape.envelope) };
    Tone { original_key: root.round().clamp(0.0, 127.0) as u8, adsr, ..tone.clone() }
}

fn nearest_adsr(stages: &[Stage]) -> Adsr {
    let sustain = find_stage(stages, StageKind::Sustain);
    let held = &stages[..sustain.unwrap_or(stages.len())];
    let seconds =
        |stages: &[Stage]| stages.iter().map(|stage| stage.seconds).sum::<f64>().max(1e-4);
    let peak = held.iter().map(|stage| stage.level).fold(1e-6, f64::max);
    let (rise, fall) =
        held.split_at(held.iter().position(|stage| stage.level >= peak).map_or(0, |top| top + 1));
    let level = held.last().map_or(0.0, |last| last.level.max(0.0) / peak);
    let drop = (-20.0 * level.log10()).min(AUDIBLE_DECIBELS);
    let (decay, level) =
        match sustain.map(|sustain| stages[sustain].seconds).filter(|&half_life| half_life > 0.0) {
            Some(half_life) => (
                fall_for(
                    AUDIBLE_DECIBELS
                        / (seconds(fall) + half_life * (AUDIBLE_DECIBELS - drop) / 6.0),
                ),
                0.0,
            ),
            None => (if level < 1.0 { fall_for(drop / seconds(fall)) } else { 127 }, level),
        };
    let rings_on =
        stages.last().is_none_or(|last| last.kind == StageKind::Sustain || last.level > 1.0 / 16.0);
    let release_seconds = if rings_on { 4.0 } else { seconds(&stages[release_stage(stages)..]) };
    Adsr {
        attack: attack_for(seconds(rise)),
        decay,
        sustain: sustain_for(level),
        release: fall_for(AUDIBLE_DECIBELS / release_seconds),
    }
}
