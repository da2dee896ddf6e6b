//! Fits a sound to a channel, which loops on whole words and divides a clock by a whole period.

use super::audio::Mono;
use super::resample::{reach, resample};
use crate::base::problem::{Problem, Result};
use septet::CHANNEL_HZ;
use septet::format::wave::{Coding, WaveHeader};

/// The range of a header's rate field.
pub const LOWEST_RATE_HZ: u16 = 256;
pub const HIGHEST_RATE_HZ: f64 = u16::MAX as f64;
/// What rates that the header cannot hold are brought down to.
pub const REDUCED_RATE_HZ: f64 = 48_000.0;
/// Saving memory takes a rate no lower than this.
const LOWEST_SAVING_RATE_HZ: f64 = 1000.0;

/// How far out of tune the period may leave a wave. A loop is held, so it is heard more.
const ONE_SHOT_TOLERANCE_CENTS: f64 = 3.0;
const LOOP_TOLERANCE_CENTS: f64 = 1.5;

/// A loop is repeated rather than resampled if that adds no more than this, or an eighth of the wave.
const CHEAP_SAMPLES: usize = 1024;
/// A loop is resampled to at least this, so that a word more or less changes its rate little.
const SHORTEST_RESAMPLED_LOOP: f64 = 512.0;
/// The loop point is a count of words in 16 bits.
const LEAD_WORDS_LIMIT: usize = u16::MAX as usize;

/// The layout of a fitted wave, in its own samples.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pub coding: Coding,
    pub rate_hz: u16,
    /// Samples of the result for each of the source's.
    pub ratio: f64,
    /// Samples before the loop.
    pub lead: usize,
    /// Samples in the loop, or in all if there is none.
    pub body: usize,
    pub looped: bool,
}

/// The timer period that a rate field stands for.
pub fn period(rate_hz: u16) -> u16 {
    (CHANNEL_HZ / u32::from(rate_hz.max(LOWEST_RATE_HZ))) as u16
}

fn played_rate(rate_hz: u16) -> f64 {
    f64::from(CHANNEL_HZ) / f64::from(period(rate_hz))
}

/// A rate field whose period plays `rate` to within the tolerance, for choice the rate itself.
fn rate_field(rate: f64, tolerance_cents: f64) -> Option<u16> {
    let clock = f64::from(CHANNEL_HZ);
    let nearest_period = (clock / rate).round();
    let is_in_tune = |&field: &u16| {
        let cents = 1200.0 * (played_rate(field) / rate).log2();
        cents.abs() <= tolerance_cents
    };
    [rate.round(), (clock / nearest_period).floor(), rate.floor()]
        .into_iter()
        .filter(|field| (LOWEST_RATE_HZ.into()..=HIGHEST_RATE_HZ).contains(field))
        .map(|field| field as u16)
        .find(is_in_tune)
}

fn too_long(cause: &str) -> Problem {
    Problem::new(cause).help("shorten it, or make it a stream")
}

impl Plan {
    /// `scale` lowers the sample rate to save memory.
    pub fn new(sound: &Mono, coding: Coding, scale: f64) -> Result<Self> {
        let word = coding.samples_per_word() as usize;
        let mut rate = (sound.rate * scale).max(sound.rate.min(LOWEST_SAVING_RATE_HZ));
        if rate > HIGHEST_RATE_HZ {
            rate = REDUCED_RATE_HZ;
        }
        let plan = match &sound.looped {
            None => Self::one_shot(sound, coding, rate),
            Some(looped) => {
                let fitter = LoopFitter { rate: sound.rate, looped: looped.clone(), coding };
                let plan = fitter.fit(rate).or_else(|| fitter.fit(rate.min(fitter.fastest_rate())));
                plan.ok_or_else(|| too_long("its loop starts too late for the hardware"))?
            }
        };
        if plan.body / word > WaveHeader::MAX_BODY_WORDS as usize {
            return Err(too_long("is over the 8 MiB that a channel can play"));
        }
        Ok(plan)
    }

    fn one_shot(sound: &Mono, coding: Coding, rate: f64) -> Self {
        let own_rate = rate_field(rate, ONE_SHOT_TOLERANCE_CENTS).filter(|_| rate == sound.rate);
        let rate_hz = own_rate.unwrap_or(rate.round() as u16);
        let ratio = if own_rate.is_some() { 1.0 } else { played_rate(rate_hz) / sound.rate };
        let word = coding.samples_per_word() as usize;
        let shortest = (WaveHeader::MIN_WORDS - coding.header_words()) as usize * word;
        let resampled_len = (sound.samples.len() as f64 * ratio).ceil() as usize;
        let body = resampled_len.next_multiple_of(word).max(shortest);
        Self { coding, rate_hz, ratio, lead: 0, body, looped: false }
    }

