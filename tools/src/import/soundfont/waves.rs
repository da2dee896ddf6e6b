//! Writes the WAVs, each once.

use super::font::Font;
use super::layers::Layer;
use super::voice::Stretch;
use crate::base::problem::Result;
use crate::import::sources::{Sources, file_name};
use crate::wave::Audio;
use std::collections::HashMap;

/// The names of the WAVs so far, by what was mixed into each.
#[derive(Default)]
pub struct Waves(HashMap<Vec<Stretch>, String>);

impl Waves {
    /// The name of a WAV that holds the mean of the layer's sides.
    pub fn name(&mut self, sources: &mut Sources, font: &Font, layer: &Layer) -> Result<String> {
        let stretches: Vec<_> = layer.sides.iter().map(|side| side.stretch.clone()).collect();
        if let Some(name) = self.0.get(&stretches) {
            return Ok(name.clone());
        }
        let voice = layer.voice();
        let name = format!("{}.wav", file_name(self.0.len(), &voice.sample.name));
        let channel = |stretch: &Stretch| {
            let data = &font.data[stretch.frames.clone()];
            data.iter().map(|&bytes| i16::from_le_bytes(bytes).into()).collect()
        };
        let channels = stretches.iter().map(channel).collect();
        let rate = voice.sample.rate.clamp(256, 768_000);
        let audio = Audio::new(channels, rate.into(), voice.stretch.looped.clone());
        sources.add(&format!("waves/{name}"), Audio::from(audio.into_mono()).to_wav())?;
        self.0.insert(stretches, name.clone());
        Ok(name)
    }
}
