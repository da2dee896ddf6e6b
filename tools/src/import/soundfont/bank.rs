//! Writes the bank's text and its WAVs.

use super::font::{Changes, Font};
use super::programs::{Program, Programs};
use super::sound::Settings;
use super::waves::Waves;
use super::zones::{self, Imported};
use crate::bank::MidiBank;
use crate::bank::shape::Shape;
use crate::base::problem::{Problem, Result};
use crate::import::bank_text::{Zone, comment, instrument_text};
use crate::import::sources::Sources;
use crate::sequence::usage::Usage;
use crate::text::key_name;
use rayon::prelude::*;
use septet::format::bank::Adsr;

/// A wave this short costs little as PCM16, and ADPCM's noise would repeat in it as a buzz.
const SHORT_FRAMES: usize = 1500;
/// In all the programs together. More would be over the limits of a bank's text.
const MOST_ZONES: usize = 40_000;
/// Presets that are worked on at once, between looks at that limit.
const BATCH: usize = 32;

/// Adds `bank.bnk` and its waves: for the `played` notes, or else for all.
pub fn write(
    sources: &mut Sources,
    font: &Font,
    programs: &Programs,
    played: Option<&Usage>,
) -> Result<()> {
    let mut wanted: Vec<_> = programs.all.iter().collect();
    wanted.retain(|program| played.is_none_or(|played| played.contains_key(&program.number)));
    let is_whole = played.is_none();
    if wanted.is_empty() {
        // A bank needs a program, and a song needs a map to be read as General MIDI.
        wanted.extend(programs.all.first());
    }
    let mut writer = Writer {
        sources,
        font,
        waves: Waves::default(),
        text: Text::default(),
        next_layer: programs.first_free,
    };
    let mut zone_count = 0;
    for batch in wanted.chunks(BATCH) {
        let import = |program: &&Program| {
            let notes =
                played.map(|played| played.get(&program.number).cloned().unwrap_or_default());
            zones::import(font, program.preset, notes.as_ref())
        };
        let imported: Vec<_> = batch.par_iter().with_max_len(1).map(import).collect();
        for (program, imported) in batch.iter().zip(imported) {
            let imported = imported?;
            zone_count += imported.first.len() + imported.second.len();
            if zone_count > MOST_ZONES {
                let problem = Problem::new(format!("makes over the limit of {MOST_ZONES} zones"));
                return Err(
                    problem.help("build a song with it, which takes only what the song plays")
                );
            }
            writer.add_program(program, imported)?;
        }
    }
    let Writer { sources, text, .. } = writer;
    if text.programs.is_empty() {
        return Err("holds no preset that sounds".into());
    }
    for preset in &programs.silent {
        sources.approximate(
            "presets whose samples are empty or not in the file are left out",
            &preset.name,
        );
    }
    for preset in programs.hidden.iter().filter(|_| is_whole) {
        sources.approximate(
            "of presets with one bank and number, only the first is kept",
            &preset.name,
        );
    }
    sources.add("bank.bnk", text.finish(font))
}

/// The sections of `bank.bnk`, so far.
#[derive(Default)]
struct Text {
    programs: String,
    midi_map: String,
    instruments: String,
}

impl Text {
    fn add_instrument(&mut self, label: &str, number: u16, remark: &str, zones: &[Zone]) {
        self.programs += &format!("PRG_{label} = {number} : INSTRUMENT, _{label}\n");
        self.instruments += &comment("", remark);
        self.instruments += &instrument_text(&format!("_{label}"), &Shape::default(), zones);
    }

    fn finish(self, font: &Font) -> String {
        let mut text = String::new();
        for credit in &font.credits {
            text += &comment(&format!("{}: ", credit.topic), &credit.text);
        }
        text += "@PATH \"waves\"\n";
        text += &format!("\n@INSTLIST\n{}", self.programs);
        text += &format!("\n@MIDI_MAP\n{}", self.midi_map);
        text + &format!("\n@INSTRUMENT\n{}", self.instruments)
    }
}

struct Writer<'a, 'job> {
    sources: &'a mut Sources<'job>,
    font: &'a Font<'a>,
    waves: Waves,
    text: Text,
    /// The program number for the next second layer.
    next_layer: u16,
}

impl Writer<'_, '_> {
    fn add_program(&mut self, program: &Program, imported: Imported) -> Result<()> {
        let Imported { first, second, mut changes } = imported;
        let Program { preset, label, .. } = program;
        if !first.is_empty() {
            let zones = self.zones(first, &mut changes)?;
            self.text.add_instrument(label, program.number, &preset.name, &zones);
            let mut targets = format!("PRG_{label}");
            if !second.is_empty() {
                let layer_label = format!("LAYER_{label}");
                let zones = self.zones(second, &mut changes)?;
                let remark = format!("{}, second layer", preset.name);
                self.text.add_instrument(&layer_label, self.next_layer, &remark, &zones);
                self.next_layer += 1;
                targets += &format!(", PRG_{layer_label}");
            }
            match program.selection {
                Some((MidiBank::Drums, change)) => {
                    self.text.midi_map += &format!("DRUMS, {change} : {targets}\n")
                }
                Some((MidiBank::Melodic(bank), change)) => {
                    self.text.midi_map += &format!("{bank}, {change} : {targets}\n")
                }
                None => {
                    changes
                        .insert("presets out of MIDI's range can only be played by program number");
                }
            }
        }
        for change in changes {
            self.sources.approximate(change, &preset.name);
        }
        Ok(())
    }

    fn zones(&mut self, zones: Vec<zones::Zone>, changes: &mut Changes) -> Result<Vec<Zone>> {
        let mut written = Vec::new();
        for zones::Zone { keys, stretches, root, settings: Settings { shape, adsr } } in zones {
            let file = self.waves.name(self.sources, self.font, &stretches, changes)?;
            // The mixer reads only PCM.
            let has_live_filter = shape.filter.is_some() && !shape.filter_baked;
            let mut coding = "PCM16";
            if stretches[0].frames.len() > SHORT_FRAMES && !has_live_filter {
                coding = "ADPCM";
                changes.insert("long waves are stored as ADPCM, which adds some noise");
            }
            let Adsr { attack, decay, sustain, release } = adsr;
            let root = key_name(root);
            let tone =
                format!("{coding}, \"{file}\", {root}, {attack}, {decay}, {sustain}, {release}");
            written.push(Zone { range: keys, tone, shape: Some(shape) });
        }
        Ok(written)
    }
}
