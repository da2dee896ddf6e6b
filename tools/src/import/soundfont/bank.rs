//! Writes the bank's text and its WAVs.

use super::font::{Changes, Font};
use super::programs::{Program, Programs};
use super::sound::{Fidelity, Settings};
use super::thrift;
use super::waves::Waves;
use super::zones::{self, Imported};
use crate::bank::MidiBank;
use crate::bank::shape::Shape;
use crate::base::problem::{Problem, Result};
use crate::import::bank_text::{Zone, comment, instrument_text};
use crate::import::sources::Sources;
use crate::sequence::midi::{Notes, Played};
use crate::text::key_name;
use rayon::prelude::*;
use septet::format::bank::Adsr;

/// In all the programs together. More would be over the limits of a bank's text.
const MOST_ZONES: usize = 40_000;
/// Presets that are worked on at once, between looks at that limit.
const BATCH: usize = 32;

/// Adds `bank.bnk` and its waves: for the `played` notes, or else for all.
pub fn write(
    sources: &mut Sources,
    font: &Font,
    programs: &Programs,
    played: Option<&Played>,
) -> Result<()> {
    let mut wanted: Vec<_> = programs.all.iter().collect();
    wanted.retain(|program| played.is_none_or(|played| played.0.contains_key(&program.number)));
    let is_whole = played.is_none();
    if wanted.is_empty() {
        // A bank needs a program, and a song needs a map to be read as General MIDI.
        wanted.extend(programs.all.first());
    }
    let mut presets = import_all(font, &wanted, played, Fidelity::Full)?;
    let mut reaches = played.iter().flat_map(|played| played.0.values()).flat_map(Notes::values);
    let is_for_songs = reaches.any(|reach| reach.seconds.is_finite());
    if is_for_songs && thrift::is_too_large(&presets) {
        thrift::cut_unheard_ends(&mut presets);
        if thrift::is_too_large(&presets) {
            presets = import_all(font, &wanted, played, Fidelity::Thrifty)?;
            thrift::cut_unheard_ends(&mut presets);
            thrift::share_baked_filters(&mut presets);
        }
    }
    let next_layer = programs.first_free;
    let mut writer =
        Writer { sources, font, waves: Waves::default(), text: Text::default(), next_layer };
    for (program, imported) in wanted.iter().zip(presets) {
        writer.add_program(program, imported)?;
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

fn import_all(
    font: &Font,
    programs: &[&Program],
    played: Option<&Played>,
    fidelity: Fidelity,
) -> Result<Vec<Imported>> {
    let no_notes = Notes::new();
    let import = |program: &&Program| {
        let notes = played.map(|played| played.0.get(&program.number).unwrap_or(&no_notes));
        zones::import(font, program.preset, notes, fidelity)
    };
    let mut presets = Vec::new();
    let mut zone_count = 0;
    for batch in programs.chunks(BATCH) {
        for imported in batch.par_iter().with_max_len(1).map(import).collect::<Vec<_>>() {
            let imported = imported?;
            zone_count += imported.first.len() + imported.second.len();
            presets.push(imported);
        }
        if zone_count > MOST_ZONES {
            let problem = Problem::new(format!("makes over the limit of {MOST_ZONES} zones"));
            return Err(problem.help("build a song with it, which takes only what the song plays"));
        }
    }
    Ok(presets)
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
        for zone in zones {
            let file = self.waves.name(self.sources, self.font, &zone.stretches, changes)?;
            let mut coding = "PCM16";
            if !zone.is_pcm() {
                coding = "ADPCM";
                changes.insert("long waves are stored as ADPCM, which adds some noise");
            }
            let zones::Zone { keys, root, settings: Settings { shape, adsr }, .. } = zone;
            let Adsr { attack, decay, sustain, release } = adsr;
            let root = key_name(root);
            let tone =
                format!("{coding}, \"{file}\", {root}, {attack}, {decay}, {sustain}, {release}");
            written.push(Zone { range: keys, tone, shape: Some(shape) });
        }
        Ok(written)
    }
}
