//! A font's envelopes, and the nearest that a bank has.

use crate::bank::adsr::{attack_for, fall_for, sustain_for};
use crate::bank::shape::{Modulator, Stage, StageKind, Target};
use crate::import::soundfont::font::modulator::Curve;
use septet::format::bank::Adsr;

/// A decay or release time is that of a fall by this many decibels.
const FULL_FALL: f64 = 96.0;
/// A sustain this many decibels down is as good as silence.
const SILENT_SUSTAIN: f64 = 45.0;
const HALVING_DECIBELS: f64 = 6.02;
/// Stands for no time at all where a time is divided by.
const SHORTEST_SECONDS: f64 = 1e-3;
/// The driver cannot show anything shorter.
const TICK_SECONDS: f64 = 0.005;

/// An envelope of one note. Times are in seconds.
#[derive(PartialEq)]
pub struct Envelope {
    pub delay: f64,
    pub attack: f64,
    pub hold: f64,
    pub decay: f64,
    /// How far below the peak: in tenths of a decibel for the volume, and else of a percent.
    pub sustain: f64,
    pub release: f64,
}

pub fn line(level: f64, seconds: f64) -> Stage {
    Stage { kind: StageKind::Line, level, seconds }
}

/// With a `half_life` of 0 it does not decay.
pub fn sustain(half_life: f64) -> Stage {
    Stage { kind: StageKind::Sustain, level: 0.0, seconds: half_life }
}

/// Where `stages` are, `seconds` into a held note.
pub fn held_level(stages: &[Stage], seconds: f64) -> f64 {
    Modulator { offset: 1.0, envelope: stages.into(), ..Modulator::steady(Target::Volume) }
        .output(seconds)
}

pub fn amplitude(decibels: f64) -> f64 {
    10f64.powf(decibels / 20.0)
}

fn decibels_a_second(full_fall_seconds: f64) -> f64 {
    FULL_FALL / full_fall_seconds.max(SHORTEST_SECONDS)
}

/// As a volume envelope, which rises evenly in amplitude and falls evenly in decibels.
impl Envelope {
    fn sustain_decibels(&self) -> f64 {
        self.sustain / 10.0
    }

    /// The amplitude `seconds` into a note that is held for `held` seconds.
    pub fn volume(&self, seconds: f64, held: f64) -> f64 {
        let since_delay = seconds.min(held) - self.delay;
        let risen = (since_delay / self.attack.max(SHORTEST_SECONDS)).clamp(0.0, 1.0);
        let decayed =
            (since_delay - self.attack - self.hold).max(0.0) * decibels_a_second(self.decay);
        let released = (seconds - held).max(0.0) * decibels_a_second(self.release);
        risen * amplitude(-decayed.min(self.sustain_decibels()) - released)
    }

    /// Until a note that is held for `held` seconds is as good as silent.
    pub fn seconds_heard(&self, held: f64) -> f64 {
        let top = self.delay + self.attack + self.hold;
        let decay_speed = decibels_a_second(self.decay);
        let decayed = ((held - top).max(0.0) * decay_speed).min(self.sustain_decibels());
        if decayed >= SILENT_SUSTAIN {
            return top + SILENT_SUSTAIN / decay_speed;
        }
        held + (SILENT_SUSTAIN - decayed) / decibels_a_second(self.release)
    }

    /// The tone's envelope. Under [`Self::volume_stages`] it has only the release to see to, which
    /// it starts from wherever they have got to.
    pub fn adsr(&self) -> Adsr {
        let release = fall_for(decibels_a_second(self.release));
        if self.needs_stages() {
            return Adsr { release, ..Adsr::GATE };
        }
        Adsr {
            attack: attack_for(self.attack),
            decay: fall_for(decibels_a_second(self.decay)),
            sustain: sustain_for(amplitude(-self.sustain_decibels())),
            release,
        }
    }

    /// The plain envelope cannot wait or hold, and lingers near the top of a slow attack.
    fn needs_stages(&self) -> bool {
        let decays = self.sustain_decibels() > 1.0;
        self.delay > 0.01 || self.attack > 0.06 || (decays && self.attack.max(self.hold) > 0.02)
    }

