//! Bank text, and the SBNK files made from it.

pub mod adsr;
mod encode;
mod extension;
mod fallback;
mod instrument;
mod parse;
pub mod pool;
pub mod shape;
mod shape_text;
mod tone;

use crate::base::problem::Problem;
use crate::base::{Failed, Files, Job};
use crate::sequence::usage::Usage;
use crate::wave::recipe::{self, Recipe};
use pool::Pool;
use septet::format::bank::{Adsr, WAVE_GROUPS};
use shape::Shape;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;
use std::path::Path;

pub use parse::parse;

#[derive(Clone, Debug)]
pub enum Voice {
    Null,
    /// High for this many eighths, less one.
    Square(u8),
    Noise,
    /// With its wave group.
    Wave(Box<Recipe>, u8),
}

#[derive(Clone, Debug)]
pub struct Tone {
    pub voice: Voice,
    pub original_key: u8,
    pub adsr: Adsr,
    pub pan: u8,
}

impl Tone {
    pub const NULL: Self = Self { voice: Voice::Null, original_key: 0, adsr: Adsr::GATE, pan: 0 };

    fn is_null(&self) -> bool {
        matches!(self.voice, Voice::Null)
    }
}

#[derive(Clone, Debug)]
pub struct Zone {
    pub keys: RangeInclusive<u8>,
    pub velocities: RangeInclusive<u8>,
    /// Its place among the zones as written.
    pub split: u8,
    pub tone: Tone,
    pub shape: Shape,
}

impl Zone {
    fn holds(&self, key: u8, velocity: u8) -> bool {
        self.keys.contains(&key) && self.velocities.contains(&velocity)
    }
}

#[derive(Clone, Debug)]
pub enum Program {
    Single(Tone),
    /// The lowest key, and a tone for each key from there up.
    DrumSet(u8, Vec<Tone>),
    /// Each range's top key and tone.
    KeySplit(Vec<(u8, Tone)>),
    Extended {
        zones: Vec<Zone>,
        random: bool,
    },
}

impl Program {
    fn tones(&self) -> Vec<&Tone> {
        match self {
            Self::Single(tone) => vec![tone],
            Self::DrumSet(_, tones) => tones.iter().collect(),
            Self::KeySplit(splits) => splits.iter().map(|(_, tone)| tone).collect(),
            Self::Extended { zones, .. } => zones.iter().map(|zone| &zone.tone).collect(),
        }
    }

    /// Which of [`Self::tones`] a note plays.
    fn place(&self, key: u8, velocity: u8) -> Option<usize> {
        match self {
            Self::Single(_) => Some(0),
            Self::DrumSet(lowest, tones) => {
                key.checked_sub(*lowest).map(usize::from).filter(|&it| it < tones.len())
            }
            Self::KeySplit(splits) => splits.iter().position(|&(top, _)| top >= key),
            Self::Extended { zones, .. } => zones.iter().position(|zone| zone.holds(key, velocity)),
        }
    }

    pub fn plays(&self, key: u8, velocity: u8) -> bool {
        matches!(self, Self::Extended { random: true, .. }) || self.place(key, velocity).is_some()
    }

    fn keep_only(&mut self, used: &BTreeSet<usize>) {
        let mut places = 0..;
        let mut is_used = || places.next().is_some_and(|place| used.contains(&place));
        match self {
            Self::DrumSet(_, tones) => {
                tones.iter_mut().filter(|_| !is_used()).for_each(|tone| *tone = Tone::NULL)
            }
            Self::KeySplit(splits) => {
                splits.iter_mut().filter(|_| !is_used()).for_each(|split| split.1 = Tone::NULL)
            }
            Self::Extended { zones, random: false } => zones.retain(|_| is_used()),
            _ => {}
        }
    }
}

/// A MIDI bank select value, or the drum channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum MidiBank {
    Melodic(u8),
    Drums,
}

#[derive(Clone, Debug, Default)]
pub struct Bank {
    pub programs: BTreeMap<u16, Program>,
    pub labels: Vec<(String, u16)>,
    /// With any entry, the bank is a General MIDI one.
    pub midi_map: BTreeMap<(MidiBank, u8), u16>,
}

impl Bank {
    /// Every wave that it names, with its group.
    pub fn waves(&self) -> impl Iterator<Item = (&Recipe, usize)> {
        self.programs.values().flat_map(Program::tones).filter_map(|tone| match &tone.voice {
            Voice::Wave(recipe, group) => Some((&**recipe, usize::from(*group))),
            _ => None,
        })
    }

    /// The text of the `.spdl` file.
    pub fn program_list(&self) -> String {
        self.labels.iter().map(|(label, number)| format!("#define {label} {number}\n")).collect()
    }

    pub fn keep_only(&mut self, usage: &Usage) {
        self.programs.retain(|number, program| {
            let Some(notes) = usage.get(number) else { return false };
            program.keep_only(
                &notes.iter().filter_map(|&(key, velocity)| program.place(key, velocity)).collect(),
            );
            true
        });
        self.labels.retain(|(_, number)| usage.contains_key(number));
    }
}

/// Compiles `X.bnk` into `X.sbnk`, `X.spdl`, `X.swar`, and `X.1.swar` to `X.3.swar` for the other
/// wave groups in use. The names have no folder.
pub fn build_bank(job: &Job, path: &Path) -> Result<Files, Failed> {
    let bank = parse(job, path)?;
    let waves = recipe::make_all(
        job,
        &recipe::distinct(bank.waves().map(|(recipe, _)| recipe)),
        &Default::default(),
    );
    job.check()?;
    let mut pools: [Pool; WAVE_GROUPS] = Default::default();
    let sbnk = bank.encode(&waves, &mut |group, key| pools[group].add(&waves[key]));
    let sbnk = job.attempt(sbnk.map_err(|problem: Problem| problem.in_file(path)))?;
    let name =
        |extension: &str| Path::new(path.file_name().unwrap_or_default()).with_extension(extension);
    let mut files = vec![(name("sbnk"), sbnk), (name("spdl"), bank.program_list().into_bytes())];
    for (group, pool) in
        pools.iter().enumerate().filter(|(group, pool)| *group == 0 || !pool.is_empty())
    {
        files.push((
            name(&if group == 0 { "swar".into() } else { format!("{group}.swar") }),
            pool.to_swar(),
        ));
    }
    Ok(files)
}
