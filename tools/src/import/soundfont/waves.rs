//! Writes the WAVs, each once.

use super::font::{Changes, Font};
use super::sound::Stretch;
use crate::base::problem::Result;
use crate::import::sources::{Sources, file_name};
use crate::wave::Audio;
use std::collections::HashMap;
use std::ops::RangeInclusive;

/// The rates that a WAV may have.
const RATES_HZ: RangeInclusive<u32> = 256..=768_000;

/// The names of the WAVs so far, by what was mixed into each.
#[derive(Default)]
pub struct Waves(HashMap<Vec<Stretch>, String>);

impl Waves {
    /// The name of a WAV that holds the mean of `stretches`, which are of one length.
    pub fn name(
        &mut self,
        sources: &mut Sources,
        font: &Font,
        stretches: &[Stretch],
        changes: &mut Changes,
    ) -> Result<String> {
        let sample = font.samples.get(stretches[0].sample).ok_or("a zone has no sound")?;
        if !RATES_HZ.contains(&sample.rate) {
            changes.insert(
                "sample rates are kept between 256 Hz and 768 kHz, which changes the pitch",
            );
        }
        if let Some(name) = self.0.get(stretches) {
            return Ok(name.clone());
        }
        let mut channels = Vec::new();
        for stretch in stretches {
            let frames = &font.samples.frames(stretch.sample)?[stretch.frames.clone()];
            channels.push(frames.iter().map(|&bytes| i16::from_le_bytes(bytes).into()).collect());
        }
        let rate = sample.rate.clamp(*RATES_HZ.start(), *RATES_HZ.end());
        let audio = Audio::new(channels, rate.into(), stretches[0].looped.clone());
        let name = format!("{}.wav", file_name(self.0.len(), &sample.name));
        sources.add(&format!("waves/{name}"), Audio::from(audio.into_mono()).to_wav())?;
        self.0.insert(stretches.to_vec(), name.clone());
        Ok(name)
    }
}
