//! Envelopes made of stages. They start from a level of 0.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StageKind {
    /// A straight ramp.
    Line,
    /// Waits for note-off, halving in the stage's time unless that is 0.
    Sustain,
    /// A line that note-off jumps to, if there is no sustain.
    Release,
    /// The final line.
    Last,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stage {
    pub kind: StageKind,
    /// Where a line ends; 1 is full scale.
    pub level: f64,
    pub seconds: f64,
}

/// The place of the first stage of a kind.
pub fn find_stage(stages: &[Stage], kind: StageKind) -> Option<usize> {
    stages.iter().position(|stage| stage.kind == kind)
}

/// Where note-off jumps to.
pub fn release_stage(stages: &[Stage]) -> usize {
    let after_sustain = find_stage(stages, StageKind::Sustain).map(|sustain| sustain + 1);
    after_sustain
        .or(find_stage(stages, StageKind::Release))
        .or(find_stage(stages, StageKind::Last))
        .unwrap_or(stages.len())
}

/// The level after `seconds` with the key held. With no stages it is full.
pub fn held_level(stages: &[Stage], mut seconds: f64) -> f64 {
    if stages.is_empty() {
        return 1.0;
    }
    let mut level = 0.0;
    for stage in stages {
        if stage.kind == StageKind::Sustain {
            let decays = stage.seconds > 0.0;
            return if decays { level * (-seconds / stage.seconds).exp2() } else { level };
        }
        if seconds < stage.seconds {
            return level + (stage.level - level) * seconds / stage.seconds;
        }
        level = stage.level;
        seconds -= stage.seconds;
    }
    level
}

/// When the level has all but stopped moving, with the key held.
pub fn settling_seconds(stages: &[Stage]) -> f64 {
    const HALVINGS: f64 = 5.0;
    let sustain = find_stage(stages, StageKind::Sustain);
    let lines = &stages[..sustain.unwrap_or(stages.len())];
    let half_life = sustain.map_or(0.0, |place| stages[place].seconds);
    lines.iter().map(|stage| stage.seconds).sum::<f64>() + HALVINGS * half_life
}

#[cfg(test)]
mod tests {
    use super::*;

    const STAGES: [Stage; 3] = [
        Stage { kind: StageKind::Line, level: 0.5, seconds: 1.0 },
        Stage { kind: StageKind::Sustain, level: 0.0, seconds: 2.0 },
        Stage { kind: StageKind::Last, level: 0.0, seconds: 1.0 },
    ];

    #[test]
    fn a_held_level_ramps_and_then_halves() {
        assert_eq!([0.5, 1.0, 3.0].map(|seconds| held_level(&STAGES, seconds)), [0.25, 0.5, 0.25]);
        assert_eq!(held_level(&[], 0.0), 1.0);
        assert_eq!(settling_seconds(&STAGES), 11.0);
    }

    #[test]
    fn note_off_goes_past_the_sustain_or_to_the_last_line() {
        assert_eq!(release_stage(&STAGES), 2);
        assert_eq!(release_stage(&[STAGES[0], STAGES[2]]), 1);
        assert_eq!(release_stage(&STAGES[..1]), 1);
    }
}
