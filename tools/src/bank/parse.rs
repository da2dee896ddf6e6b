//! Reads the sections of bank text.

use super::instrument::Instrument;
use super::tone::ToneReader;
use super::{Bank, MidiBank, Program, Tone};
use crate::base::problem::{Place, Result};
use crate::base::{Failed, Job};
use crate::text::{self, Kind, Labels, Statement, key_name};
use crate::wave::recipe;
use septet::format::bank::MAX_SPLITS;
use std::collections::BTreeMap;
use std::path::Path;

const SECTIONS: [&str; 7] =
    ["@INSTLIST", "@DRUM_SET", "@KEY_SPLIT", "@INSTRUMENT", "@MIDI_MAP", "@PATH", "@WGROUP"];
const SET_TYPES: [&str; 3] = ["DRUM_SET", "KEY_SPLIT", "INSTRUMENT"];

enum Body {
    Drums(BTreeMap<u8, Tone>),
    Splits(Vec<(u8, Tone)>),
    Instrument(Box<Instrument>),
}

struct Set {
    kind: &'static str,
    place: Place,
    body: Body,
    /// Whether any line was meant for it, good or bad.
    has_lines: bool,
}

struct Parser<'a> {
    tones: ToneReader<'a>,
    bank: Bank,
    section: Option<&'static str>,
    labels: Labels,
    next_program: u32,
    defined_at: BTreeMap<u16, Place>,
    sets: BTreeMap<String, Set>,
    open_set: Option<String>,
    /// Programs that are sets: the number, the type and the label.
    references: Vec<(u16, &'static str, String, Place)>,
}

/// Errors in the text are reported, and leave out what they concern.
pub fn parse(job: &Job, path: &Path) -> Result<Bank, Failed> {
    let mut parser = Parser {
        tones: ToneReader { job, folder: Default::default(), group: 0, recipes: Vec::new() },
        bank: Bank::default(),
        section: None,
        labels: Labels::default(),
        next_program: 0,
        defined_at: BTreeMap::new(),
        sets: BTreeMap::new(),
        open_set: None,
        references: Vec::new(),
    };
    text::statements(job, path, &mut |line| parser.statement(line))?;
    for (number, kind, label, place) in std::mem::take(&mut parser.references) {
        if let Ok(Some(program)) = job.attempt(parser.resolve(kind, &label, &place)) {
            parser.bank.programs.insert(number, program);
        }
    }
    let used: std::collections::HashSet<_> =
        parser.bank.waves().map(|(recipe, _)| &recipe.path).collect();
    for (_, recipe) in
        recipe::distinct(parser.tones.recipes.iter().filter(|recipe| !used.contains(&recipe.path)))
    {
        _ = job
            .attempt(recipe.prepare(job, &mut Vec::new()).map_err(|problem| recipe.blame(problem)));
    }
    Ok(parser.bank)
}

