//! Fits an archive into a size, saving bytes on the waves where it adds the least noise.

use super::Project;
use crate::base::problem::{Problem, Result};
use crate::base::{Failed, Job};
use crate::wave::fit::Plan;
use crate::wave::recipe::{self, Economy, Key, Recipe, Waves};
use crate::wave::record::{Record, coding_name};
use crate::wave::resample::resample;
use rayon::prelude::*;
use septet::format::archive::Kind;
use septet::format::wave::{Coding, WaveHeader};
use std::collections::{HashMap, HashSet};

const RATE_SCALES: [f64; 8] = [1.0, 0.84, 0.71, 0.6, 0.5, 0.4, 0.32, 0.25];
/// Noise is judged on this many samples from a wave's start, where it is loudest and brightest.
const EXCERPT: usize = 6000;

/// The most bytes that an archive may take in RAM. Streams do not count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget(pub usize);

impl std::str::FromStr for Budget {
    type Err = &'static str;

    /// ```
    /// assert_eq!("1.5M".parse(), Ok(septet_tools::Budget(1536 * 1024)));
    /// ```
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = text.trim().to_ascii_lowercase();
        let (number, unit) =
            text.split_at(text.find(|it: char| it.is_ascii_alphabetic()).unwrap_or(text.len()));
        let unit = ["", "k", "m"]
            .iter()
            .position(|prefix| ["", "b", "ib"].iter().any(|end| unit == format!("{prefix}{end}")));
        match (number.trim().parse::<f64>(), unit) {
            (Ok(number), Some(unit)) if number >= 0.0 => {
                Ok(Self((number * f64::from(1 << (10 * unit))) as usize))
            }
            _ => Err("write a size like 300000, 512K or 1.5M"),
        }
    }
}

/// One way to store a wave.
#[derive(Clone, Copy)]
struct Choice {
    /// `None` is as its text says.
    economy: Option<Economy>,
    bytes: usize,
    /// Noise power over signal power.
    noise: f64,
}

/// From the dearest to the cheapest, keeping only those that some budget would pick.
fn choices(job: &Job, recipe: &Recipe, original: &Record) -> Vec<Choice> {
    let mut choices = vec![Choice { economy: None, bytes: original.bytes().len(), noise: 0.0 }];
    let Ok(prepared) = recipe.prepare(job, &mut Vec::new()) else { return choices };
    let (sound, excerpt) = (&prepared.sound, prepared.sound.unrolled(EXCERPT));
    let excerpt = &excerpt[..excerpt.len().min(EXCERPT)];
    let power = excerpt.iter().map(|&sample| f64::from(sample).powi(2)).sum::<f64>().max(1.0);
    let codings = [Coding::Pcm16, Coding::Pcm8, Coding::Adpcm].into_iter();
    // ADPCM cannot start part-way, which a curve may ask of a wave that is PCM.
    let codings = codings.filter(|&coding| coding != Coding::Adpcm || !recipe.treatment.keep_pcm);
    let mut others: Vec<_> = codings
        .flat_map(|coding| RATE_SCALES.map(|rate_scale| Economy { coding, rate_scale }))
        .filter_map(|economy| {
            let plan = Plan::new(sound, economy.coding, economy.rate_scale).ok()?;
            let tail = original.tail_words() as f64
                * f64::from(original.coding().samples_per_word())
                * plan.ratio;
            let words = (plan.lead + plan.body + tail as usize)
                / economy.coding.samples_per_word() as usize;
            let bytes = WaveHeader::LEN + 4 * (words + economy.coding.header_words() as usize);
            (bytes < choices[0].bytes).then(|| {
                let stored = Record::encode(&plan, &resample(excerpt, plan.ratio)).all_samples();
                // The hardware holds each sample, so that is how they are compared.
                let held = |index: usize| {
                    stored.get((index as f64 * plan.ratio).round() as usize).copied().unwrap_or(0.0)
                };
                let noise = excerpt
                    .iter()
                    .enumerate()
                    .map(|(index, &sample)| f64::from(sample - held(index)).powi(2));
                Choice { economy: Some(economy), bytes, noise: noise.sum::<f64>() / power }
            })
        })
        .collect();
    while let Some(&last) = choices.last()
        && let Some(&next) =
            others.iter().min_by(|a, b| price(last, **a).total_cmp(&price(last, **b)))
    {
        choices.push(next);
        others.retain(|other| other.bytes < next.bytes);
    }
    choices
}

