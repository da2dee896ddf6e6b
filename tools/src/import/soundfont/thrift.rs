//! Makes the waves of a large font smaller in ways that only its songs allow.
//!
//! A budget can only lower sample rates, and a font made for computers would lose its treble to
//! that. So where the waves come to more than a song can have, two things go first that are heard
//! less: what no note lasts long enough to reach, and the differences between filters.

use super::sound::Stretch;
use super::zones::{Imported, Zone};
use crate::bank::shape::Filter;
use std::collections::{BTreeMap, HashMap, HashSet};

/// The bytes of waves above which these savings are made.
const ALLOWANCE: usize = 1 << 20;

fn zones_mut(presets: &mut [Imported]) -> impl Iterator<Item = &mut Zone> {
    presets.iter_mut().flat_map(|preset| preset.first.iter_mut().chain(&mut preset.second))
}

fn zones(presets: &[Imported]) -> impl Iterator<Item = &Zone> {
    presets.iter().flat_map(|preset| preset.first.iter().chain(&preset.second))
}

fn baked_cutoff(zone: &Zone) -> Option<f64> {
    match zone.settings.shape.filter {
        Some(Filter::LowPass { cutoff, .. }) if zone.settings.shape.filter_baked => Some(cutoff),
        _ => None,
    }
}

/// By an estimate, which counts one baked wave for each zone that differs.
pub fn is_too_large(presets: &[Imported]) -> bool {
    let mut counted = HashSet::new();
    let mut bytes = 0;
    for zone in zones(presets) {
        let baking = baked_cutoff(zone).map(|cutoff| (cutoff.to_bits(), &zone.keys));
        if counted.insert((&zone.stretches, baking, zone.is_pcm())) {
            let frames = zone.stretches[0].frames.len();
            bytes += if zone.is_pcm() { 2 * frames } else { frames / 2 };
        }
    }
    bytes > ALLOWANCE
}

/// Cuts each wave where the last of its notes has died away, unless that is past its loop's end.
pub fn cut_unheard_ends(presets: &mut [Imported]) {
    let mut needed = HashMap::<Vec<Stretch>, usize>::new();
    for zone in zones(presets) {
        let most = needed.entry(zone.stretches.clone()).or_default();
        *most = zone.frames_heard.max(*most);
    }
    for Imported { first, second, changes } in presets {
        for zone in first.iter_mut().chain(second) {
            let frames = needed[&zone.stretches].max(1);
            let Stretch { frames: whole, looped, .. } = &zone.stretches[0];
            if frames >= looped.as_ref().map_or(whole.len(), |looped| looped.end) {
                continue;
            }
            changes
                .insert("waves end where the songs' longest notes have died away, to save memory");
            for stretch in &mut zone.stretches {
                stretch.frames.end = stretch.frames.start + frames;
                stretch.looped = None;
            }
        }
    }
}

/// Gives a preset's zones that differ only in velocity one baked filter, and so one wave.
pub fn share_baked_filters(presets: &mut [Imported]) {
    for zone in zones_mut(presets) {
        if baked_cutoff(zone).is_some() {
            zone.settings.shape.filter_keys = None;
        }
    }
    for Imported { first, second, changes } in presets {
        let mut groups = BTreeMap::<_, Vec<&mut Zone>>::new();
        for zone in first.iter_mut().chain(second).filter(|zone| baked_cutoff(zone).is_some()) {
            groups.entry((zone.stretches[0].sample, *zone.keys.start())).or_default().push(zone);
        }
        for group in groups.values_mut().filter(|group| group.len() > 1) {
            let octaves: f64 =
                group.iter().filter_map(|zone| baked_cutoff(zone)).map(f64::log2).sum();
            let mean = (octaves / group.len() as f64).exp2();
            for zone in group {
                if let Some(Filter::LowPass { cutoff, .. }) = &mut zone.settings.shape.filter {
                    *cutoff = mean;
                }
            }
            changes.insert("soft and loud notes of one wave share one filter, to save memory");
        }
    }
}
