//! Numbers the presets, and writes the bank's text and the archive's.

use super::font::{DRUM_BANK, Font, Preset};
use super::sf2;
use super::waves::Waves;
use super::zones::PresetImporter;
use crate::bank::shape::Shape;
use crate::base::problem::{Problem, Result};
use crate::import::bank_text::{Zone, comment, instrument_text};
use crate::import::input::Input;
use crate::import::sources::{ARCHIVE, Sources};
use crate::text::identifier;

/// Programs below this are those of MIDI's bank 0.
const FIRST_SPARE_PROGRAM: u16 = 128;

/// The sections of `bank.bnk`, so far.
#[derive(Default)]
struct BankText {
    programs: String,
    midi_map: String,
    instruments: String,
    spares_used: u16,
}

impl BankText {
    fn add(&mut self, sources: &mut Sources, preset: &Preset, zones: &[Zone]) {
        let number = self.program_number(preset);
        let label = identifier(&format!("{number} {}", preset.name));
        self.programs += &format!("PRG_{label} = {number} : INSTRUMENT, _{label}\n");
        self.instruments += &comment("", &preset.name);
        self.instruments += &instrument_text(&format!("_{label}"), &Shape::default(), zones);
        match (preset.bank, preset.number) {
            (DRUM_BANK, change @ ..128) => {
                self.midi_map += &format!("DRUMS, {change} : PRG_{label}\n")
            }
            (bank @ ..128, change @ ..128) => {
                self.midi_map += &format!("{bank}, {change} : PRG_{label}\n")
            }
            _ => {
                let change = "presets out of MIDI's range can only be played by program number";
                sources.approximate(change, &preset.name);
            }
        }
    }

    fn program_number(&mut self, preset: &Preset) -> u16 {
        if preset.bank == 0 && preset.number < FIRST_SPARE_PROGRAM {
            return preset.number;
        }
        self.spares_used += 1;
        FIRST_SPARE_PROGRAM + self.spares_used - 1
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

/// With no song, its line is a comment that shows how to add one.
fn archive_text(has_song: bool) -> String {
    let comment_sign = if has_song { "" } else { "; " };
    format!(
        "@WAVEARC\nWAVES : AUTO\n\n\
         @BANK\nBANK : TEXT, \"bank.bnk\", WAVES\n\n\
         @PLAYER\nPLAYER : 1\n\n\
         @SEQ\n{comment_sign}SONG : SMF, \"song.mid\", BANK, 64, 64, 64, PLAYER\n"
    )
}

/// Writes the sources for the font in `input`, and takes `song` along as it is.
pub fn import(sources: &mut Sources, input: Input, song: Option<Input>) -> Result<()> {
    let font = sf2::read(input.bytes).map_err(|problem| problem.in_file(input.path))?;
    let mut waves = Waves::default();
    let mut bank = BankText::default();
    for preset in &font.presets {
        let zones = PresetImporter { sources, waves: &mut waves, font: &font, preset }.zones()?;
        if !zones.is_empty() {
            bank.add(sources, preset, &zones);
        }
    }
    if bank.programs.is_empty() {
        return Err(Problem::new("holds no preset that sounds").in_file(input.path));
    }
    sources.add("bank.bnk", bank.finish(&font))?;
    if let Some(song) = song {
        sources.add("song.mid", song.bytes)?;
    }
    sources.add(ARCHIVE, archive_text(song.is_some()))
}
