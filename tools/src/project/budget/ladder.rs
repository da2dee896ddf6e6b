//! The ways to store one wave, from the dearest to the cheapest.

use crate::base::Job;
use crate::wave::Mono;
use crate::wave::fit::Plan;
use crate::wave::recipe::{Economy, Recipe};
use crate::wave::record::Record;
use crate::wave::resample::resample;
use septet::format::wave::{Coding, WaveHeader};

const CODINGS: [Coding; 3] = [Coding::Pcm16, Coding::Pcm8, Coding::Adpcm];
const RATE_SCALES: [f64; 8] = [1.0, 0.84, 0.71, 0.6, 0.5, 0.4, 0.32, 0.25];
/// Noise is judged on this many samples from a wave's start, where it is loudest and brightest.
const EXCERPT_SAMPLES: usize = 6000;

/// One way to store a wave.
#[derive(Clone, Copy, Debug)]
pub struct Rung {
    /// `None` is as its text says.
    pub economy: Option<Economy>,
    pub bytes: usize,
    /// Noise power over signal power.
    noise: f64,
}

impl Rung {
    /// The noise that stepping down to `lower` adds, for each byte that it saves.
    pub fn price_of(self, lower: Self) -> f64 {
        (lower.noise - self.noise) / (self.bytes - lower.bytes) as f64
    }
}

/// Starts with the wave as `written`, and has only the rungs that some budget would pick.
/// `is_mixed` says that software voices play it, even if it has no filter.
pub fn ladder(job: &Job, recipe: &Recipe, written: &Record, is_mixed: bool) -> Vec<Rung> {
    let top = Rung { economy: None, bytes: written.bytes().len(), noise: 0.0 };
    let Ok(prepared) = recipe.prepare(job, &mut Vec::new()) else { return vec![top] };
    let excerpt = Excerpt::of(&prepared.sound);
    // ADPCM cannot be mixed. Nor can it start part-way, which a curve may ask of a wave.
    let needs_pcm = is_mixed || recipe.treatment.for_mixer || recipe.treatment.keep_pcm;
    let mut plans = Vec::new();
    for coding in CODINGS {
        if coding == Coding::Adpcm && needs_pcm {
            continue;
        }
        for rate_scale in RATE_SCALES {
            let Ok(plan) = Plan::new(&prepared.sound, coding, rate_scale) else { continue };
            let bytes = planned_bytes(&plan, coding, written);
            if bytes < top.bytes {
                let economy = Some(Economy { coding, rate_scale });
                plans.push((Rung { economy, bytes, noise: 0.0 }, plan));
            }
        }
    }
    let measure =
        || Ok(plans.iter().flat_map(|(_, plan)| excerpt.noise(plan).to_le_bytes()).collect());
    let key = ("noise", bytemuck::cast_slice::<f32, u8>(&excerpt.samples), format!("{plans:?}"));
    let noises = job.remember(key, measure).unwrap_or_default();
    let noises = noises.as_chunks().0.iter().map(|&noise| f64::from_le_bytes(noise));
    let cheaper =
        plans.iter().zip(noises).map(|(&(rung, _), noise)| Rung { noise, ..rung }).collect();
    best_steps(top, cheaper)
}

/// From each rung, goes to the one with the lowest price. That is the lower convex hull of noise
/// against bytes, so prices rise all the way down.
fn best_steps(top: Rung, mut cheaper: Vec<Rung>) -> Vec<Rung> {
    let mut ladder = vec![top];
    let mut rung = top;
    while let Some(&next) =
        cheaper.iter().min_by(|&&one, &&other| rung.price_of(one).total_cmp(&rung.price_of(other)))
    {
        ladder.push(next);
        cheaper.retain(|other| other.bytes < next.bytes);
        rung = next;
    }
    ladder
}

/// The size of the record that `plan` would give, with a tail as long as that of `written`.
fn planned_bytes(plan: &Plan, coding: Coding, written: &Record) -> usize {
    let written_tail = written.tail_words() as f64 * f64::from(written.coding().samples_per_word());
    let samples = plan.lead + plan.body + (written_tail * plan.ratio) as usize;
    let words = samples / coding.samples_per_word() as usize + coding.header_words() as usize;
    WaveHeader::LEN + 4 * words
}

/// The start of a wave.
struct Excerpt {
    samples: Vec<f32>,
    energy: f64,
}

impl Excerpt {
    fn of(sound: &Mono) -> Self {
        let mut samples = sound.unrolled(EXCERPT_SAMPLES);
        samples.truncate(EXCERPT_SAMPLES);
        let energy: f64 = samples.iter().map(|&sample| f64::from(sample).powi(2)).sum();
        Self { samples, energy: energy.max(1.0) }
    }

    /// Noise power over signal power, once it is stored by `plan`.
    fn noise(&self, plan: &Plan) -> f64 {
        let stored = Record::encode(plan, &resample(&self.samples, plan.ratio)).all_samples();
        let mut error = 0.0;
        for (index, &sample) in self.samples.iter().enumerate() {
            // The hardware holds each sample, so that is how they are compared.
            let held = stored.get((index as f64 * plan.ratio).round() as usize).unwrap_or(&0.0);
            error += f64::from(sample - held).powi(2);
        }
        error / self.energy
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rung_that_no_budget_would_pick_is_left_out() {
        let rung = |bytes, noise| Rung { economy: None, bytes, noise };
        let cheaper = vec![rung(25, 9.0), rung(80, 2.0), rung(50, 1.0)];
        let ladder = best_steps(rung(100, 0.0), cheaper);
        assert_eq!(ladder.iter().map(|rung| rung.bytes).collect::<Vec<_>>(), [100, 50, 25]);
    }
}
