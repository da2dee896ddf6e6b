//! The plain program that other drivers play in place of an extended one.

use crate::bank::adsr::{attack_for, fall_for, sustain_for};
use crate::bank::model::{Program, Split, Tone, Zone};
use crate::bank::shape::{Stage, StageKind, find_stage, release_stage};
use septet::format::bank::{Adsr, MAX_SPLITS};

/// A plain program has no velocity layers, so it takes the layer nearest to this.
const USUAL_VELOCITY: u8 = 100;
/// How far a sound has fallen when a straight ramp to silence is all but over.
const AUDIBLE_DECIBELS: f64 = 30.0;
/// The release given to an envelope that never falls silent.
const RINGING_SECONDS: f64 = 4.0;

/// Neighbouring keys that play the same zone, or none.
struct KeyRun {
    zone: Option<usize>,
    keys: u8,
}

pub fn plain_program(zones: &[Zone]) -> Program {
    let zone_of_key: Vec<_> = (0..=127).map(|key| usual_zone(zones, key)).collect();
    let runs: Vec<_> = zone_of_key
        .chunk_by(|left, right| left == right)
        .map(|run| KeyRun { zone: run[0], keys: run.len() as u8 })
        .collect();
    let single_keys = runs.iter().filter(|run| run.keys == 1).count();
    // A drum set could hold any instrument, but a bank of those would be too large for some readers.
    if single_keys > MAX_SPLITS { drum_set(zones, &zone_of_key) } else { key_split(zones, runs) }
}

fn usual_zone(zones: &[Zone], key: u8) -> Option<usize> {
    let distance = |zone: &Zone| {
        let nearest = USUAL_VELOCITY.clamp(*zone.velocities.start(), *zone.velocities.end());
        USUAL_VELOCITY.abs_diff(nearest)
    };
    let candidates = (0..zones.len()).filter(|&place| zones[place].keys.contains(&key));
    candidates.min_by_key(|&place| distance(&zones[place]))
}

fn drum_set(zones: &[Zone], zone_of_key: &[Option<usize>]) -> Program {
    let lowest = zone_of_key.iter().position(Option::is_some).unwrap_or(0);
    let highest = zone_of_key.iter().rposition(Option::is_some).unwrap_or(0);
    let tones = (lowest..=highest).map(|key| plain_tone(zones, zone_of_key[key], key as u8));
    Program::DrumSet { lowest_key: lowest as u8, tones: tones.collect() }
}

/// Runs are merged into their neighbours until they fit: silent ones first, then the shortest.
fn key_split(zones: &[Zone], mut runs: Vec<KeyRun>) -> Program {
    while runs.len() > MAX_SPLITS {
        let worth = |&place: &usize| (runs[place].zone.is_some(), runs[place].keys);
        let least = (0..runs.len()).min_by_key(worth).unwrap_or(0);
        let merged = runs.remove(least);
        runs[least.saturating_sub(1)].keys += merged.keys;
    }
    let mut splits = Vec::new();
    let mut keys_so_far = 0;
    for run in runs {
        keys_so_far += run.keys;
        let top_key = keys_so_far - 1;
        splits.push(Split { top_key, tone: plain_tone(zones, run.zone, top_key - run.keys / 2) });
    }
    Program::KeySplit(splits)
}

/// The tone that comes nearest to a zone at `key`.
fn plain_tone(zones: &[Zone], place: Option<usize>, key: u8) -> Tone {
    let Some(Zone { tone, shape, .. }) = place.map(|place| &zones[place]) else {
        return Tone::NULL;
    };
    let root = if shape.fixed_pitch { key } else { tone.original_key };
    let original_key = (f64::from(root) - shape.tune).round().clamp(0.0, 127.0) as u8;
    let mut adsr =
        if shape.envelope.is_empty() { tone.adsr } else { nearest_adsr(&shape.envelope) };
    if shape.plain_release {
        adsr.release = tone.adsr.release;
    }
    Tone { original_key, adsr, ..tone.clone() }
}

/// Never zero, since rates are divided by it.
fn total_seconds(stages: &[Stage]) -> f64 {
    stages.iter().map(|stage| stage.seconds).sum::<f64>().max(1e-4)
}

fn nearest_adsr(stages: &[Stage]) -> Adsr {
    let sustain = find_stage(stages, StageKind::Sustain);
    let held = &stages[..sustain.unwrap_or(stages.len())];
    let peak = held.iter().map(|stage| stage.level).fold(1e-6, f64::max);
    let after_peak = held.iter().position(|stage| stage.level >= peak).map_or(0, |top| top + 1);
    let (rise, fall) = held.split_at(after_peak);
    let held_level = held.last().map_or(0.0, |last| last.level.max(0.0) / peak);
    let fallen_decibels = (-20.0 * held_level.log10()).min(AUDIBLE_DECIBELS);

    let mut adsr = Adsr {
        attack: attack_for(total_seconds(rise)),
        decay: 127,
        sustain: sustain_for(held_level),
        release: fall_for(AUDIBLE_DECIBELS / release_seconds(stages)),
    };
    let half_life = sustain.map_or(0.0, |place| stages[place].seconds);
    if half_life > 0.0 {
        // The sustain dies away, so one decay to silence stands for both.
        let sustain_seconds = half_life * (AUDIBLE_DECIBELS - fallen_decibels) / 6.0;
        adsr.decay = fall_for(AUDIBLE_DECIBELS / (total_seconds(fall) + sustain_seconds));
        adsr.sustain = 0;
    } else if held_level < 1.0 {
        adsr.decay = fall_for(fallen_decibels / total_seconds(fall));
    }
    adsr
}

fn release_seconds(stages: &[Stage]) -> f64 {
    let ends_in_silence = stages
        .last()
        .is_some_and(|last| last.kind != StageKind::Sustain && last.level <= 1.0 / 16.0);
    if ends_in_silence { total_seconds(&stages[release_stage(stages)..]) } else { RINGING_SECONDS }
}
