//! SoundFont 2. A note has one channel here, so each key and velocity keeps one layer.

mod file;
mod voice;

use super::bank_text::{Zone, comment, instrument_text};
use super::input::Input;
use super::sources::{ARCHIVE, Sources, file_name};
use crate::bank::shape::Shape;
use crate::base::problem::Result;
use crate::text::{identifier, key_name};
use crate::wave::Audio;
use file::{Font, Preset, generator};
use std::collections::{BTreeSet, HashMap};
use std::ops::RangeInclusive;
use voice::{Stretch, Voice};

const DRUM_BANK: u16 = 128;
/// A wave this short costs little as PCM16, and ADPCM's noise would repeat in it as a buzz.
const SHORT_FRAMES: usize = 1500;
const MOST_ZONES: usize = 1024;

/// Keys and velocities that all play the same voices.
struct Cell {
    keys: RangeInclusive<u8>,
    velocities: RangeInclusive<u8>,
    voices: Vec<usize>,
}

fn cells(voices: &[Voice]) -> Vec<Cell> {
    let edges: BTreeSet<_> = voices
        .iter()
        .flat_map(|voice| [voice.region.velocities[0], voice.region.velocities[1] + 1])
        .collect();
    let (edges, mut cells) = (Vec::from_iter(edges), Vec::<Cell>::new());
    for band in edges.windows(2) {
        let within = |[low, high]: [u8; 2], value| (low..=high).contains(&value);
        let in_band: Vec<_> =
            (0..voices.len()).filter(|&it| within(voices[it].region.velocities, band[0])).collect();
        let by_key: Vec<(u8, Vec<_>)> = (0..=127)
            .map(|key| {
                (
                    key,
                    in_band
                        .iter()
                        .copied()
                        .filter(|&it| within(voices[it].region.keys, key))
                        .collect(),
                )
            })
            .collect();
        for run in by_key.chunk_by(|a, b| a.1 == b.1).filter(|run| !run[0].1.is_empty()) {
            let (keys, voices) = (run[0].0..=run[run.len() - 1].0, run[0].1.clone());
            match cells.iter_mut().find(|cell| {
                cell.keys == keys && cell.voices == voices && cell.velocities.end() + 1 == band[0]
            }) {
                Some(cell) => cell.velocities = *cell.velocities.start()..=band[1] - 1,
                None => cells.push(Cell { keys, velocities: band[0]..=band[1] - 1, voices }),
            }
        }
    }
    cells
}

struct Importer<'a, 'b> {
    sources: &'a mut Sources<'b>,
    font: &'a Font<'a>,
    waves: HashMap<Vec<Stretch>, String>,
}

impl Importer<'_, '_> {
    /// The name of a WAV that holds the mean of `voices`, which are of one length.
    fn wave(&mut self, voices: &[&Voice]) -> Result<String> {
        let stretches: Vec<_> = voices.iter().map(|voice| voice.stretch.clone()).collect();
        if !self.waves.contains_key(&stretches) {
            let name = format!("{}.wav", file_name(self.waves.len(), &voices[0].sample.name));
            let channel = |stretch: &Stretch| {
                self.font.data[stretch.frames.clone()]
                    .iter()
                    .map(|&bytes| i16::from_le_bytes(bytes).into())
                    .collect()
            };
            let rate = voices[0].sample.rate.clamp(256, 768_000);
            let audio = Audio::new(
                stretches.iter().map(channel).collect(),
                rate.into(),
                stretches[0].looped.clone(),
            );
            self.sources.add(&format!("waves/{name}"), Audio::from(audio.into_mono()).to_wav())?;
            self.waves.insert(stretches.clone(), name);
        }
        Ok(self.waves[&stretches].clone())
    }

