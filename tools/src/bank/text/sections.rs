//! Reads the sections of bank text.

use super::sets::{SetKind, Sets};
use super::tone::{Envelope, MIDDLE_C, ToneReader};
use crate::bank::model::{Bank, MidiBank, Program};
use crate::base::problem::{Place, Result};
use crate::base::{Failed, Job};
use crate::text::{self, Kind, Labels, Numbered, Statement};
use std::collections::BTreeMap;
use std::path::Path;

const LAST_PROGRAM: u16 = 32767;

/// What the lines below a heading are.
#[derive(Clone, Copy)]
enum Section {
    Programs,
    Sets(SetKind),
    MidiMap,
    /// Its name has been reported, and its lines are skipped.
    Unknown,
}

/// A line that starts with `@`.
#[derive(Clone, Copy)]
enum Directive {
    Heading(Section),
    Path,
    WaveGroup,
}

const DIRECTIVES: [(&str, Directive); 7] = [
    ("@INSTLIST", Directive::Heading(Section::Programs)),
    ("@DRUM_SET", Directive::Heading(Section::Sets(SetKind::DrumSet))),
    ("@KEY_SPLIT", Directive::Heading(Section::Sets(SetKind::KeySplit))),
    ("@INSTRUMENT", Directive::Heading(Section::Sets(SetKind::Instrument))),
    ("@MIDI_MAP", Directive::Heading(Section::MidiMap)),
    ("@PATH", Directive::Path),
    ("@WGROUP", Directive::WaveGroup),
];

/// A program that is a set, which may be defined further down.
struct SetReference {
    program: u16,
    kind: SetKind,
    label: String,
    place: Place,
}

struct Parser<'a> {
    job: &'a Job,
    bank: Bank,
    section: Option<Section>,
    tones: ToneReader<'a>,
    sets: Sets,
    /// Of programs and sets alike.
    labels: Labels,
    next_program: u32,
    defined_at: BTreeMap<u16, Place>,
    references: Vec<SetReference>,
}

/// Reads a bank text. Errors in it are reported, and leave out what they concern.
pub fn parse(job: &Job, path: &Path) -> Result<Bank, Failed> {
    let mut parser = Parser {
        job,
        bank: Bank::default(),
        section: None,
        tones: ToneReader::new(job),
        sets: Sets::default(),
        labels: Labels::default(),
        next_program: 0,
        defined_at: BTreeMap::new(),
        references: Vec::new(),
    };
    text::statements(job, path, &mut |line| parser.statement(line))?;
    Ok(parser.finish())
}

impl Parser<'_> {
    fn statement(&mut self, line: &mut Statement) -> Result<()> {
        if line.kind(0) == Some(Kind::Section) {
            return self.directive(line);
        }
        match self.section {
            None => {
                let problem = line.place().error("this line is in no section");
                Err(problem.help("put `@INSTLIST` above it"))
            }
            Some(Section::Unknown) => line.skip(),
            Some(Section::Programs) => self.program(line),
            Some(Section::MidiMap) => self.midi_mapping(line),
            Some(Section::Sets(kind)) => self.set_line(kind, line),
        }
    }

    fn directive(&mut self, line: &mut Statement) -> Result<()> {
        match line.choice(&DIRECTIVES, "a section") {
            Ok(Directive::Path) => self.tones.read_folder(line),
            Ok(Directive::WaveGroup) => self.tones.read_group(line),
            Ok(Directive::Heading(section)) => {
                self.section = Some(section);
                self.sets.close();
                Ok(())
            }
            Err(problem) => {
                self.section = Some(Section::Unknown);
                Err(problem)
            }
        }
    }

    fn program(&mut self, line: &mut Statement) -> Result<()> {
        let Numbered { label, number, place } =
            line.numbered(&mut self.next_program, LAST_PROGRAM, "the program number")?;
        if let Some(label) = label {
            if let Err(problem) = self.labels.define(&label, &place) {
                self.job.report(problem);
            }
            self.bank.labels.push((label, number));
        }
        if let Some(first) = self.defined_at.insert(number, place.clone()) {
            let problem = place.error(format!("program {number} is already defined at {first}"));
            self.job.report(problem.help("give one of them another number"));
        }
        if let Some(kind) = SetKind::read(line) {
            let label = line.comma("the set's label")?.name("the set's label")?;
            let place = line.last_place();
            self.references.push(SetReference { program: number, kind, label, place });
        } else {
            let tone = self.tones.read(line, MIDDLE_C, Envelope::Required)?;
            self.bank.programs.insert(number, Program::Single(tone));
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
        let labels = self.bank.labels.iter();
        let symbols = labels.map(|(label, number)| (label.clone(), i64::from(*number))).collect();
        let program = line.number_with("the program number", 0..=LAST_PROGRAM, &symbols)?;
        if line.has_field() {
            let layer =
                line.number_with("the second layer's program", 0..=LAST_PROGRAM, &symbols)?;
            self.bank.second_layers.insert(program, layer);
        }
        if self.bank.midi_map.insert((bank, change), program).is_some() {
            let problem = place.error("this MIDI program is already mapped");
            return Err(problem.help("remove one of the lines"));
        }
        Ok(())
    }

    /// `LABEL =` opens a set, and its first member may follow on the same line.
    fn set_line(&mut self, kind: SetKind, line: &mut Statement) -> Result<()> {
        if line.kind(0) == Some(Kind::Name) && line.sees(1, "=") {
            let place = line.place();
            let label = line.name("a label")?;
            line.sign("=")?;
            self.sets.open(kind, &label, &place);
            self.labels.define(&label, &place)?;
            if line.is_done() {
                return Ok(());
            }
        }
        self.sets.read_member(line, &mut self.tones)
    }

    fn finish(mut self) -> Bank {
        for SetReference { program, kind, label, place } in &self.references {
            match self.sets.resolve(*kind, label, place) {
                Ok(Some(set)) => _ = self.bank.programs.insert(*program, set),
                Ok(None) => {}
                Err(problem) => self.job.report(problem),
            }
        }
        self.tones.check_waves_left_out_of(&self.bank);
        self.bank
    }
}
