//! Ranges of keys and velocities, and the zones that `FIT_OCTAVES` adds.

use super::model::Zone;
use std::ops::RangeInclusive;

/// Every key, or every velocity.
pub const FULL_RANGE: RangeInclusive<u8> = 0..=127;

/// What two ranges share; it may be empty.
pub fn overlap(first: &RangeInclusive<u8>, second: &RangeInclusive<u8>) -> RangeInclusive<u8> {
    *first.start().max(second.start())..=*first.end().min(second.end())
}

/// Gives each key that has no zone the sound of the nearest key, whole octaves away, that has.
pub fn fit_octaves(zones: &mut Vec<Zone>) {
    let mut added: Vec<Zone> = Vec::new();
    for key in FULL_RANGE {
        if zone_of(zones, key).is_some() {
            continue;
        }
        let Some(zone) = zone_octaves_away(zones, key) else { continue };
        match added.last_mut() {
            Some(last) if continues(last, &zone) => last.keys = *last.keys.start()..=key,
            _ => added.push(zone),
        }
    }
    zones.append(&mut added);
}

fn zone_of(zones: &[Zone], key: u8) -> Option<&Zone> {
    zones.iter().find(|zone| zone.keys.contains(&key))
}

/// A zone for `key` alone. Of two that are as near, the higher is taken.
fn zone_octaves_away(zones: &[Zone], key: u8) -> Option<Zone> {
    let mut shifts = (1..=10).flat_map(|octaves: i8| [12 * octaves, -12 * octaves]);
    shifts.find_map(|semitones| {
        let mut zone = zone_of(zones, key.checked_add_signed(semitones)?)?.clone();
        zone.keys = key..=key;
        if !zone.shape.fixed_pitch {
            zone.shape.tune += f64::from(semitones);
        }
        Some(zone)
    })
}

/// Whether `next` sounds the same as `zone`, on the keys just above it.
fn continues(zone: &Zone, next: &Zone) -> bool {
    zone.keys.end() + 1 == *next.keys.start()
        && zone.split == next.split
        && zone.shape == next.shape
}
