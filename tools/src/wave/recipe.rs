//! Says how each wave is made from its file, and makes them all.

use super::audio::{FULL_SCALE, Mono};
use super::file;
use super::filter::Bake;
use super::fit::{HIGHEST_RATE_HZ, Plan};
use super::modifier::Modifier;
use super::record::Record;
use crate::base::paths::tidy;
use crate::base::problem::{Place, Problem, Result};
use crate::base::{Job, Severity, limits};
use rayon::prelude::*;
use septet::format::wave::{Coding, WaveHeader};
use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A wave that a bank or a wave list asks for.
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
    /// What follows the loop is stored too, for notes that leave it.
    pub keep_tail: bool,
    /// It may be started part-way, which ADPCM cannot be.
    pub keep_pcm: bool,
    /// It has a live filter. The mixer plays only PCM, so ADPCM becomes PCM16.
    pub for_mixer: bool,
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

/// A finished wave.
pub struct Made {
    pub record: Record,
    /// As in [`Prepared`].
    pub headroom: i16,
    /// Its samples for each of the source's, if a budget has changed that.
    pub thinning: Option<f64>,
}

pub type Waves = HashMap<Key, Arc<Made>>;

impl Recipe {
    pub fn key(&self) -> Key {
        format!("{:?} {:?} {:?}", tidy(&self.path), self.coding, self.treatment)
    }

    /// Names the wave's file, and the line that asks for it.
    pub fn blame(&self, problem: Problem) -> Problem {
        problem.in_file(&self.path).at(&self.place)
    }

    /// Does all but the encoding, so that a budget can weigh ways to do that.
    pub fn prepare(&self, job: &Job, warnings: &mut Vec<Problem>) -> Result<Prepared> {
        let bytes = job.read(&self.path)?;
        let mut wave = match self.coding {
            None => Prepared::from_swav(&bytes)?,
            Some(coding) => Prepared::from_sound_file(&bytes, coding, warnings)?,
        };
        if wave.sound.samples.is_empty() {
            warnings.push("holds no samples, so it is silent".into());
        }
        // A shorter record would hang its channel, and encoding it again pads it.
        wave.ready.take_if(|record| record.header().words() < WaveHeader::MIN_WORDS);
        if self.treatment.for_mixer && wave.coding == Coding::Adpcm {
            let problem = Problem::new("is stored as PCM16, since a live filter cannot play ADPCM");
            warnings.push(problem.help("write PCM8 or PCM16, or add `FILTER_BAKED`"));
            wave.coding = Coding::Pcm16;
            wave.ready = None;
        }
        wave.treat(&self.treatment);
        Ok(wave)
    }

    fn make(
        &self,
        job: &Job,
        economy: Option<Economy>,
        warnings: &mut Vec<Problem>,
    ) -> Result<Made> {
        /// A channel fetches ahead, so the driver can leave a loop only when it is clear of the end.
        /// In a shorter loop it seldom or never is.
        const SHORTEST_LOOP_TO_LEAVE: usize = 256;
        let Prepared { mut sound, coding, ready, headroom } = self.prepare(job, warnings)?;
        if self.treatment.keep_tail {
            sound.lengthen_loop_before_tail(SHORTEST_LOOP_TO_LEAVE);
        }
        let plan = match (economy, ready) {
            (Some(economy), _) => Plan::new(&sound, economy.coding, economy.rate_scale)?,
            (None, Some(record)) => return Ok(Made { record, headroom, thinning: None }),
            (None, None) => plan_in_full(&sound, coding, warnings)?,
        };
        let keep_tail = self.treatment.keep_tail;
        let source = bytemuck::cast_slice::<f32, u8>(&sound.samples);
        let key = ("wave", source, &sound.looped, keep_tail, format!("{plan:?}"));
        let encode = || Ok(Record::encode(&plan, &plan.samples(&sound, keep_tail)).bytes().into());
        let record = Record::from_encoded(job.remember(key, encode)?);
        Ok(Made { record, headroom, thinning: economy.and(Some(plan.ratio)) })
    }
}