    /// The lead and the body, then with `keep_tail` whatever follows the loop, in whole words.
    pub fn samples(&self, sound: &Mono, keep_tail: bool) -> Vec<f32> {
        let mut len = self.lead + self.body;
        let source_len = (len as f64 / self.ratio).ceil() as usize + reach(self.ratio);
        let mut samples = resample(&sound.unrolled(source_len), self.ratio);
        let has_tail = sound.looped.as_ref().is_some_and(|looped| looped.end < sound.samples.len());
        if keep_tail && has_tail {
            let word = self.coding.samples_per_word() as usize;
            len = len.max(samples.len().next_multiple_of(word));
        }
        samples.resize(len, 0.0);
        samples
    }
}

/// Makes whole passes of a source's loop fill whole words.
struct LoopFitter {
    /// The source's.
    rate: f64,
    looped: std::ops::Range<usize>,
    coding: Coding,
}

impl LoopFitter {
    fn word(&self) -> usize {
        self.coding.samples_per_word() as usize
    }

    /// The rate at which the loop point just fits its field, less a margin for the fitting.
    fn fastest_rate(&self) -> f64 {
        let longest_lead = 0.97 * LEAD_WORDS_LIMIT as f64 * self.word() as f64;
        self.rate * longest_lead / self.looped.start.max(1) as f64
    }

    /// A plan for about `rate`.
    fn fit(&self, rate: f64) -> Option<Plan> {
        let repeated = if rate == self.rate { self.by_repeating() } else { None };
        let plan = repeated.or_else(|| self.by_resampling(rate))?;
        (plan.lead / self.word() < LEAD_WORDS_LIMIT).then_some(plan)
    }

    fn by_repeating(&self) -> Option<Plan> {
        let shortest = WaveHeader::MIN_WORDS as usize * self.word();
        let mut lengths = (1..).map(|passes| passes * self.looped.len());
        let len = lengths.find(|&len| len % self.word() == 0 && len >= shortest)?;
        let added = len - self.looped.len();
        if added > CHEAP_SAMPLES.max(self.looped.end / 8) {
            return None;
        }
        self.plan(len, len)
    }

    /// Tries lengths outwards from the one for `rate`, until one has a period that is in tune.
    fn by_resampling(&self, rate: f64) -> Option<Plan> {
        let shortest = (SHORTEST_RESAMPLED_LOOP * self.rate / rate) as usize;
        let source_len = shortest.next_multiple_of(self.looped.len());
        let ideal_words =
            (source_len as f64 * rate / self.rate / self.word() as f64).ceil() as usize;
        (0..ideal_words)
            .flat_map(|distance| [ideal_words + distance, ideal_words - distance])
            .find_map(|words| self.plan(source_len, words * self.word()))
    }

    /// The plan that turns `source_len` samples of the loop into `body`, if it can be in tune.
    fn plan(&self, source_len: usize, body: usize) -> Option<Plan> {
        let ratio = body as f64 / source_len as f64;
        let rate_hz = rate_field(self.rate * ratio, LOOP_TOLERANCE_CENTS)?;
        // Moving the loop point on changes nothing, and leaves the resampler only looped samples.
        let loop_point = (self.looped.start + reach(ratio)) as f64 * ratio;
        let lead = (loop_point.ceil() as usize).next_multiple_of(self.word());
        Some(Plan { coding: self.coding, rate_hz, ratio, lead, body, looped: true })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn plan(rate: f64, looped: std::ops::Range<usize>) -> Plan {
        let sound = Mono { samples: vec![0.0; looped.end], rate, looped: Some(looped) };
        Plan::new(&sound, Coding::Pcm8, 1.0).unwrap()
    }

    #[test]
    fn a_short_odd_loop_is_repeated_and_a_long_one_resampled() {
        let short = plan(16_000.0, 3..54);
        assert_eq!([short.lead, short.body], [4, 4 * 51]);
        assert_eq!(short.ratio, 1.0);
        assert_eq!(plan(16_000.0, 0..10_001).body, 10_004);
    }

    #[test]
    fn a_late_loop_lowers_the_rate_until_its_start_fits() {
        let late = plan(32_000.0, 400_000..401_000);
        assert!(late.lead / 4 < LEAD_WORDS_LIMIT);
        assert!((0.62..0.65).contains(&late.ratio), "{}", late.ratio);
    }
}
