//! Drum sets, key splits and extended instruments: what is written under a label.

use super::instrument::Instrument;
use super::tone::{Envelope, ToneReader};
use crate::bank::model::{Program, Split, Tone};
use crate::base::problem::{Place, Result};
use crate::text::{Statement, key_name};
use septet::format::bank::MAX_SPLITS;
use std::collections::BTreeMap;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SetKind {
    DrumSet,
    KeySplit,
    Instrument,
}

impl SetKind {
    /// Takes the next word if it names a kind of set.
    pub fn read(line: &mut Statement) -> Option<Self> {
        let kinds = [Self::DrumSet, Self::KeySplit, Self::Instrument];
        let kind = kinds.into_iter().find(|kind| line.sees(0, kind.keyword()))?;
        line.eat(kind.keyword());
        Some(kind)
    }

    fn keyword(self) -> &'static str {
        match self {
            Self::DrumSet => "DRUM_SET",
            Self::KeySplit => "KEY_SPLIT",
            Self::Instrument => "INSTRUMENT",
        }
    }
}

enum Members {
    /// By key.
    Drums(BTreeMap<u8, Tone>),
    Splits(Vec<Split>),
    Instrument(Box<Instrument>),
}

struct Set {
    kind: SetKind,
    place: Place,
    members: Members,
    /// Whether any line was meant for it, good or bad.
    has_lines: bool,
}

/// The sets of one bank, by label.
#[derive(Default)]
pub struct Sets {
    sets: BTreeMap<String, Set>,
    /// The label of the one that lines now go to.
    open: Option<String>,
}

impl Sets {
    pub fn open(&mut self, kind: SetKind, label: &str, place: &Place) {
        let members = match kind {
            SetKind::DrumSet => Members::Drums(BTreeMap::new()),
            SetKind::KeySplit => Members::Splits(Vec::new()),
            SetKind::Instrument => Members::Instrument(Box::default()),
        };
        let set = Set { kind, place: place.clone(), members, has_lines: false };
        self.sets.insert(label.into(), set);
        self.open = Some(label.into());
    }

    pub fn close(&mut self) {
        self.open = None;
    }

    /// Reads a line of the open set.
    pub fn read_member(&mut self, line: &mut Statement, tones: &mut ToneReader) -> Result<()> {
        let Some(set) = self.open.as_ref().and_then(|label| self.sets.get_mut(label)) else {
            let problem = line.place().error("this line belongs to no set");
            return Err(problem.help("put a label above it, like `_NAME =`"));
        };
        set.has_lines = true;
        match &mut set.members {
            Members::Drums(drums) => read_drum(drums, line, tones),
            Members::Splits(splits) => read_split(splits, line, tones),
            Members::Instrument(instrument) => instrument.read_line(line, tones),
        }
    }

    /// The program for the set that is named at `place`; `None` if all its lines were faulty.
    pub fn resolve(&self, kind: SetKind, label: &str, place: &Place) -> Result<Option<Program>> {
        match &self.find(kind, label, place)?.members {
            Members::Drums(drums) => Ok(drum_set(drums)),
            Members::Splits(splits) if splits.is_empty() => Ok(None),
            Members::Splits(splits) => Ok(Some(Program::KeySplit(splits.clone()))),
            Members::Instrument(instrument) => {
                instrument.to_program(&|label, place| self.find_instrument(label, place)).map(Some)
            }
        }
    }

    fn find(&self, kind: SetKind, label: &str, place: &Place) -> Result<&Set> {
        let keyword = kind.keyword();
        let Some(set) = self.sets.get(label) else {
            let problem = place.error(format!("`{label}` is not defined"));
            let help = format!("define it with `{label} =` under `@{keyword}`");
            return Err(problem.suggest(label, self.sets.keys().map(String::as_str), &help));
        };
        if set.kind != kind {
            let problem = place.error(format!("`{label}` is not under `@{keyword}`"));
            return Err(problem.help(format!("write `{}, {label}`", set.kind.keyword())));
        }
        if !set.has_lines {
            return Err(set.place.error(format!("`{label}` is empty")).help("add a line below it"));
        }
        Ok(set)
    }

    fn find_instrument(&self, label: &str, place: &Place) -> Result<&Instrument> {
        match &self.find(SetKind::Instrument, label, place)?.members {
            Members::Instrument(instrument) => Ok(instrument),
            _ => Err(place.error("this is not an instrument")),
        }
    }
}

fn read_drum(
    drums: &mut BTreeMap<u8, Tone>,
    line: &mut Statement,
    tones: &mut ToneReader,
) -> Result<()> {
    let place = line.place();
    let key = line.number("a key", 0..=127)?;
    line.sign(":")?;
    let tone = tones.read(line, key, Envelope::Required)?;
    if drums.insert(key, tone).is_some() {
        let problem = place.error(format!("key {} is already in this drum set", key_name(key)));
        return Err(problem.help("remove one of the lines, or change its key"));
    }
    Ok(())
}

fn read_split(splits: &mut Vec<Split>, line: &mut Statement, tones: &mut ToneReader) -> Result<()> {
    let place = line.place();
    let top_key = line.number("the top key", 0..=127)?;
    line.sign(":")?;
    let lowest_key = splits.last().map_or(0, |below| below.top_key + 1);
    let tone = tones.read(line, lowest_key.min(127), Envelope::Required)?;
    if top_key < lowest_key {
        let message = format!("top key {} is not above the one before", key_name(top_key));
        return Err(place.error(message).help("list the splits from low to high"));
    }
    if splits.len() == MAX_SPLITS {
        let help = "merge some, or use an `@INSTRUMENT`, which has any number of zones";
        return Err(place.error("a key split has at most eight lines").help(help));
    }
    splits.push(Split { top_key, tone });
    Ok(())
}

/// A key between two lines plays the lower line's tone.
fn drum_set(drums: &BTreeMap<u8, Tone>) -> Option<Program> {
    let lowest_key = *drums.keys().next()?;
    let highest_key = *drums.keys().next_back()?;
    let at_or_below = |key| drums.range(..=key).next_back().map(|(_, tone)| tone.clone());
    let tones = (lowest_key..=highest_key).filter_map(at_or_below).collect();
    Some(Program::DrumSet { lowest_key, tones })
}
