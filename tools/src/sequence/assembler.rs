//! Turns lines of labels and commands into bytes.

use super::link::{check_size, patch_address};
use super::mnemonics::{self, LabelUse, Parsed};
use crate::base::Job;
use crate::base::problem::{Place, Result};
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

/// An `alloctrack`.
struct Allocation {
    address: usize,
    place: Place,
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
    allocations: Vec<Allocation>,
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
            self.allocations.push(Allocation { address: self.bytes.len(), place });
        }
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
        if let Some(&address) = self.addresses.get(&label.name) {
            return Ok(address);
        }
        let written = label.name.rsplit('.').next().unwrap_or(&label.name);
        let help = if written == label.name {
            format!("define it with `{written}:`")
        } else {
            "a label that starts with `_` is seen only between the two ordinary labels around it"
                .into()
        };
        let known = self.addresses.keys().map(String::as_str);
        let problem = label.place.error(format!("the label `{written}` is not defined"));
        Err(problem.suggest(&label.name, known, &help))
    }

    /// The commands, with what is wrong in them reported. Sequences start at `entries`.
    pub fn finish(mut self, job: &Job, path: &Path, entries: &[usize]) -> Vec<u8> {
        for reference in &self.references {
            match self.address(&reference.label) {
                Ok(address) => patch_address(&mut self.bytes, reference.command_end, address),
                Err(problem) => job.report(problem),
            }
        }
        for Allocation { address, place } in &self.allocations {
            if !entries.contains(address) {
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
        self.bytes
    }
}

fn is_local(label: &str) -> bool {
    label.starts_with('_')
}