    /// All up to note-off; none if the plain envelope will do.
    pub fn volume_stages(&self) -> Vec<Stage> {
        // Shares of a decay at which its straight lines meet, closer where it is louder.
        const JOINTS: [f64; 4] = [0.15, 0.37, 0.65, 1.0];
        if !self.needs_stages() {
            return Vec::new();
        }
        let mut stages = self.rise(&[line(1.0, self.attack)]);
        let drop = self.sustain_decibels();
        let speed = decibels_a_second(self.decay);
        if drop >= SILENT_SUSTAIN {
            stages.push(sustain((HALVING_DECIBELS / speed).max(TICK_SECONDS)));
            return stages;
        }
        let is_nearly_straight = drop < HALVING_DECIBELS || drop / speed < 8.0 * TICK_SECONDS;
        let joints = if is_nearly_straight { &JOINTS[3..] } else { &JOINTS };
        let mut fallen = 0.0;
        for decibels in joints.iter().map(|share| share * drop).filter(|&decibels| decibels > 0.0) {
            stages.push(line(amplitude(-decibels), (decibels - fallen) / speed));
            fallen = decibels;
        }
        stages.push(sustain(0.0));
        stages
    }

    /// The delay, `attack` and the hold.
    fn rise(&self, attack: &[Stage]) -> Vec<Stage> {
        let mut stages = Vec::new();
        if self.delay > 0.0 {
            stages.push(line(0.0, self.delay));
        }
        stages.extend(attack);
        if self.hold > 0.0 {
            stages.push(line(1.0, self.hold));
        }
        stages
    }
}

/// As the other envelope, whose attack is convex and whose falls are straight.
impl Envelope {
    pub fn modulation_stages(&self) -> Vec<Stage> {
        // Shares of the attack's time at which its straight lines meet.
        const JOINTS: [f64; 3] = [0.06, 0.3, 1.0];
        // A last stage has a time and not a speed, so that is set for a note of this many seconds.
        const USUAL_NOTE: f64 = 0.5;
        let joints = if self.attack < 8.0 * TICK_SECONDS { &JOINTS[2..] } else { &JOINTS };
        let mut attack = Vec::new();
        let mut passed = 0.0;
        for &share in joints {
            attack.push(line(Curve::Convex.apply(share), (share - passed) * self.attack));
            passed = share;
        }
        let held = (1.0 - self.sustain / 1000.0).max(0.0);
        let mut stages = self.rise(&attack);
        stages.push(line(held, self.decay * (1.0 - held)));
        stages.push(sustain(0.0));
        let seconds = self.release * held_level(&stages, USUAL_NOTE).max(held);
        stages.push(Stage { kind: StageKind::Last, level: 0.0, seconds });
        stages
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bank::shape::MAX_STAGES;

    const SLOW: Envelope =
        Envelope { delay: 0.1, attack: 0.5, hold: 0.2, decay: 4.0, sustain: 300.0, release: 1.0 };

    #[test]
    fn the_stages_stay_within_1_6_db_of_the_fonts_curve() {
        let stages = SLOW.volume_stages();
        for seconds in (12..300).map(|hundredths| f64::from(hundredths) / 100.0) {
            let ratio = held_level(&stages, seconds) / SLOW.volume(seconds, f64::MAX);
            assert!(ratio > 0.999 && ratio < amplitude(1.6), "{ratio} at {seconds} s");
        }
    }

    #[test]
    fn a_note_is_heard_until_it_is_45_db_down() {
        let dying = Envelope { sustain: 1000.0, ..SLOW };
        for (envelope, held) in [(&SLOW, 0.7), (&SLOW, 9.0), (&dying, 1.0), (&dying, f64::INFINITY)]
        {
            let left = envelope.volume(envelope.seconds_heard(held), held);
            assert!((left / amplitude(-45.0) - 1.0).abs() < 1e-9, "{left} after {held} s");
        }
    }

    #[test]
    fn the_fullest_envelopes_fit_a_bank() {
        assert_eq!([SLOW.volume_stages().len(), SLOW.modulation_stages().len()], [MAX_STAGES; 2]);
    }
}
