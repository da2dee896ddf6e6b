//! Reads the definition of one tone.

use super::{Tone, Voice};
use crate::base::Job;
use crate::base::problem::Result;
use crate::text::{Folder, Statement};
use crate::wave::recipe::Recipe;
use crate::wave::record::CODINGS;
use septet::format::bank::{Adsr, RELEASE_DISABLED};

const TYPES: [&str; 10] = [
    "PCM16",
    "PCM8",
    "ADPCM",
    "SWAV",
    "PSG",
    "NOISE",
    "NULL",
    "DRUM_SET",
    "KEY_SPLIT",
    "INSTRUMENT",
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

/// What earlier lines have set for the tones that follow.
pub struct ToneReader<'a> {
    pub job: &'a Job,
    pub folder: Folder,
    pub group: u8,
    /// Every wave named so far, so that those on faulty lines are checked too.
    pub recipes: Vec<Recipe>,
}

impl ToneReader<'_> {
    /// With `short`, the line may end before the envelope.
    pub fn read(&mut self, line: &mut Statement, default_key: u8, short: bool) -> Result<Tone> {
        let voice = match line.keyword(&TYPES, "an instrument type")? {
            "NULL" => return Ok(Tone::NULL),
            "DRUM_SET" | "KEY_SPLIT" | "INSTRUMENT" => {
                return Err(line
                    .last_place()
                    .error("sets do not nest")
                    .help("give this key a tone of its own"));
            }
            "NOISE" => Voice::Noise,
            "PSG" => Voice::Square(line.comma("a duty")?.choice(&DUTIES, "a duty")?),
            word => {
                let coding =
                    CODINGS.iter().find(|(name, _)| *name == word).map(|&(_, coding)| coding);
                let (path, place) = self.folder.file(self.job, line.comma("a file name")?)?;
                let recipe = Recipe { path, coding, treatment: Default::default(), place };
                self.recipes.push(recipe.clone());
                Voice::Wave(Box::new(recipe), self.group)
            }
        };
        let mut tone = Tone { voice, original_key: default_key, adsr: Adsr::GATE, pan: 64 };
        let has_key = !(short && line.is_done() || line.comma("the original key")?.is_blank());
        if has_key {
            tone.original_key = line.number("the original key", 0..=127)?;
        }
        if short && line.is_done() {
            return Ok(tone);
        }
        let mut value = |what| line.comma(what)?.number(what, 0..=127);
        (tone.adsr.attack, tone.adsr.decay, tone.adsr.sustain) =
            (value("the attack")?, value("the decay")?, value("the sustain")?);
        let mut ahead = line.comma("the release")?.clone();
        let is_disabled = ahead.eat("DISABLE")
            || ahead.number("", 0..=256u16).is_ok_and(|it| it == u16::from(RELEASE_DISABLED));
        if is_disabled {
            (*line, tone.adsr.release) = (ahead, RELEASE_DISABLED);
        } else {
            tone.adsr.release = line.number("the release", 0..=127)?;
        }
        if line.has_field() {
            tone.pan = line.number("the pan", 0..=127)?;
        }
        Ok(tone)
    }
}
