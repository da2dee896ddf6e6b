//! Stores the stages of an envelope, marking those that curves scale.

use super::curves::Curves;
use super::store::Store;
use crate::bank::adsr::TICK_SECONDS;
use crate::bank::shape::{Scaled, Stage, StageKind, find_stage, release_stage};
use bytemuck::Zeroable;
use septet::format::extension::{self as format, UNIT_LEVEL};

pub fn store_stages(store: &mut Store, stages: &[Stage], curves: &Curves) -> format::Stages {
    let mut records: Vec<_> = stages.iter().map(stage_record).collect();
    for scaled in [Scaled::AttackTime, Scaled::DecayTime, Scaled::ReleaseTime] {
        if let Some(place) = scaled_stage(stages, scaled) {
            records[place].time_curves |= curves.scaling(scaled);
        }
    }
    for scaled in [Scaled::AttackLevel, Scaled::SustainLevel] {
        if let Some(place) = scaled_stage(stages, scaled) {
            records[place].level_curves |= curves.scaling(scaled);
        }
    }
    format::Stages {
        offset: store.add(&records),
        count: records.len() as u16,
        release: release_stage(stages) as u16,
    }
}

fn stage_record(stage: &Stage) -> format::Stage {
    let is_sustain = stage.kind == StageKind::Sustain;
    let mut ticks = (stage.seconds / TICK_SECONDS).round() as u16;
    if is_sustain && stage.seconds > 0.0 {
        // A half-life of 0 would mean no decay at all.
        ticks = ticks.max(1);
    }
    format::Stage {
        level: (stage.level * f64::from(UNIT_LEVEL)).round() as i16,
        ticks,
        sustain: is_sustain.into(),
        ..Zeroable::zeroed()
    }
}

/// The stage that a kind of curve acts on, by Beatnik's rules.
fn scaled_stage(stages: &[Stage], scaled: Scaled) -> Option<usize> {
    let is_timed_line =
        |&place: &usize| stages[place].seconds > 0.0 && stages[place].kind != StageKind::Sustain;
    let sustain = find_stage(stages, StageKind::Sustain);
    match scaled {
        Scaled::AttackTime => (0..stages.len()).take(2).find(is_timed_line),
        Scaled::ReleaseTime => (0..stages.len()).rev().take(2).find(is_timed_line),
        Scaled::DecayTime => sustain,
        Scaled::SustainLevel => sustain?.checked_sub(1),
        Scaled::AttackLevel => {
            matches!(stages, [first, second, ..] if first.level > second.level).then_some(0)
        }
        _ => None,
    }
}
