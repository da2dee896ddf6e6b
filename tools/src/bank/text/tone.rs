//! Reads the definition of one tone.

use crate::bank::model::{Bank, Generator, Tone};
use crate::base::Job;
use crate::base::problem::Result;
use crate::text::{Folder, NamedFile, Statement};
use crate::wave::recipe::{self, Recipe};
use septet::format::bank::{Adsr, RELEASE_DISABLED};
use septet::format::wave::Coding;
use std::collections::HashSet;

/// The original key of a tone that gives none, unless its set suggests a better one.
pub const MIDDLE_C: u8 = 60;
const CENTRE_PAN: u8 = 64;

/// The first word of a tone.
#[derive(Clone, Copy)]
enum ToneType {
    /// With no coding, a ready SWAV.
    Wave(Option<Coding>),
    Square,
    Noise,
    Null,
    Set,
}

const TYPES: [(&str, ToneType); 10] = [
    ("PCM16", ToneType::Wave(Some(Coding::Pcm16))),
    ("PCM8", ToneType::Wave(Some(Coding::Pcm8))),
    ("ADPCM", ToneType::Wave(Some(Coding::Adpcm))),
    ("SWAV", ToneType::Wave(None)),
    ("PSG", ToneType::Square),
    ("NOISE", ToneType::Noise),
    ("NULL", ToneType::Null),
    ("DRUM_SET", ToneType::Set),
    ("KEY_SPLIT", ToneType::Set),
    ("INSTRUMENT", ToneType::Set),
];
const DUTIES: [(&str, u8); 7] = [
    ("DUTY_1_8", 0),
    ("DUTY_2_8", 1),
    ("DUTY_3_8", 2),
    ("DUTY_4_8", 3),
    ("DUTY_5_8", 4),
    ("DUTY_6_8", 5),
    ("DUTY_7_8", 6),
];

/// Whether a tone's line may end before its envelope.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Envelope {
    Required,
    Optional,
}

/// Reads tones, with the folder and the wave group that earlier lines have set.
pub struct ToneReader<'a> {
    job: &'a Job,
    folder: Folder,
    group: u8,
    /// Every wave named so far.
    recipes: Vec<Recipe>,
}

impl<'a> ToneReader<'a> {
    pub fn new(job: &'a Job) -> Self {
        Self { job, folder: Folder::default(), group: 0, recipes: Vec::new() }
    }

    /// Reads what follows `@PATH`.
    pub fn read_folder(&mut self, line: &mut Statement) -> Result<()> {
        self.folder.change(self.job, line)
    }

    /// Reads what follows `@WGROUP`.
    pub fn read_group(&mut self, line: &mut Statement) -> Result<()> {
        self.group = line.number("the wave group", 0..=3)?;
        Ok(())
    }

    /// Reads a tone, from its type to the end of the line.
    pub fn read(
        &mut self,
        line: &mut Statement,
        default_key: u8,
        envelope: Envelope,
    ) -> Result<Tone> {
        let generator = match line.choice(&TYPES, "an instrument type")? {
            ToneType::Null => return Ok(Tone::NULL),
            ToneType::Set => {
                let problem = line.last_place().error("sets do not nest");
                return Err(problem.help("give this key a tone of its own"));
            }
            ToneType::Noise => Generator::Noise,
            ToneType::Square => {
                Generator::Square { duty: line.comma("a duty")?.choice(&DUTIES, "a duty")? }
            }
            ToneType::Wave(coding) => self.read_wave(line, coding)?,
        };
        let mut tone =
            Tone { generator, original_key: default_key, adsr: Adsr::GATE, pan: CENTRE_PAN };
        let is_complete = |line: &Statement| envelope == Envelope::Optional && line.is_done();
        if is_complete(line) {
            return Ok(tone);
        }
        line.comma("the original key")?;
        if !line.is_blank() {
            tone.original_key = line.number("the original key", 0..=127)?;
        }
        if is_complete(line) {
            return Ok(tone);
        }
        tone.adsr = read_adsr(line)?;
        if line.has_field() {
            tone.pan = line.number("the pan", 0..=127)?;
        }
        Ok(tone)
    }

    fn read_wave(&mut self, line: &mut Statement, coding: Option<Coding>) -> Result<Generator> {
        let NamedFile { path, place } = self.folder.file(self.job, line.comma("a file name")?)?;
        let recipe = Recipe { path, coding, treatment: Default::default(), place };
        self.recipes.push(recipe.clone());
        Ok(Generator::Wave { recipe: Box::new(recipe), group: self.group })
    }

    /// Reports the faults of waves that only faulty lines or unused sets name, which building the
    /// bank would never come to.
    pub fn check_waves_left_out_of(&self, bank: &Bank) {
        let used: HashSet<_> = bank.waves().map(|(recipe, _)| &recipe.path).collect();
        let left_out = self.recipes.iter().filter(|recipe| !used.contains(&recipe.path));
        for (_, recipe) in recipe::distinct(left_out) {
            if let Err(problem) = recipe.prepare(self.job, &mut Vec::new()) {
                self.job.report(recipe.blame(problem));
            }
        }
    }
}

fn read_adsr(line: &mut Statement) -> Result<Adsr> {
    let mut field = |what| line.comma(what)?.number(what, 0..=127);
    let attack = field("the attack")?;
    let decay = field("the decay")?;
    let sustain = field("the sustain")?;
    let release = read_release(line.comma("the release")?)?;
    Ok(Adsr { attack, decay, sustain, release })
}

/// 0 to 127, or `DISABLE`, which may also be written as its number.
fn read_release(line: &mut Statement) -> Result<u8> {
    if line.eat("DISABLE") {
        return Ok(RELEASE_DISABLED);
    }
    // Tried on a copy, so that any other value is reported with the usual range.
    let mut ahead = line.clone();
    if ahead.number("", 0..=256u16).is_ok_and(|value| value == u16::from(RELEASE_DISABLED)) {
        *line = ahead;
        return Ok(RELEASE_DISABLED);
    }
    line.number("the release", 0..=127)
}
