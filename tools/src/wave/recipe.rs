//! Says how each wave is made from its file, and makes them all.

use super::filter::Bake;
use super::fit::Plan;
use super::modifier::Modifier;
use super::record::Record;
use super::{Audio, Mono};
use crate::base::problem::{Place, Problem, Result};
use crate::base::{Job, limits};
use rayon::prelude::*;
use septet::format::wave::{Coding, WaveHeader};
use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

#[derive(Clone, Debug)]
pub struct Recipe {
    pub path: PathBuf,
    /// `None` for a ready SWAV.
    pub coding: Option<Coding>,
    pub treatment: Treatment,
    /// Where a text first names it.
    pub place: Place,
}

/// What an extended instrument does to its wave.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Treatment {
    pub modifier: Option<Modifier>,
    pub filter: Option<Bake>,
    pub keep_tail: bool,
    /// It may be started part-way, which ADPCM cannot be.
    pub keep_pcm: bool,
}

/// A cheaper way to store a wave than its recipe asks for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Economy {
    pub coding: Coding,
    pub rate_scale: f64,
}

/// Equal for recipes that give the same wave.
pub type Key = String;

/// A wave read and treated, but not yet encoded.
pub struct Prepared {
    pub sound: Mono,
    pub coding: Coding,
    /// The ready record, if there is one and it still fits.
    pub ready: Option<Record>,
    /// Tenths of a decibel by which it was turned down so as not to clip.
    pub headroom: i16,
}

pub struct Made {
    pub record: Record,
    pub headroom: i16,
}

pub type Waves = HashMap<Key, Arc<Made>>;

impl Recipe {
    pub fn key(&self) -> Key {
        format!("{:?} {:?} {:?}", crate::base::job::tidy(&self.path), self.coding, self.treatment)
    }

    pub fn blame(&self, problem: Problem) -> Problem {
        problem.in_file(&self.path).at(&self.place)
    }

    pub fn prepare(&self, job: &Job, warnings: &mut Vec<Problem>) -> Result<Prepared> {
        let bytes = job.read(&self.path)?;
        let (mut sound, coding, ready) = match self.coding {
            None => Record::from_swav(&bytes)
                .map(|record| (record.decode(), record.coding(), Some(record)))?,
            Some(coding) => {
                let (mut audio, untidy) = Audio::read_at_most(&bytes, limits::WAVE_SAMPLES)?;
                warnings.extend(untidy);
                if audio.channels.len() > 1 {
                    let problem = Problem::new(format!(
                        "has {} channels, which are mixed down to one",
                        audio.channels.len()
                    ));
                    warnings.push(problem.help("save it as mono"));
                }
                let origin =
                    audio.origin.take().and_then(|origin| Record::parse_with_tail(&origin).ok());
                let sound = audio.into_mono();
                let unchanged =
                    origin.filter(|record| record.coding() == coding && record.decode() == sound);
                (sound, coding, unchanged)
            }
        };
        if sound.samples.is_empty() {
            warnings.push("holds no samples, so it is silent".into());
        }
        let Treatment { modifier, filter, .. } = &self.treatment;
        let is_playable = |record: &Record| record.header().words() >= WaveHeader::MIN_WORDS;
        let ready =
            ready.filter(|record| modifier.is_none() && filter.is_none() && is_playable(record));
        modifier.iter().for_each(|modifier| modifier.apply(&mut sound.samples));
        let mut headroom = 0;
        if let Some(filter) = filter {
            sound = filter.apply(&sound, coding);
            let peak =
                sound.samples.iter().fold(32767.0, |peak: f32, sample| peak.max(sample.abs()));
            headroom = (200.0 * (peak / 32767.0).log10()).ceil() as i16;
            let gain = 10f32.powf(f32::from(-headroom) / 200.0);
            sound.samples.iter_mut().for_each(|sample| *sample *= gain);
        }
        Ok(Prepared { sound, coding, ready, headroom })
    }

    fn make(
        &self,
        job: &Job,
        economy: Option<Economy>,
        warnings: &mut Vec<Problem>,
    ) -> Result<Made> {
        let Prepared { sound, coding, ready, headroom } = self.prepare(job, warnings)?;
        if let Some(record) = ready.filter(|_| economy.is_none()) {
            return Ok(Made { record, headroom });
        }
        let Economy { coding, rate_scale } = economy.unwrap_or(Economy { coding, rate_scale: 1.0 });
        let plan = Plan::new(&sound, coding, rate_scale)?;
        if economy.is_none() && plan.ratio < 0.96 && sound.rate <= 65535.0 {
            warnings.push(
                format!(
                    "is resampled to {} Hz, because its loop starts too late for the hardware",
                    plan.rate_hz
                )
                .into(),
            );
        }
        Ok(Made {
            record: Record::encode(&plan, &plan.samples(&sound, self.treatment.keep_tail)),
            headroom,
        })
    }
}

/// Each recipe once, in order of first use.
pub fn distinct<'a>(recipes: impl IntoIterator<Item = &'a Recipe>) -> Vec<(Key, &'a Recipe)> {
    let mut seen = HashSet::new();
    recipes
        .into_iter()
        .map(|recipe| (recipe.key(), recipe))
        .filter(|(key, _)| seen.insert(key.clone()))
        .collect()
}

/// Makes waves on all cores. Those that fail are reported and left out.
pub fn make_all(job: &Job, recipes: &[(Key, &Recipe)], economies: &HashMap<Key, Economy>) -> Waves {
    let done = AtomicUsize::new(0);
    let make = |(key, recipe): &(Key, &Recipe)| {
        let mut warnings = Vec::new();
        let made = recipe.make(job, economies.get(key).copied(), &mut warnings);
        job.show_progress(done.fetch_add(1, Ordering::Relaxed) + 1, recipes.len());
        (made, warnings)
    };
    let results: Vec<_> = recipes.par_iter().with_max_len(1).map(make).collect();
    let (mut waves, mut told) = (Waves::new(), HashSet::new());
    for ((key, recipe), (made, warnings)) in recipes.iter().zip(results) {
        let mut is_new =
            |problem: &Problem| told.insert((&recipe.path, problem.message().to_owned()));
        warnings
            .into_iter()
            .filter(&mut is_new)
            .for_each(|warning| job.warn(recipe.blame(warning)));
        match made {
            Ok(made) => _ = waves.insert(key.clone(), Arc::new(made)),
            Err(problem) if is_new(&problem) => job.report(recipe.blame(problem)),
            Err(_) => {}
        }
    }
    waves
}
