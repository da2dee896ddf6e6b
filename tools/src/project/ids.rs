//! The names of an archive's contents, for C and Rust.

use super::Project;
use crate::text::identifier;
use septet::format::archive::Kind;
use std::collections::HashSet;
use std::path::Path;

const NOTICE: &str = "Written by septet. Change the sources, not this file.";
/// The words that neither Rust, C nor C++ would take as a name, or that would change their meaning.
const RESERVED: &str = "_ Self abstract as async auto await become bool box break case char class const continue crate default \
    defined delete do double dyn else enum extern false final float fn for gen goto if impl in inline int let long loop macro match \
    mod move mut new override priv private pub public ref register return self septet short signed sizeof static struct super \
    switch template this trait true try type typedef typeof union unsafe unsigned unsized use virtual void volatile where while \
    yield NULL DATA";

#[derive(Clone, Copy)]
pub enum Type {
    Item(Kind),
    /// In this sequence archive.
    Effect(u16),
    /// In this wave archive.
    Wave(u16),
    Program,
    Cue,
}

#[derive(Clone)]
pub struct Id {
    name: String,
    kind: Type,
    number: u16,
}

impl Id {
    pub fn new(name: String, kind: Type, number: u16) -> Self {
        Self { name, kind, number }
    }
}

/// A name that is taken gets that of its owner before it, then `_` after it until it is free.
pub(super) fn collect(project: &Project) -> Vec<Id> {
    let (mut ids, mut taken) =
        (Vec::new(), RESERVED.split_whitespace().map(String::from).collect::<HashSet<_>>());
    let mut add = |id: Id, owner: Option<&String>| {
        let mut name = owner
            .filter(|_| taken.contains(&id.name))
            .map_or(id.name.clone(), |owner| format!("{owner}_{}", id.name));
        while !taken.insert(name.clone()) {
            name.push('_');
        }
        ids.push(Id { name, ..id });
    };
    let contents = &project.contents;
    for kind in Kind::ALL {
        for (&number, entry) in contents.of(kind) {
            entry
                .name
                .iter()
                .for_each(|name| add(Id::new(name.clone(), Type::Item(kind), number), None));
        }
    }
    for (&archive, entry) in contents.of(Kind::SequenceArchive) {
        for (number, name) in (0..).zip(&entry.inner_names) {
            name.iter().for_each(|name| {
                add(Id::new(name.clone(), Type::Effect(archive), number), entry.name.as_ref())
            });
        }
    }
    let mut programs = HashSet::new();
    for (bank, (text, _)) in &project.banks {
        for (label, number) in text.labels.iter().filter(|&label| programs.insert(label)) {
            add(
                Id::new(label.clone(), Type::Program, *number),
                contents.of(Kind::Bank)[bank].name.as_ref(),
            );
        }
    }
    project.more_ids.iter().for_each(|id| add(id.clone(), None));
    ids
}

pub fn defines(ids: &[Id]) -> String {
    ids.iter().map(|id| format!("#define {} {}\n", id.name, id.number)).collect()
}

pub fn c_header(ids: &[Id], path: &Path) -> String {
    let guard = format!(
        "SEPTET_IDS_{}_H",
        identifier(&path.file_stem().unwrap_or_default().to_string_lossy())
    );
    format!("/* {NOTICE} */\n#ifndef {guard}\n#define {guard}\n\n{}\n#endif\n", defines(ids))
}

pub fn rust(ids: &[Id]) -> String {
    let constant = |Id { name, kind, number }: &Id| {
        let (kind, archive) = match kind {
            Type::Item(kind) => (format!("septet::{kind:?}Id"), String::new()),
            Type::Effect(archive) => {
                ("septet::EffectId".into(), format!("septet::SequenceArchiveId({archive}), "))
            }
            Type::Wave(archive) => {
                ("septet::WaveId".into(), format!("septet::WaveArchiveId({archive}), "))
            }
            Type::Program => ("septet::Program".into(), String::new()),
            Type::Cue => {
                return format!(
                    "#[allow(dead_code, non_upper_case_globals)]\npub const {name}: u8 = {number};\n"
                );
            }
        };
        format!(
            "#[allow(dead_code, non_upper_case_globals)]\npub const {name}: {kind} = {kind}({archive}{number});\n"
        )
    };
    format!("// {NOTICE}\n{}", ids.iter().map(constant).collect::<String>())
}