impl Parser<'_> {
    fn statement(&mut self, line: &mut Statement) -> Result<()> {
        if line.kind(0) == Some(Kind::Section) {
            // The lines of an unknown section are skipped, since its name has been reported.
            match line.keyword(&SECTIONS, "a section").inspect_err(|_| self.section = Some(""))? {
                "@PATH" => self.tones.folder.change(self.tones.job, line)?,
                "@WGROUP" => self.tones.group = line.number("the wave group", 0..=3)?,
                section => (self.section, self.open_set) = (Some(&section[1..]), None),
            }
            return Ok(());
        }
        match self.section {
            None => Err(line
                .place()
                .error("this line is in no section")
                .help("put `@INSTLIST` above it")),
            Some("") => line.skip(),
            Some("INSTLIST") => self.program(line),
            Some("MIDI_MAP") => self.midi_mapping(line),
            Some(kind) if line.kind(0) == Some(Kind::Name) && line.sees(1, "=") => {
                self.open(kind, line)
            }
            Some(_) => self.member(line),
        }
    }

    fn program(&mut self, line: &mut Statement) -> Result<()> {
        let (label, number, place) =
            line.numbered(&mut self.next_program, 32767, "the program number")?;
        if let Some(label) = label {
            _ = self.tones.job.attempt(self.labels.define(&label, &place));
            self.bank.labels.push((label, number));
        }
        if let Some(first) = self.defined_at.insert(number, place.clone()) {
            let problem = place.error(format!("program {number} is already defined at {first}"));
            self.tones.job.report(problem.help("give one of them another number"));
        }
        if let Some(kind) = SET_TYPES.into_iter().find(|kind| line.eat(kind)) {
            let label = line.comma("the set's label")?.name("the set's label")?;
            self.references.push((number, kind, label, line.last_place()));
        } else {
            self.bank.programs.insert(number, Program::Single(self.tones.read(line, 60, false)?));
        }
        Ok(())
    }

    fn midi_mapping(&mut self, line: &mut Statement) -> Result<()> {
        let place = line.place();
        let bank = if line.eat("DRUMS") {
            MidiBank::Drums
        } else {
            MidiBank::Melodic(line.number("the MIDI bank", 0..=127)?)
        };
        let change = line.comma("the MIDI program")?.number("the MIDI program", 0..=127)?;
        line.sign(":")?;
        let labels = self
            .bank
            .labels
            .iter()
            .map(|(label, number)| (label.clone(), (*number).into()))
            .collect();
        let program = line.number_with("the program number", 0..=32767, &labels)?;
        let repeat =
            || place.error("this MIDI program is already mapped").help("remove one of the lines");
        self.bank.midi_map.insert((bank, change), program).map_or(Ok(()), |_| Err(repeat()))
    }

    fn open(&mut self, kind: &'static str, line: &mut Statement) -> Result<()> {
        let (place, label) = (line.place(), line.name("a label")?);
        line.sign("=")?;
        let body = match kind {
            "DRUM_SET" => Body::Drums(BTreeMap::new()),
            "KEY_SPLIT" => Body::Splits(Vec::new()),
            _ => Body::Instrument(Default::default()),
        };
        self.sets.insert(label.clone(), Set { kind, place: place.clone(), body, has_lines: false });
        self.labels.define(self.open_set.insert(label), &place)?;
        if line.is_done() { Ok(()) } else { self.member(line) }
    }

    fn member(&mut self, line: &mut Statement) -> Result<()> {
        let place = line.place();
        let orphan = || {
            place.error("this line belongs to no set").help("put a label above it, like `_NAME =`")
        };
        let set =
            self.open_set.as_ref().and_then(|label| self.sets.get_mut(label)).ok_or_else(orphan)?;
        set.has_lines = true;
        let mut key =
            |what| line.number(what, 0..=127u8).and_then(|key| line.sign(":").map(|()| key));
        match &mut set.body {
            Body::Instrument(instrument) => instrument.statement(line, &mut self.tones)?,
            Body::Drums(drums) => {
                let key = key("a key")?;
                if drums.insert(key, self.tones.read(line, key, false)?).is_some() {
                    let problem =
                        place.error(format!("key {} is already in this drum set", key_name(key)));
                    return Err(problem.help("remove one of the lines, or change its key"));
                }
            }
            Body::Splits(splits) => {
                let (top, lowest) =
                    (key("the top key")?, splits.last().map_or(0, |(top, _)| top + 1));
                let tone = self.tones.read(line, lowest.min(127), false)?;
                if top < lowest {
                    let problem = place
                        .error(format!("top key {} is not above the one before", key_name(top)));
                    return Err(problem.help("list the splits from low to high"));
                } else if splits.len() == MAX_SPLITS {
                    let help = "merge some, or use an `@INSTRUMENT`, which has any number of zones";
                    return Err(place.error("a key split has at most eight lines").help(help));
                }
                splits.push((top, tone));
            }
        }
        Ok(())
    }

    fn find(&self, kind: &str, label: &str, place: &Place) -> Result<&Set> {
        let set = self.sets.get(label).ok_or_else(|| {
            let help = format!("define it with `{label} =` under `@{kind}`");
            place.error(format!("`{label}` is not defined")).suggest(
                label,
                self.sets.keys().map(String::as_str),
                &help,
            )
        })?;
        if set.kind != kind {
            return Err(place
                .error(format!("`{label}` is not under `@{kind}`"))
                .help(format!("write `{}, {label}`", set.kind)));
        } else if !set.has_lines {
            return Err(set.place.error(format!("`{label}` is empty")).help("add a line below it"));
        }
        Ok(set)
    }

    fn resolve(&self, kind: &str, label: &str, place: &Place) -> Result<Option<Program>> {
        Ok(match &self.find(kind, label, place)?.body {
            Body::Splits(splits) => (!splits.is_empty()).then(|| Program::KeySplit(splits.clone())),
            Body::Drums(drums) => {
                drums.keys().next().zip(drums.keys().last()).map(|(&lowest, &highest)| {
                    let at_or_below =
                        |key| drums.range(..=key).next_back().map(|(_, tone)| tone.clone());
                    Program::DrumSet(lowest, (lowest..=highest).filter_map(at_or_below).collect())
                })
            }
            Body::Instrument(instrument) => {
                Some(instrument.lower(
                    &|label, place| match &self.find(kind, label, place)?.body {
                        Body::Instrument(inner) => Ok(inner),
                        _ => Err(place.error("this is not an instrument")),
                    },
                )?)
            }
        })
    }
}
