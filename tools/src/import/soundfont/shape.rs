//! A voice's settings as those of an extended instrument.

use super::envelope::{line, sustain};
use super::generator::{self, Lfo, hertz, loop_mode, seconds};
use super::voice::Voice;
use crate::bank::shape::{Contour, Filter, Modulator, Shape, Target, VelocityLaw};

/// A filter that stays above this cannot be heard on the console.
const OPEN_HZ: f64 = 12_000.0;
const FILTER_BUDGET: usize = 12 << 10;

/// The settings for a zone of the keys around `key`.
pub fn shape(voice: &Voice, key: f64) -> Shape {
    let fixed_pitch = voice.has_fixed_pitch();
    let of_key = if fixed_pitch { 0.0 } else { key - f64::from(voice.root()) };
    let mut shape = Shape {
        tune: voice.interval(key) - of_key,
        fixed_pitch,
        gain: voice.decibels(),
        velocity: if voice.has_fixed_velocity() { VelocityLaw::Off } else { VelocityLaw::Squared },
        leave_loop: voice.region.values[generator::LOOP_MODE] == loop_mode::UNTIL_NOTE_OFF,
        exclusive: voice.region.values[generator::EXCLUSIVE_CLASS] as u8,
        modulators: [lfo_modulators(voice), envelope_modulators(voice, key)].concat(),
        ..Shape::default()
    };
    add_filter(voice, &mut shape);
    let envelope = voice.envelope(generator::VOLUME_ENVELOPE, key);
    if envelope.needs_stages() {
        shape.envelope = envelope.volume_stages();
    }
    shape
}

fn lfo_modulators(voice: &Voice) -> Vec<Modulator> {
    let semitones = |generator| voice.value(generator) / 100.0;
    let tremolo = tremolo_depth(voice.value(generator::MOD_LFO_TO_VOLUME));
    let mut modulators = vec![
        lfo(voice, generator::VIBRATO, Target::Pitch, semitones(generator::VIBRATO_TO_PITCH)),
        lfo(voice, generator::MOD_LFO, Target::Pitch, semitones(generator::MOD_LFO_TO_PITCH)),
        lfo(voice, generator::MOD_LFO, Target::Volume, tremolo),
        lfo(voice, generator::MOD_LFO, Target::Cutoff, semitones(generator::MOD_LFO_TO_CUTOFF)),
    ];
    modulators.retain(|modulator| modulator.depth != 0.0);
    modulators
}

/// A font's tremolo swings in decibels, and a bank's in amplitude.
fn tremolo_depth(centibels: f64) -> f64 {
    let peak = 10f64.powf(centibels.abs() / 200.0);
    ((peak - 1.0 / peak) / 2.0).min(1.0).copysign(centibels)
}

fn lfo(voice: &Voice, lfo: Lfo, target: Target, depth: f64) -> Modulator {
    let delay = seconds(voice.value(lfo.delay));
    let mut envelope = Vec::new();
    if delay > 0.01 {
        envelope = vec![line(0.0, delay), line(1.0, 0.0), sustain(0.0)];
    }
    let period = 1.0 / hertz(voice.value(lfo.frequency));
    Modulator { contour: Contour::Sine, period, depth, envelope, ..Modulator::steady(target) }
}

fn envelope_modulators(voice: &Voice, key: f64) -> Vec<Modulator> {
    let modulator = |generator, target| Modulator {
        offset: voice.value(generator) / 100.0,
        envelope: voice.envelope(generator::MOD_ENVELOPE, key).modulation_stages(),
        ..Modulator::steady(target)
    };
    let mut modulators = vec![
        modulator(generator::MOD_ENVELOPE_TO_PITCH, Target::Pitch),
        modulator(generator::MOD_ENVELOPE_TO_CUTOFF, Target::Cutoff),
    ];
    modulators.retain(|modulator| modulator.offset != 0.0);
    modulators
}

fn add_filter(voice: &Voice, shape: &mut Shape) {
    let cutoff = hertz(voice.value(generator::CUTOFF).clamp(1500.0, 13_500.0));
    let peak = voice.value(generator::RESONANCE).clamp(0.0, 480.0) / 10.0;
    let sweeps = shape.modulators.iter().filter(|modulator| modulator.target == Target::Cutoff);
    let deepest: f64 = sweeps.map(|sweep| sweep.offset.min(0.0) - sweep.depth.abs()).sum();
    if cutoff * (deepest / 12.0).exp2() < OPEN_HZ {
        shape.filter = Some(Filter::LowPass { cutoff, peak });
        shape.filter_budget = Some(FILTER_BUDGET);
    } else {
        shape.modulators.retain(|modulator| modulator.target != Target::Cutoff);
        // Even an open filter is turned down by half its peak.
        shape.gain -= peak / 2.0;
    }
}
