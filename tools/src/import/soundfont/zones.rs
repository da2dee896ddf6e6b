//! From a preset to the zones of an `@INSTRUMENT`.

use super::cells::{Cell, cells, typical_key};
use super::font::{Font, Preset};
use super::generator;
use super::layers::Layer;
use super::shape::shape;
use super::voice::Voice;
use super::waves::Waves;
use crate::base::problem::Result;
use crate::import::bank_text::Zone;
use crate::import::sources::Sources;
use crate::text::key_name;
use septet::format::bank::Adsr;
use std::ops::RangeInclusive;

/// A wave this short costs little as PCM16, and ADPCM's noise would repeat in it as a buzz.
const SHORT_FRAMES: usize = 1500;
const MOST_ZONES: usize = 1024;
const MOST_VOICES: usize = 4 * MOST_ZONES;

/// Makes the zones of one preset.
pub struct PresetImporter<'a, 'job> {
    pub sources: &'a mut Sources<'job>,
    pub waves: &'a mut Waves,
    pub font: &'a Font<'a>,
    pub preset: &'a Preset,
}

impl PresetImporter<'_, '_> {
    pub fn zones(&mut self) -> Result<Vec<Zone>> {
        let font = self.font;
        let regions = &self.preset.regions;
        let voices = regions.iter().filter_map(|region| Voice::new(font, region));
        let voices: Vec<_> = voices.take(MOST_VOICES).collect();
        if voices.len() < regions.len() {
            self.approximate("zones whose samples are empty or not in the file are left out");
        }
        let mut zones = Vec::new();
        for cell in cells(&voices.iter().map(|voice| voice.region).collect::<Vec<_>>()) {
            let playing: Vec<_> = cell.regions.iter().map(|&place| &voices[place]).collect();
            zones.extend(self.cell_zones(&cell, &playing)?);
            if zones.len() > MOST_ZONES {
                self.approximate("a preset keeps only its first 1024 zones");
                zones.truncate(MOST_ZONES);
                break;
            }
        }
        Ok(zones)
    }

    fn approximate(&mut self, change: &'static str) {
        self.sources.approximate(change, &self.preset.name);
    }

    fn cell_zones(&mut self, cell: &Cell, voices: &[&Voice]) -> Result<Vec<Zone>> {
        let layer = Layer::choose(self.font, voices, typical_key(&cell.keys));
        let layer = layer.ok_or("a zone has no sound")?;
        self.report_losses(&layer, voices.len());
        let file = self.waves.name(self.sources, self.font, &layer)?;
        let span = layer.voice().keys_a_zone();
        let all_keys: Vec<_> = cell.keys.clone().collect();
        let mut zones = Vec::new();
        for keys in all_keys.chunk_by(|low, high| low / span == high / span) {
            zones.push(self.zone(keys[0]..=keys[keys.len() - 1], &cell.velocities, &layer, &file));
        }
        Ok(zones)
    }

    fn report_losses(&mut self, layer: &Layer, voice_count: usize) {
        let region = layer.voice().region;
        if layer.sides.len() > 1 {
            self.approximate("stereo pairs are mixed down");
        }
        if voice_count > layer.sides.len() {
            self.approximate(
                "layers are reduced to the loudest, which takes on the level of them all",
            );
        }
        if region.has_modulators {
            self.approximate("a font's own modulators are left out");
        }
        if region.values[generator::REVERB] > 0 || region.values[generator::CHORUS] > 0 {
            self.approximate("reverb and chorus sends are left out");
        }
    }

    fn zone(
        &mut self,
        keys: RangeInclusive<u8>,
        velocities: &RangeInclusive<u8>,
        layer: &Layer,
        file: &str,
    ) -> Zone {
        let voice = layer.voice();
        let key = typical_key(&keys);
        let mut shape = shape(voice, key);
        shape.gain += layer.gain;
        shape.pan = layer.pan;
        if *velocities != (0..=127) {
            shape.velocities = Some((*velocities.start(), *velocities.end()));
        }
        if shape.filter.is_some() {
            self.approximate(
                "filters are baked into waves, so they are exact at one key of each zone",
            );
        }
        let has_sweep = shape.modulators.iter().any(|modulator| modulator.target.is_baked());
        let is_short = voice.stretch.frames.len() <= SHORT_FRAMES && !has_sweep;
        let coding = if is_short { "PCM16" } else { "ADPCM" };
        let mut tone = format!("{coding}, \"{file}\", {}", key_name(voice.root()));
        if shape.envelope.is_empty() {
            let Adsr { attack, decay, sustain, release } =
                voice.envelope(generator::VOLUME_ENVELOPE, key).adsr();
            tone += &format!(", {attack}, {decay}, {sustain}, {release}");
        }
        Zone { range: keys, tone, shape: Some(shape) }
    }
}
