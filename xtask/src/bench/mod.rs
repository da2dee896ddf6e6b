//! `./x bench`. `docs/performance.md` gives the method.
//!
//! It is a list of sections, each a function that adds its [`Figures`]. To add a figure, write a
//! file with such a function and name it in [`SECTIONS`].

mod cycles;
mod figures;
mod host;
pub mod memory;
pub mod mixer;
mod modules;
pub mod stack;
pub mod stopwatch;
mod streams;
pub mod workloads;
pub mod worst;

pub use figures::Figures;

use anyhow::{Result, ensure};

struct Section {
    name: &'static str,
    measure: fn(&mut Figures) -> Result<()>,
}

const SECTIONS: &[Section] = &[
    Section { name: "cycles", measure: cycles::workloads },
    Section { name: "latency", measure: cycles::latency },
    Section { name: "extended", measure: cycles::extended },
    Section { name: "module", measure: modules::cycles },
    Section { name: "melonds", measure: cycles::in_melonds },
    Section { name: "mixer", measure: mixer::measure },
    Section { name: "worst", measure: worst::search },
    Section { name: "streams", measure: streams::measure },
    Section { name: "memory", measure: memory::measure },
    Section { name: "host", measure: host::measure },
    Section { name: "modules", measure: modules::corpus },
];

/// Runs the sections of these names, or all if none is given.
pub fn measure(names: &[impl AsRef<str>]) -> Result<Figures> {
    let names: Vec<&str> = names.iter().map(AsRef::as_ref).collect();
    let known: Vec<&str> = SECTIONS.iter().map(|section| section.name).collect();
    for name in &names {
        ensure!(known.contains(name), "there is no section `{name}`; try {}", known.join(", "));
    }
    let mut figures = Figures::default();
    for section in SECTIONS {
        if names.is_empty() || names.contains(&section.name) {
            (section.measure)(&mut figures)?;
        }
    }
    Ok(figures)
}

pub fn run(sections: &[String], as_json: bool) -> Result<()> {
    let figures = measure(sections)?;
    println!("{}", if as_json { figures.to_json() } else { figures.to_table() });
    Ok(())
}
