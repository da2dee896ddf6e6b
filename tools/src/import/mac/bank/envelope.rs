//! Beatnik's envelopes, and the plain gate of an instrument that has none.

use crate::bank::shape::{MAX_STAGES, Stage, StageKind};
use crate::import::mac::read::units;

/// Is told of each thing that cannot be kept exactly.
pub type Approximate<'a> = &'a mut dyn FnMut(&'static str);

/// Beatnik's envelopes run slow by this factor.
const SLOWNESS: f64 = 1.054;
/// In seconds, for the sustain levels from -1 down.
const HALF_LIVES: [f64; 16] =
    [10.0, 5.0, 4.0, 3.0, 2.5, 2.0, 1.5, 1.0, 0.7, 0.5, 0.4, 0.25, 0.2, 0.15, 0.15, 0.1];

/// Full level until note-off and for `hold_seconds` after, then a fade.
pub fn gate(hold_seconds: f64, fade_seconds: f64) -> Vec<Stage> {
    vec![
        Stage { kind: StageKind::Line, level: 1.0, seconds: 0.0 },
        Stage { kind: StageKind::Sustain, level: 0.0, seconds: 0.0 },
        Stage { kind: StageKind::Line, level: 1.0, seconds: hold_seconds },
        Stage { kind: StageKind::Last, level: 0.0, seconds: fade_seconds },
    ]
}

/// `full_level` is the stored level that stands for 1.
pub fn envelope(stored: &[units::Stage], full_level: f64, approximate: Approximate) -> Vec<Stage> {
    let mut stages = Vec::new();
    for stage in stored {
        let ramp = |kind| Stage {
            kind,
            level: f64::from(stage.level) / full_level,
            seconds: f64::from(stage.micros.max(0)) * 1e-6 * SLOWNESS,
        };
        match &stage.tag {
            b"SUST" => {
                // Only with a time does a sustain go to its own level.
                if stage.level >= 0 && stage.micros > 0 {
                    stages.push(ramp(StageKind::Line));
                }
                let seconds = half_life(stage.level) * SLOWNESS;
                stages.push(Stage { kind: StageKind::Sustain, level: 0.0, seconds });
            }
            b"LAST" => {
                stages.push(ramp(StageKind::Last));
                break;
            }
            b"RELS" => stages.push(ramp(StageKind::Release)),
            _ => stages.push(ramp(StageKind::Line)),
        }
    }
    if stages.len() > MAX_STAGES {
        approximate("an envelope that needs over eight stages loses some in the middle");
        stages.drain(1..=stages.len() - MAX_STAGES);
    }
    stages
}

/// The seconds in which a sustain halves, or 0 if it stays. A negative level is a code or a time.
fn half_life(level: i32) -> f64 {
    const LONGEST_MICROS: u32 = 15_999_999;
    const STEP_MICROS: u32 = 50_000;
    const STEP_SECONDS: f64 = 0.05;
    const SHORTEST_SECONDS: f64 = 0.02;
    let magnitude = level.unsigned_abs();
    match level {
        0.. => 0.0,
        -50..0 => HALF_LIVES[(magnitude as usize).min(HALF_LIVES.len()) - 1],
        _ => {
            let steps = magnitude.min(LONGEST_MICROS) / STEP_MICROS;
            (f64::from(steps) * STEP_SECONDS).max(SHORTEST_SECONDS)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sustains_level_is_a_code_when_small_and_a_time_when_large() {
        assert_eq!([4096, -1, -8, -50].map(half_life), [0.0, 10.0, 1.0, 0.1]);
        assert_eq!([-51, -549_999].map(half_life), [0.02, 0.5]);
    }
}