    fn cell_zones(
        &mut self,
        preset: &Preset,
        cell: &Cell,
        voices: &[Voice],
        zones: &mut Vec<Zone>,
    ) -> Result<()> {
        let middle = |keys: &RangeInclusive<u8>| {
            f64::from(
                (*keys.start()).max(24).min(*keys.end()) + (*keys.end()).min(96).max(*keys.start()),
            ) / 2.0
        };
        let key = middle(&cell.keys);
        let layers: Vec<_> =
            cell.voices.iter().map(|&it| (&voices[it], voices[it].power(self.font, key))).collect();
        let &(main, main_power) =
            layers.iter().rev().max_by(|a, b| a.1.total_cmp(&b.1)).ok_or("a zone has no sound")?;
        let layout = |voice: &Voice| {
            (
                voice.stretch.frames.len(),
                voice.stretch.looped.clone(),
                voice.sample.rate,
                voice.interval(key),
            )
        };
        let is_other_side =
            |voice: &&Voice| voice.pan() * main.pan() < 0.0 && layout(voice) == layout(main);
        let sides: Vec<_> = [main]
            .into_iter()
            .chain(layers.iter().map(|layer| layer.0).find(is_other_side))
            .collect();
        let total: f64 = layers.iter().map(|layer| layer.1).sum();
        let pan = layers.iter().map(|(voice, power)| voice.pan() * power).sum::<f64>() / total;
        let changes = [
            (sides.len() > 1, "stereo pairs are mixed down"),
            (
                layers.len() > sides.len(),
                "layers are reduced to the loudest, which takes on the level of them all",
            ),
            (main.region.has_modulators, "a font's own modulators are left out"),
            (
                main.region.values[generator::REVERB].max(main.region.values[generator::CHORUS])
                    > 0,
                "reverb and chorus sends are left out",
            ),
        ];
        changes
            .into_iter()
            .filter(|change| change.0)
            .for_each(|(_, change)| self.sources.approximate(change, &preset.name));

        let file = self.wave(&sides)?;
        let all_keys: Vec<_> = cell.keys.clone().collect();
        for keys in all_keys
            .chunk_by(|a, b| a / main.span() == b / main.span())
            .map(|keys| keys[0]..=keys[keys.len() - 1])
        {
            let (adsr, mut shape) = main.shape(middle(&keys));
            // A font pans at constant power, and the console at constant amplitude.
            let (right, left) = ((pan + 1.0) * std::f64::consts::FRAC_PI_4).sin_cos();
            shape.gain +=
                10.0 * (total / main_power).log10() + 20.0 * ((left + right) / 2f64.sqrt()).log10();
            shape.pan = (128.0 * right / (left + right) - 64.0).round() as i8;
            shape.velocities = Some((*cell.velocities.start(), *cell.velocities.end()))
                .filter(|&range| range != (0, 127));
            if shape.filter.is_some() {
                self.sources.approximate(
                    "filters are baked into waves, so they are exact at one key of each zone",
                    &preset.name,
                );
            }
            let coding = if main.stretch.frames.len() <= SHORT_FRAMES
                && shape.modulators.iter().all(|it| !it.target.is_baked())
            {
                "PCM16"
            } else {
                "ADPCM"
            };
            let envelope = if shape.envelope.is_empty() {
                format!(", {}, {}, {}, {}", adsr.attack, adsr.decay, adsr.sustain, adsr.release)
            } else {
                String::new()
            };
            zones.push(Zone {
                range: keys,
                tone: format!("{coding}, \"{file}\", {}{envelope}", key_name(main.root())),
                shape: Some(shape),
            });
        }
        Ok(())
    }

    fn zones(&mut self, preset: &Preset) -> Result<Vec<Zone>> {
        let voices: Vec<_> = preset
            .regions
            .iter()
            .filter_map(|region| Voice::new(self.font, region))
            .take(4 * MOST_ZONES)
            .collect();
        if voices.len() < preset.regions.len() {
            self.sources.approximate(
                "zones whose samples are empty or not in the file are left out",
                &preset.name,
            );
        }
        let mut zones = Vec::new();
        for cell in cells(&voices) {
            self.cell_zones(preset, &cell, &voices, &mut zones)?;
            if zones.len() > MOST_ZONES {
                self.sources.approximate("a preset keeps only its first 1024 zones", &preset.name);
                zones.truncate(MOST_ZONES);
                break;
            }
        }
        Ok(zones)
    }
}

pub fn import(sources: &mut Sources, input: Input, song: Option<Input>) -> Result<()> {
    let font = Font::read(input.bytes).map_err(|problem| problem.in_file(input.path))?;
    let mut importer = Importer { sources, font: &font, waves: HashMap::new() };
    let (mut programs, mut map, mut instruments, mut spare_numbers) =
        (String::new(), String::new(), String::new(), 128..);
    for preset in &font.presets {
        let zones = importer.zones(preset)?;
        if zones.is_empty() {
            continue;
        }
        let number = if preset.bank == 0 && preset.number < 128 {
            preset.number
        } else {
            spare_numbers.next().unwrap_or(0)
        };
        let label = identifier(&format!("{number} {}", preset.name));
        programs += &format!("PRG_{label} = {number} : INSTRUMENT, _{label}\n");
        instruments += &(comment("", &preset.name)
            + &instrument_text(&format!("_{label}"), &Shape::default(), &zones));
        match (preset.bank, preset.number) {
            (DRUM_BANK, change @ ..128) => map += &format!("DRUMS, {change} : PRG_{label}\n"),
            (bank @ ..128, change @ ..128) => map += &format!("{bank}, {change} : PRG_{label}\n"),
            _ => importer.sources.approximate(
                "presets out of MIDI's range can only be played by program number",
                &preset.name,
            ),
        }
    }
    if programs.is_empty() {
        return Err(crate::Problem::new("holds no preset that sounds").in_file(input.path));
    }
    let credits: String =
        font.credits.iter().map(|(topic, text)| comment(&format!("{topic}: "), text)).collect();
    sources.add("bank.bnk", format!("{credits}@PATH \"waves\"\n\n@INSTLIST\n{programs}\n@MIDI_MAP\n{map}\n@INSTRUMENT\n{instruments}"))?;
    let mut sequence = "; SONG : SMF, \"song.mid\", BANK, 64, 64, 64, PLAYER\n";
    if let Some(song) = song {
        sources.add("song.mid", song.bytes)?;
        sequence = &sequence[2..];
    }
    sources.add(ARCHIVE, format!("@WAVEARC\nWAVES : AUTO\n\n@BANK\nBANK : TEXT, \"bank.bnk\", WAVES\n\n@PLAYER\nPLAYER : 1\n\n@SEQ\n{sequence}"))
}