/// The plan for a wave that is to keep its rate, with a warning if it cannot.
fn plan_in_full(sound: &Mono, coding: Coding, warnings: &mut Vec<Problem>) -> Result<Plan> {
    /// Fitting a loop to whole words never lowers a rate this far.
    const NOTICEABLY_LOWER: f64 = 0.96;
    let plan = Plan::new(sound, coding, 1.0)?;
    if plan.ratio < NOTICEABLY_LOWER && sound.rate <= HIGHEST_RATE_HZ {
        let cause = "its loop starts too late for the hardware";
        warnings.push(format!("is resampled to {} Hz, because {cause}", plan.rate_hz).into());
    }
    Ok(plan)
}

impl Prepared {
    fn from_swav(bytes: &[u8]) -> Result<Self> {
        let record = Record::from_swav(bytes)?;
        Ok(Self {
            sound: record.decode(),
            coding: record.coding(),
            ready: Some(record),
            headroom: 0,
        })
    }

    fn from_sound_file(bytes: &[u8], coding: Coding, warnings: &mut Vec<Problem>) -> Result<Self> {
        let reading = file::read(bytes, limits::WAVE_SAMPLES)?;
        warnings.extend(reading.warnings);
        let mut audio = reading.audio;
        let channels = audio.channels.len();
        if channels > 1 {
            let message = format!("has {channels} channels, which are mixed down to one");
            warnings.push(Problem::new(message).help("save it as mono"));
        }
        let origin = audio.origin.take().and_then(|bytes| Record::parse_with_tail(&bytes).ok());
        let sound = audio.into_mono();
        let is_unedited = |record: &Record| record.coding() == coding && record.decode() == sound;
        let ready = origin.filter(is_unedited);
        Ok(Self { sound, coding, ready, headroom: 0 })
    }

    fn treat(&mut self, treatment: &Treatment) {
        if let Some(modifier) = treatment.modifier {
            modifier.apply(&mut self.sound.samples);
            self.ready = None;
        }
        if let Some(filter) = &treatment.filter {
            self.sound = filter.apply(&self.sound, self.coding);
            self.ready = None;
            self.turn_down_to_fit();
        }
    }

    /// A resonant filter can take a wave over full scale.
    fn turn_down_to_fit(&mut self) {
        const LOUDEST: f32 = FULL_SCALE - 1.0;
        const CENTIBELS_A_DECADE: f32 = 200.0;
        let samples = &mut self.sound.samples;
        let peak = samples.iter().map(|sample| sample.abs()).fold(LOUDEST, f32::max);
        self.headroom = (CENTIBELS_A_DECADE * (peak / LOUDEST).log10()).ceil() as i16;
        let gain = 10f32.powf(f32::from(-self.headroom) / CENTIBELS_A_DECADE);
        for sample in samples {
            *sample *= gain;
        }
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
    struct Outcome {
        made: Result<Made>,
        warnings: Vec<Problem>,
    }

    let finished = AtomicUsize::new(0);
    let make = |(key, recipe): &(Key, &Recipe)| {
        let mut warnings = Vec::new();
        let made = recipe.make(job, economies.get(key).copied(), &mut warnings);
        job.show_progress(finished.fetch_add(1, Ordering::Relaxed) + 1, recipes.len());
        Outcome { made, warnings }
    };
    let outcomes: Vec<_> = recipes.par_iter().with_max_len(1).map(make).collect();

    // Messages come afterwards and in order, and once for a file that several recipes use.
    let mut reported = HashSet::new();
    let mut waves = Waves::new();
    for ((key, recipe), outcome) in recipes.iter().zip(outcomes) {
        let mut report_once = |problem: Problem| {
            if reported.insert((&recipe.path, problem.message().to_owned())) {
                job.report(recipe.blame(problem));
            }
        };
        for warning in outcome.warnings {
            report_once(warning.with_severity(Severity::Warning));
        }
        match outcome.made {
            Ok(made) => {
                waves.insert(key.clone(), Arc::new(made));
            }
            Err(problem) => report_once(problem),
        }
    }
    waves
}
