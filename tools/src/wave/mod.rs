//! From sound files to the console's wave records.

pub(crate) mod adpcm;
mod aiff;
pub(crate) mod compressed;
pub(crate) mod filter;
pub(crate) mod fit;
pub(crate) mod modifier;
pub(crate) mod pcm;
pub(crate) mod recipe;
pub(crate) mod record;
pub(crate) mod resample;
pub(crate) mod stream;
mod wav;

use crate::base::limits;
use crate::base::problem::{Problem, Result};
use std::ops::Range;

/// Sound as a file holds it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Audio {
    /// Each channel's samples; full scale is 32768.
    pub channels: Vec<Vec<f32>>,
    /// Samples a second.
    pub rate: f64,
    /// The frames that repeat.
    pub looped: Option<Range<usize>>,
    /// The wave record or STRM that it was unpacked from, to be used again if nothing has changed.
    pub(crate) origin: Option<Vec<u8>>,
}

/// One channel of sound.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Mono {
    pub samples: Vec<f32>,
    pub rate: f64,
    pub looped: Option<Range<usize>>,
}

impl Audio {
    /// Sound with no history.
    pub fn new(channels: Vec<Vec<f32>>, rate: f64, looped: Option<Range<usize>>) -> Self {
        Self { channels, rate, looped, origin: None }
    }

    /// Reads WAV, AIFF, AIFC, FLAC, Ogg Vorbis or MP3, and says what was untidy about it.
    pub fn read(bytes: &[u8]) -> Result<(Self, Vec<Problem>)> {
        Self::read_at_most(bytes, limits::STREAM_SAMPLES)
    }

    pub(crate) fn read_at_most(bytes: &[u8], max_samples: usize) -> Result<(Self, Vec<Problem>)> {
        let mut warnings = Vec::new();
        let (mut audio, ping_pong) = match (bytes.get(..4), bytes.get(8..12)) {
            (Some(b"RIFF" | b"RF64" | b"RIFX"), Some(b"WAVE")) => {
                wav::read(bytes, max_samples, &mut warnings)?
            }
            (Some(b"FORM"), Some(b"AIFF" | b"AIFC")) => {
                aiff::read(bytes, max_samples, &mut warnings)?
            }
            (Some(b"SWAV"), _) => {
                return Err(Problem::new("is a SWAV file").help("name it with the type `SWAV`"));
            }
            _ => (compressed::read(bytes, max_samples)?, false),
        };
        if !(256.0..=768_000.0).contains(&audio.rate) {
            let problem = Problem::new(format!("has a sample rate of {} Hz", audio.rate));
            return Err(problem.help("resample it to between 256 Hz and 768 kHz"));
        }
        let frames = audio.frames();
        if let Some(looped) = audio.looped.take() {
            if looped.start >= looped.end.min(frames) {
                warnings.push(
                    format!(
                        "its loop, {} to {}, holds no samples and is ignored",
                        looped.start, looped.end
                    )
                    .into(),
                );
            } else {
                if looped.end > frames {
                    warnings.push(
                        format!(
                            "its loop ends at {}, past the data, and is cut to {frames}",
                            looped.end
                        )
                        .into(),
                    );
                }
                audio.looped = Some(looped.start..looped.end.min(frames));
            }
        }
        if let Some(looped) = audio.looped.as_mut().filter(|looped| ping_pong && looped.len() > 2) {
            // The hardware only plays forwards, so the way back is written out.
            for channel in &mut audio.channels {
                let back: Vec<_> =
                    channel[looped.start + 1..looped.end - 1].iter().rev().copied().collect();
                channel.splice(
                    looped.end..looped.end,
                    back.into_iter().chain(channel[looped.clone()].to_vec()),
                );
            }
            looped.end += looped.len() - 2;
        }
        Ok((audio, warnings))
    }

    /// The length.
    pub fn frames(&self) -> usize {
        self.channels.first().map_or(0, Vec::len)
    }

    /// As a 16-bit WAV file, with its loop.
    pub fn to_wav(&self) -> Vec<u8> {
        wav::write(self)
    }

    pub(crate) fn into_mono(self) -> Mono {
        let share = 1.0 / self.channels.len() as f32;
        let mix =
            |frame: usize| self.channels.iter().map(|channel| channel[frame]).sum::<f32>() * share;
        Mono {
            samples: (0..self.frames()).map(mix).collect(),
            rate: self.rate,
            looped: self.looped,
        }
    }
}

impl From<Mono> for Audio {
    fn from(mono: Mono) -> Self {
        Self::new(vec![mono.samples], mono.rate, mono.looped)
    }
}

impl Mono {
    /// Goes round the loop until at least `len` samples have passed, then plays on to the end.
    pub fn unrolled(&self, len: usize) -> Vec<f32> {
        let Some(looped) = &self.looped else { return self.samples.clone() };
        let mut samples = self.samples[..looped.end].to_vec();
        while samples.len() < len {
            samples.extend_from_slice(&self.samples[looped.clone()]);
        }
        samples.extend_from_slice(&self.samples[looped.end..]);
        samples
    }
}

pub(crate) fn to_i16(sample: f32) -> i16 {
    sample.round() as i16
}
