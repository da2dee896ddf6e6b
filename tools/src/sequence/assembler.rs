//! Turns lines of labels and commands into bytes.

use super::checks::{Start, silent_parts};
use super::link::{check_size, patch_address};
use super::mnemonics::{self, LabelUse, Parsed};
use crate::base::Job;
use crate::base::problem::{Place, Problem, Result};
use crate::text::{Kind, Labels, Statement, Symbols};
use septet::format::sequence::op;
use std::collections::BTreeMap;
use std::path::Path;

/// A command whose address is still to be filled in.
struct Reference {
    command_end: usize,
    /// By its full name.
    label: LabelUse,
}

/// The commands of one file, so far.
#[derive(Default)]
pub struct Assembler {
    bytes: Vec<u8>,
    labels: Labels,
    /// By each label's full name.
    addresses: BTreeMap<String, usize>,
    /// The last ordinary label, within which those that start with `_` are seen.
    scope: String,
    references: Vec<Reference>,
    /// Of each command, by its address.
    places: BTreeMap<usize, Place>,
    /// The addresses of the `alloctrack`s.
    allocations: Vec<usize>,
    /// Whether a track could run on into whatever comes next.
    falls_through: bool,
}

impl Assembler {
    /// Takes a line: any labels, then a command or nothing.
    pub fn statement(&mut self, line: &mut Statement, symbols: &Symbols) -> Result<()> {
        while line.kind(0) == Some(Kind::Name) && line.sees(1, ":") {
            self.define_label(line)?;
        }
        if line.is_done() {
            return Ok(());
        }
        let place = line.place();
        let Parsed { instruction, label } = mnemonics::read(line, symbols)?;
        if instruction.code == op::ALLOC_TRACK {
            self.allocations.push(self.bytes.len());
        }
        self.places.insert(self.bytes.len(), place);
        instruction.encode(&mut self.bytes);
        self.falls_through = !instruction.is_dead_end() && !instruction.always_returns();
        if let Some(mut label) = label {
            label.name = self.full_name(&label.name);
            self.references.push(Reference { command_end: self.bytes.len(), label });
        }
        Ok(())
    }

    fn define_label(&mut self, line: &mut Statement) -> Result<()> {
        let place = line.place();
        let label = line.name("a label")?;
        line.sign(":")?;
        let name = self.full_name(&label);
        if !is_local(&label) {
            self.scope = label;
        }
        self.labels.define(&name, &place)?;
        self.addresses.insert(name, self.bytes.len());
        self.falls_through = true;
        Ok(())
    }

    fn full_name(&self, label: &str) -> String {
        if is_local(label) { format!("{}.{label}", self.scope) } else { label.into() }
    }

    /// Where a label is, given its full name.
    pub fn address(&self, label: &LabelUse) -> Result<usize> {
        self.addresses.get(&label.name).copied().ok_or_else(|| self.undefined(label))
    }

    fn undefined(&self, label: &LabelUse) -> Problem {
        let wanted = FullName::split(&label.name);
        let written = wanted.written;
        let defined = || self.addresses.keys().map(|name| FullName::split(name));
        if let Some(owner) =
            defined().filter(|name| name.written == written).find_map(|name| name.scope)
        {
            let message = match owner {
                "" => format!("the label `{written}` is local to the lines before the first label"),
                _ => format!("the label `{written}` is local to `{owner}`"),
            };
            return label
                .place
                .error(message)
                .help("to reach it from here, take the `_` off its name");
        }
        // Only what could be typed here is suggested.
        let visible = defined().filter(|name| name.scope.is_none() || name.scope == wanted.scope);
        let problem = label.place.error(format!("the label `{written}` is not defined"));
        let help = format!("define it with `{written}:`");
        problem.suggest(written, visible.map(|name| name.written), &help)
    }

    /// The commands, with what is wrong in them reported.
    pub fn finish(mut self, job: &Job, path: &Path, starts: &[Start]) -> Vec<u8> {
        for reference in &self.references {
            match self.address(&reference.label) {
                Ok(address) => patch_address(&mut self.bytes, reference.command_end, address),
                Err(problem) => job.report(problem),
            }
        }
        for &address in &self.allocations {
            if !starts.iter().any(|start| start.address == address) {
                let place = &self.places[&address];
                let problem = place.error("`alloctrack` only works as a sequence's first command");
                job.report(problem.help("move it to the start"));
            }
        }
        if let Err(problem) = check_size(&self.bytes) {
            job.report(problem.in_file(path));
        }
        if self.falls_through || self.bytes.is_empty() {
            // Without it the track would run into the file's padding.
            self.bytes.push(op::FIN);
        }
        // After an error, the commands are not those that were meant.
        if job.check().is_ok() {
            for (address, warning) in silent_parts(&self.bytes, starts) {
                if let Some(place) = self.places.get(&address) {
                    job.warn(warning.at(place));
                }
            }
        }
        self.bytes
    }
}

/// The parts of a label's full name.
struct FullName<'a> {
    /// The ordinary label that a local one is under.
    scope: Option<&'a str>,
    written: &'a str,
}

impl<'a> FullName<'a> {
    fn split(name: &'a str) -> Self {
        match name.rsplit_once('.') {
            Some((scope, written)) => Self { scope: Some(scope), written },
            None => Self { scope: None, written: name },
        }
    }
}

fn is_local(label: &str) -> bool {
    label.starts_with('_')
}