/// Added noise for each byte saved.
fn price(from: Choice, to: Choice) -> f64 {
    (to.noise - from.noise) / (from.bytes - to.bytes) as f64
}

impl Budget {
    pub(super) fn fit(
        self,
        job: &Job,
        project: &Project,
        recipes: &[(Key, &Recipe)],
        mut waves: Waves,
    ) -> Result<Vec<u8>, Failed> {
        let streams: HashSet<_> = project
            .contents
            .of(Kind::Stream)
            .values()
            .filter_map(|entry| entry.file.as_ref())
            .collect();
        let streamed: usize = streams.iter().map(|file| file.len()).sum();
        let mut sdat = job.attempt(project.link(&waves))?;
        let (full_size, originals) = (sdat.len() - streamed, waves.clone());
        if full_size <= self.0 {
            job.note(format!("the archive takes {full_size} of its budget of {} bytes, with every wave as written", self.0));
            return Ok(sdat);
        }
        let ladders: Vec<_> = recipes
            .par_iter()
            .map(|(key, recipe)| choices(job, recipe, &waves[key].record))
            .collect();
        let mut steps: Vec<_> = (0..ladders.len())
            .flat_map(|wave| {
                ladders[wave]
                    .windows(2)
                    .map(move |pair| (price(pair[0], pair[1]), wave, pair[0].bytes - pair[1].bytes))
            })
            .collect();
        steps.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (mut rungs, mut economies) = (vec![0; ladders.len()], HashMap::new());
        // Sharing and padding make a saving hard to foretell, so the real size is looked at each round.
        while sdat.len() - streamed > self.0 && !steps.is_empty() {
            let (mut excess, mut changed) = (sdat.len() - streamed - self.0, HashSet::new());
            while let Some((_, wave, saved)) = steps.pop_if(|_| excess > 0) {
                rungs[wave] += 1;
                economies.extend(
                    ladders[wave][rungs[wave]]
                        .economy
                        .map(|economy| (recipes[wave].0.clone(), economy)),
                );
                changed.insert(&recipes[wave].0);
                excess = excess.saturating_sub(saved);
            }
            let changed: Vec<_> =
                recipes.iter().filter(|(key, _)| changed.contains(key)).cloned().collect();
            waves.extend(recipe::make_all(job, &changed, &economies));
            sdat = job.attempt(project.link(&waves))?;
        }
        let size = sdat.len() - streamed;
        if size > self.0 {
            let problem = Problem::new(format!(
                "the archive cannot fit {} bytes; the smallest size that works is {size}",
                self.0
            ));
            job.report(problem.help(format!("use --budget {size} or more, or fewer instruments")));
        }
        job.check()?;
        let describe = |record: &Record| {
            format!("{} at {} Hz", coding_name(record.coding()), record.header().rate_hz)
        };
        let changes =
            recipes.iter().filter(|(key, _)| economies.contains_key(key)).map(|(key, recipe)| {
                let (name, old, new) = (
                    recipe.path.file_name().unwrap_or_default().display(),
                    &originals[key].record,
                    &waves[key].record,
                );
                format!(
                    "\n{name}: {} to {}, {} to {} bytes",
                    describe(old),
                    describe(new),
                    old.bytes().len(),
                    new.bytes().len()
                )
            });
        let changes: String = changes.collect();
        job.note(format!(
            "to fit a budget of {} bytes, the archive went from {full_size} to {size}:{changes}",
            self.0
        ));
        Ok(sdat)
    }
}
