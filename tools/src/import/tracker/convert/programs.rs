//! The bank: one program for each way in which a wave is played.

use super::course::OPEN_WHEEL;
use super::note::Note;
use super::overflow::Outline;
use super::resonance::{LOWEST_CUTOFF_HZ, peak_decibels};
use super::waves::WaveFile;
use crate::base::problem::{Problem, Result};
use crate::import::sources::file_name;
use crate::import::tracker::limits;
use crate::import::tracker::module::Module;
use crate::import::tracker::play::Frame;
use std::collections::{BTreeMap, HashMap};

/// From the lowest cutoff to the top of what the console plays.
const OPEN_SEMITONES: u32 = 83;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Program {
    wave: WaveFile,
    pan: u8,
    /// With none, it is a plain tone.
    settings: Vec<String>,
}

pub struct Programs<'a> {
    module: &'a Module,
    programs: Vec<Program>,
    numbers: HashMap<Program, usize>,
}

impl<'a> Programs<'a> {
    pub fn new(module: &'a Module) -> Self {
        Self { module, programs: Vec::new(), numbers: HashMap::new() }
    }

    /// The program for a note that its track's settings will follow.
    pub fn for_track(&mut self, note: &Note) -> Result<i16> {
        let mut program = self.bare(note);
        if note.resonance.is_some() {
            let last = OPEN_WHEEL - 1;
            let points =
                format!("0 : 0st, {last} : {}st, {OPEN_WHEEL} : {OPEN_SEMITONES}st", last / 2);
            program.settings.push("WHEEL OFF".into());
            program.settings.push(format!("CURVE WHEEL, CUTOFF, {points}"));
        }
        self.number(program)
    }

    /// The program for a note that must move by itself. `frames` are its section's.
    pub fn for_overflow(&mut self, note: &Note, frames: &[Frame]) -> Result<i16> {
        let outline = Outline::of(note);
        let mut program = self.bare(note);
        program.pan = outline.pan();
        program.settings.extend(outline.settings(&frames[note.frames()]));
        self.number(program)
    }

    fn bare(&self, note: &Note) -> Program {
        let (wave, start) = note.wave.and_start(self.module);
        let mut settings = Vec::new();
        if start > 0 {
            settings.push(format!("CURVE KEY, START, 0 : {start}"));
        }
        if let Some(peak) = note.resonance.map(peak_decibels) {
            settings.push(format!("FILTER LOW_PASS, {LOWEST_CUTOFF_HZ}Hz, {peak:.1}dB"));
        }
        Program { wave, pan: 64, settings }
    }

    fn number(&mut self, program: Program) -> Result<i16> {
        if let Some(&number) = self.numbers.get(&program) {
            return Ok(number as i16);
        }
        let number = self.programs.len();
        if number == limits::PROGRAMS {
            let message = format!("needs over the limit of {} programs", limits::PROGRAMS);
            return Err(Problem::new(message).help("use fewer sample offsets, or 16 voices"));
        }
        self.numbers.insert(program.clone(), number);
        self.programs.push(program);
        Ok(number as i16)
    }

    fn path(&self, wave: WaveFile) -> String {
        let index = wave.source.sample;
        let name = file_name(index + 1, &self.module.samples[index].name);
        format!("waves/{name}{}.wav", wave.suffix(self.module))
    }

    /// The WAVs that the bank names, by path.
    pub fn wave_files(&self) -> Result<BTreeMap<String, Vec<u8>>> {
        let mut files = BTreeMap::new();
        let mut points = 0;
        for program in &self.programs {
            let path = self.path(program.wave);
            if files.contains_key(&path) {
                continue;
            }
            let audio = program.wave.audio(self.module);
            points += audio.frames();
            if points > limits::SAMPLE_POINTS {
                let limit = limits::SAMPLE_POINTS >> 20;
                let message = format!("its waves come to over the limit of {limit} Mi points");
                let help = "each offset into a loop, or past 32,767, needs a copy of its sample";
                return Err(Problem::new(message).help(help));
            }
            files.insert(path, audio.to_wav());
        }
        Ok(files)
    }

    pub fn bank_text(&self) -> String {
        let mut list = String::from("@INSTLIST\n");
        let mut instruments = String::new();
        for (number, program) in self.programs.iter().enumerate() {
            let is_16_bit = self.module.samples[program.wave.source.sample].is_16_bit;
            let coding = if is_16_bit { "PCM16" } else { "PCM8" };
            let path = self.path(program.wave);
            let tone = format!("{coding}, \"{path}\", cn4, 127, 127, 127, 127, {}", program.pan);
            if program.settings.is_empty() {
                list += &format!("{number} : {tone}\n");
                continue;
            }
            list += &format!("{number} : INSTRUMENT, _PROGRAM_{number}\n");
            instruments += &format!("\n_PROGRAM_{number} =\n");
            for setting in &program.settings {
                instruments += &format!("    {setting}\n");
            }
            instruments += &format!("    ZONE cnm1, gn9 : {tone}\n");
        }
        if self.programs.is_empty() {
            list += "0 : NULL\n";
        }
        if instruments.is_empty() { list } else { format!("{list}\n@INSTRUMENT{instruments}") }
    }
}
