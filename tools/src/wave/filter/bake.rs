//! Bakes a filter into a wave, so that a hardware channel can play it.
//!
//! The wave is played at one key into the filter, and the result is brought back to the wave's own
//! rate. A loop is repeated until the filter has settled.

use super::envelope::settling_seconds;
use super::models::{FILTER_HZ, Filter, FilterState, key_following_delay};
use super::modulator::{Modulator, Target};
use crate::wave::Mono;
use crate::wave::resample::{reach, resample};
use septet::format::wave::Coding;
use std::ops::Range;

/// How long a still filter is given to stop ringing.
const SETTLING_SECONDS: f64 = 0.02;
/// Samples between looks at the modulators.
const CONTROL_SAMPLES: usize = 32;
/// The most samples over which a loop's end fades into its start.
const LONGEST_BLEND: usize = 256;

/// A filter, and the note that it is baked for.
#[derive(Clone, Debug, PartialEq)]
pub struct Bake {
    pub filter: Filter,
    /// Those that move the filter.
    pub modulators: Vec<Modulator>,
    /// The key that it is right for.
    pub key: f64,
    /// How much faster than recorded the wave plays at that key.
    pub speed: f64,
    /// The most bytes that unrolling may bring the wave to.
    pub budget: usize,
}

impl Bake {
    /// The filtered wave. `coding` says how many samples the budget holds.
    pub fn apply(&self, sound: &Mono, coding: Coding) -> Mono {
        // Far from the wave's own key, a true rate would take too many samples or too few.
        let played_hz = (sound.rate * self.speed).clamp(FILTER_HZ / 16.0, FILTER_HZ * 4.0);
        let Some(looped) = &sound.looped else {
            let samples = self.run(&sound.samples, played_hz, |seconds| seconds);
            return Mono { samples, ..sound.clone() };
        };
        let body = self.unrolled_loop(looped, played_hz, coding);

        // A sweep that does not fit is hurried through the last quarter of the lead.
        let lead_seconds = body.start as f64 / played_hz;
        let hurry = (self.sweep_seconds() - lead_seconds).max(0.0);
        let clock =
            |seconds: f64| seconds + hurry * (4.0 * seconds / lead_seconds - 3.0).clamp(0.0, 1.0);

        let blend = body.len().min(settling_samples(played_hz)).min(LONGEST_BLEND);
        let input = sound.unrolled(body.end + blend + 2 * reach(FILTER_HZ / played_hz));
        let in_step = self.with_whole_cycles_in(body.len() as f64 / played_hz);
        let mut samples = in_step.run(&input, played_hz, clock);

        // What would have followed the loop's end fades into its start, which hides any last drift.
        for index in 0..blend {
            let share = index as f32 / blend as f32;
            let drift = samples[body.start + index] - samples[body.end + index];
            samples[body.end + index] += share * drift;
        }
        let has_tail = looped.end != sound.samples.len();
        if !has_tail {
            samples.truncate(body.end + blend);
        }
        Mono { samples, rate: sound.rate, looped: Some(body.start + blend..body.end + blend) }
    }

    /// How long the modulators' envelopes go on moving.
    fn sweep_seconds(&self) -> f64 {
        let times = self.modulators.iter().map(|modulator| settling_seconds(&modulator.envelope));
        times.fold(0.0, f64::max)
    }

    /// The new loop: after the sweep, and as long as the slowest LFO, as far as the budget allows.
    fn unrolled_loop(&self, looped: &Range<usize>, played_hz: f64, coding: Coding) -> Range<usize> {
        let passes_in =
            |seconds: f64| ((seconds * played_hz / looped.len() as f64).round() as usize).max(1);
        let most_samples = self.budget / 4 * coding.samples_per_word() as usize;
        let most_passes = most_samples.saturating_sub(looped.start) / looped.len();

        let lfos = self.modulators.iter().filter(|modulator| modulator.depth != 0.0);
        let cycle_seconds = lfos.map(|lfo| lfo.period).fold(0.0, f64::max);
        let body_passes = passes_in(cycle_seconds).min(most_passes * 2 / 3).max(1);

        let own_lead_seconds = looped.start as f64 / played_hz;
        let unsettled = (self.sweep_seconds() + SETTLING_SECONDS - own_lead_seconds).max(0.0);
        let lead_passes = passes_in(unsettled).min(most_passes.saturating_sub(body_passes));
        // A long loop needs only its start played twice, for the filter's memory to be right there.
        let lead = (lead_passes * looped.len()).min((unsettled * played_hz) as usize);
        let start = looped.start + lead.max(settling_samples(played_hz));
        start..start + body_passes * looped.len()
    }

    /// The same, with each LFO's period changed so that it repeats with a loop of `seconds`.
    fn with_whole_cycles_in(&self, seconds: f64) -> Self {
        let mut in_step = self.clone();
        for modulator in &mut in_step.modulators {
            if modulator.period > 0.0 {
                modulator.period = seconds / (seconds / modulator.period).round();
            }
        }
        in_step
    }

    /// `clock` turns the time in the wave into the time that the modulators see.
    fn run(&self, samples: &[f32], played_hz: f64, clock: impl Fn(f64) -> f64) -> Vec<f32> {
        let mut signal = resample(samples, FILTER_HZ / played_hz);
        let mut state = FilterState::SILENT;
        for (index, block) in signal.chunks_mut(CONTROL_SAMPLES).enumerate() {
            let seconds = clock((index * CONTROL_SAMPLES) as f64 / FILTER_HZ);
            state.run(self.filter_at(seconds), block);
        }
        let mut result = resample(&signal, played_hz / FILTER_HZ);
        result.resize(samples.len(), 0.0);
        result
    }

    /// The filter as the modulators have moved it.
    fn filter_at(&self, seconds: f64) -> Filter {
        let outputs = |target| {
            let moving = self.modulators.iter().filter(move |modulator| modulator.target == target);
            moving.map(move |modulator| modulator.output(seconds))
        };
        match self.filter {
            Filter::Comb { amount, resonance, delay } => {
                // As in Beatnik: only the last counts, and it shortens a delay that is fixed.
                let moved = outputs(Target::FilterDelay).next_back().unwrap_or(0.0);
                Filter::Comb {
                    amount: amount + outputs(Target::FilterAmount).sum::<f64>(),
                    resonance: resonance + outputs(Target::FilterResonance).sum::<f64>(),
                    delay: if delay > 0.0 {
                        delay - moved
                    } else {
                        key_following_delay(self.key, delay) + moved
                    },
                }
            }
            Filter::LowPass { cutoff, peak } => {
                let semitones: f64 = outputs(Target::Cutoff).sum();
                Filter::LowPass { cutoff: cutoff * (semitones / 12.0).exp2(), peak }
            }
        }
    }
}

fn settling_samples(played_hz: f64) -> usize {
    (SETTLING_SECONDS * played_hz) as usize
}
