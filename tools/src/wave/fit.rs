//! Fits a sound to a channel, which loops on whole words and divides a clock by a whole period.

use super::Mono;
use super::resample::{reach, resample};
use crate::base::problem::{Problem, Result};
use septet::CHANNEL_HZ;
use septet::format::wave::{Coding, WaveHeader};

/// What rates that the header cannot hold are brought down to.
const FASTEST_HZ: f64 = 48_000.0;
/// A loop is repeated rather than resampled if that adds no more than this, or an eighth of the wave.
const CHEAP_SAMPLES: usize = 1024;

/// The layout of a fitted wave, in its own samples.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pub coding: Coding,
    pub rate_hz: u16,
    /// Samples of the result for each of the source's.
    pub ratio: f64,
    pub lead: usize,
    pub body: usize,
    pub looped: bool,
}

/// A rate field whose period plays `rate` to within `cents`, for choice the rate itself.
fn rate_field(rate: f64, cents: f64) -> Option<u16> {
    let nearest_period = (f64::from(CHANNEL_HZ) / rate).round();
    let fields = [rate.round(), (f64::from(CHANNEL_HZ) / nearest_period).floor(), rate.floor()];
    let fields = fields
        .into_iter()
        .filter(|field| (256.0..=65535.0).contains(field))
        .map(|field| field as u16);
    fields.into_iter().find(|&field| (1200.0 * (played_rate(field) / rate).log2()).abs() <= cents)
}

pub fn period(rate_hz: u16) -> u16 {
    (CHANNEL_HZ / u32::from(rate_hz.max(256))) as u16
}

fn played_rate(rate_hz: u16) -> f64 {
    f64::from(CHANNEL_HZ) / f64::from(period(rate_hz))
}

impl Plan {
    /// `scale` lowers the sample rate to save memory.
    pub fn new(sound: &Mono, coding: Coding, scale: f64) -> Result<Self> {
        let word = coding.samples_per_word() as usize;
        let mut rate = (sound.rate * scale).max(sound.rate.min(1000.0));
        if rate > 65535.0 {
            rate = FASTEST_HZ;
        }
        let plan = match &sound.looped {
            None => Self::one_shot(sound, coding, rate),
            Some(looped) => {
                // The loop point must fit 16 bits of words.
                let fastest =
                    sound.rate * (0.97 * 65535.0 * word as f64) / looped.start.max(1) as f64;
                let plan =
                    Self::looping(sound, coding, rate).filter(|plan| plan.lead / word < 65535);
                let slower = || {
                    Self::looping(sound, coding, rate.min(fastest))
                        .filter(|plan| plan.lead / word < 65535)
                };
                let problem = || {
                    Problem::new("its loop starts too late for the hardware")
                        .help("shorten it, or make it a stream")
                };
                plan.or_else(slower).ok_or_else(problem)?
            }
        };
        if plan.body / word > WaveHeader::MAX_BODY_WORDS as usize {
            return Err(Problem::new("is over the 8 MiB that a channel can play")
                .help("shorten it, or make it a stream"));
        }
        Ok(plan)
    }

    fn one_shot(sound: &Mono, coding: Coding, rate: f64) -> Self {
        let kept = rate_field(rate, 3.0).filter(|_| rate == sound.rate);
        let rate_hz = kept.unwrap_or(rate.round() as u16);
        let ratio = if kept.is_some() { 1.0 } else { played_rate(rate_hz) / sound.rate };
        let word = coding.samples_per_word() as usize;
        let shortest = (WaveHeader::MIN_WORDS - coding.header_words()) as usize * word;
        let body = ((sound.samples.len() as f64 * ratio).ceil() as usize)
            .next_multiple_of(word)
            .max(shortest);
        Self { coding, rate_hz, ratio, lead: 0, body, looped: false }
    }

    fn looping(sound: &Mono, coding: Coding, rate: f64) -> Option<Self> {
        let (looped, word) = (sound.looped.as_ref()?, coding.samples_per_word() as usize);
        let plan = |source_len: usize, body: usize| {
            let ratio = body as f64 / source_len as f64;
            // Moving the loop point on changes nothing, and leaves the resampler only looped samples.
            let lead = (((looped.start + reach(ratio)) as f64 * ratio).ceil() as usize)
                .next_multiple_of(word);
            Some(Self {
                coding,
                rate_hz: rate_field(sound.rate * ratio, 1.5)?,
                ratio,
                lead,
                body,
                looped: true,
            })
        };
        let whole = (1..)
            .map(|passes| passes * looped.len())
            .find(|len| len % word == 0 && len / word >= WaveHeader::MIN_WORDS as usize)?;
        if rate == sound.rate
            && whole - looped.len() <= CHEAP_SAMPLES.max(looped.end / 8)
            && let Some(plan) = plan(whole, whole)
        {
            return Some(plan);
        }
        let source_len = ((512.0 * sound.rate / rate) as usize).next_multiple_of(looped.len());
        let words = (source_len as f64 * rate / sound.rate / word as f64).ceil() as usize;
        let lengths = (0..words).flat_map(|step| [words + step, words - step]);
        lengths.into_iter().find_map(|words| plan(source_len, words * word))
    }

    /// The lead and the body, then with `keep_tail` whatever follows the loop, in whole words.
    pub fn samples(&self, sound: &Mono, keep_tail: bool) -> Vec<f32> {
        let len = self.lead + self.body;
        let source = sound.unrolled((len as f64 / self.ratio).ceil() as usize + reach(self.ratio));
        let mut samples = resample(&source, self.ratio);
        let has_tail = keep_tail
            && sound.looped.as_ref().is_some_and(|looped| looped.end < sound.samples.len());
        let word = self.coding.samples_per_word() as usize;
        samples.resize(
            if has_tail { samples.len().next_multiple_of(word).max(len) } else { len },
            0.0,
        );
        samples
    }
}
