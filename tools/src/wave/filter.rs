//! Bakes a filter into a wave, since the DS has none.
//!
//! The wave is played at one key into the filter, which runs at the rate its makers used, and the
//! result is brought back to the wave's own rate. A loop is repeated until the filter has settled.

use super::Mono;
use super::resample::{reach, resample};
use crate::bank::shape::{Filter, Modulator, Target};
use septet::format::wave::Coding;
use std::f64::consts::TAU;

const FILTER_HZ: f64 = 44_100.0;
/// How long a still filter is given to stop ringing.
const SETTLING_SECONDS: f64 = 0.02;
/// Samples between looks at the modulators.
const CONTROL_SAMPLES: usize = 32;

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
    pub fn apply(&self, sound: &Mono, coding: Coding) -> Mono {
        // Far from the wave's own key, a true rate would take too many samples or too few.
        let played_hz = (sound.rate * self.speed).clamp(FILTER_HZ / 16.0, FILTER_HZ * 4.0);
        let Some(looped) = &sound.looped else {
            return Mono {
                samples: self.run(&sound.samples, played_hz, |seconds| seconds),
                ..sound.clone()
            };
        };
        let passes =
            |seconds: f64| ((seconds * played_hz / looped.len() as f64).round() as usize).max(1);
        let room = (self.budget / 4 * coding.samples_per_word() as usize)
            .saturating_sub(looped.start)
            / looped.len();
        let sweep = self.modulators.iter().map(Modulator::settling_seconds).fold(0.0, f64::max);
        let cycle = self
            .modulators
            .iter()
            .filter(|it| it.depth != 0.0)
            .map(|it| it.period)
            .fold(0.0, f64::max);
        let body_passes = passes(cycle).min(room * 2 / 3).max(1);
        let unsettled = (sweep + SETTLING_SECONDS - looped.start as f64 / played_hz).max(0.0);
        let lead_passes = if unsettled > 0.0 {
            passes(unsettled).min(room.saturating_sub(body_passes))
        } else {
            0
        };
        // A long loop needs only its start played twice, for the filter's memory to be right there.
        let settled = (SETTLING_SECONDS * played_hz) as usize;
        let start = looped.start
            + (lead_passes * looped.len()).min((unsettled * played_hz) as usize).max(settled);
        let end = start + body_passes * looped.len();

        // A sweep that does not fit is hurried through the last quarter of the lead.
        let (lead_seconds, body_seconds) =
            (start as f64 / played_hz, (end - start) as f64 / played_hz);
        let hurry = (sweep - lead_seconds).max(0.0);
        let clock =
            |seconds: f64| seconds + hurry * (4.0 * seconds / lead_seconds - 3.0).clamp(0.0, 1.0);
        let mut in_step = self.clone();
        for modulator in in_step.modulators.iter_mut().filter(|it| it.period > 0.0) {
            modulator.period = body_seconds / (body_seconds / modulator.period).round();
        }
        let blend = (end - start).min(settled).min(256);
        let mut samples = in_step.run(
            &sound.unrolled(end + blend + 2 * reach(FILTER_HZ / played_hz)),
            played_hz,
            clock,
        );
        // What would have followed the loop's end fades into its start, which hides any last drift.
        for index in 0..blend {
            let share = index as f32 / blend as f32;
            samples[end + index] += share * (samples[start + index] - samples[end + index]);
        }
        if looped.end == sound.samples.len() {
            samples.truncate(end + blend);
        }
        Mono { samples, rate: sound.rate, looped: Some(start + blend..end + blend) }
    }

    fn run(&self, samples: &[f32], played_hz: f64, clock: impl Fn(f64) -> f64) -> Vec<f32> {
        let mut signal = resample(samples, FILTER_HZ / played_hz);
        let mut memory = Memory { outputs: [0.0; 128], inputs: [0.0; 2], at: 0 };
        for (index, block) in signal.chunks_mut(CONTROL_SAMPLES).enumerate() {
            let seconds = clock((index * CONTROL_SAMPLES) as f64 / FILTER_HZ);
            let outputs = |target| {
                self.modulators
                    .iter()
                    .filter(move |it| it.target == target)
                    .map(move |it| it.output(seconds))
            };
            match self.filter {
                Filter::Comb { amount, resonance, delay } => {
                    let moved = outputs(Target::FilterDelay).next_back().unwrap_or(0.0);
                    let delay = if delay > 0.0 {
                        delay - moved
                    } else {
                        tracking_delay(self.key - 256.0 * delay) + moved
                    };
                    let amount = amount + outputs(Target::FilterAmount).sum::<f64>();
                    memory.comb(
                        block,
                        amount,
                        resonance + outputs(Target::FilterResonance).sum::<f64>(),
                        delay,
                    );
                }
                Filter::LowPass { cutoff, peak } => {
                    memory.low_pass(
                        block,
                        cutoff * (outputs(Target::Cutoff).sum::<f64>() / 12.0).exp2(),
                        peak,
                    );
                }
            }
        }
        let mut result = resample(&signal, played_hz / FILTER_HZ);
        result.resize(samples.len(), 0.0);
        result
    }
}

/// The delay that follows the key, in samples.
fn tracking_delay(key: f64) -> f64 {
    let key = if key < 45.0 { 45.0 + (key.round() - 45.0).rem_euclid(12.0) } else { key.round() };
    match key {
        ..85.0 => 25.0 * ((57.0 - key) / 12.0).exp2(),
        ..105.0 => 6.5 - (key - 85.0) * 3.0 / 19.0,
        _ => 2.0,
    }
}

struct Memory {
    outputs: [f64; 128],
    inputs: [f64; 2],
    at: usize,
}

impl Memory {
    fn past(&self, samples_ago: usize) -> f64 {
        self.outputs[self.at.wrapping_sub(samples_ago) % 128]
    }

    fn push(&mut self, sample: &mut f32, output: f64) {
        self.inputs = [f64::from(*sample), self.inputs[0]];
        self.outputs[self.at % 128] = output.clamp(-4e6, 4e6);
        self.at += 1;
        *sample = self.past(1) as f32;
    }

    /// Beatnik's: one pole, with a comb for resonance.
    fn comb(&mut self, block: &mut [f32], amount: f64, resonance: f64, delay: f64) {
        let amount = amount.clamp(-255.0 / 256.0, 255.0 / 256.0);
        let feedback = if amount < 0.0 { 0.0 } else { (1.0 - amount) * resonance.clamp(0.0, 1.0) };
        let delay = delay.clamp(2.0, 127.0) as usize;
        for sample in block {
            let output =
                (1.0 - amount.abs()) * f64::from(*sample) + amount * (511.0 / 512.0) * self.past(1);
            self.push(sample, output - feedback * self.past(delay));
        }
    }

    /// SoundFont's: two poles, turned down by half the height of its peak.
    fn low_pass(&mut self, block: &mut [f32], cutoff_hz: f64, peak_db: f64) {
        let (sine, cosine) = (TAU * cutoff_hz.clamp(20.0, 0.45 * FILTER_HZ) / FILTER_HZ).sin_cos();
        let damping = sine / (2.0 * 10f64.powf((peak_db - 3.01) / 20.0));
        let gain = (1.0 - cosine) / 2.0 * 10f64.powf(-peak_db / 40.0);
        for sample in block {
            let input = gain * (f64::from(*sample) + 2.0 * self.inputs[0] + self.inputs[1]);
            self.push(
                sample,
                (input + 2.0 * cosine * self.past(1) - (1.0 - damping) * self.past(2))
                    / (1.0 + damping),
            );
        }
    }
}
