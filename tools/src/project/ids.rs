//! The names of an archive's contents, for C and Rust.

use crate::text::identifier;
use septet::format::archive::Kind;
use std::collections::HashSet;
use std::path::Path;

const NOTICE: &str = "Written by septet. Change the sources, not this file.";
/// Words that Rust, C or C++ would not take as a name, or whose meaning a `#define` would change.
const RESERVED: &str = "_ Self abstract as async auto await become bool box break case char class \
    const continue crate default defined delete do double dyn else enum extern false final float \
    fn for gen goto if impl in inline int let long loop macro match mod move mut new override \
    priv private pub public ref register return self septet short signed sizeof static struct \
    super switch template this trait true try type typedef typeof union unsafe unsigned unsized \
    use virtual void volatile where while yield NULL DATA";

/// What an id's number counts, which decides its type in Rust.
#[derive(Clone, Copy)]
pub enum Meaning {
    Item(Kind),
    Effect {
        sequence_archive: u16,
    },
    /// The sequence archive whose only entry is an effect.
    LoneEffect,
    Wave {
        wave_archive: u16,
    },
    Program,
    Cue,
}

#[derive(Clone)]
pub struct Id {
    pub name: String,
    pub meaning: Meaning,
    pub number: u16,
}

impl Id {
    /// The id of a cue that came from a marker with this `text`.
    pub fn cue(sequence: &str, text: &str, number: u8) -> Self {
        let name = format!("{sequence}_CUE_{}", identifier(text));
        Self { name, meaning: Meaning::Cue, number: number.into() }
    }

    /// What follows the name in a `const` item.
    fn rust_type_and_value(&self) -> String {
        let number = self.number;
        let typed =
            |name: &str, fields: String| format!("septet::{name} = septet::{name}({fields})");
        match self.meaning {
            Meaning::Item(kind) => typed(&format!("{kind:?}Id"), number.to_string()),
            Meaning::Effect { sequence_archive } => typed(
                "EffectId",
                format!("septet::SequenceArchiveId({sequence_archive}), {number}"),
            ),
            Meaning::LoneEffect => {
                typed("EffectId", format!("septet::SequenceArchiveId({number}), 0"))
            }
            Meaning::Wave { wave_archive } => {
                typed("WaveId", format!("septet::WaveArchiveId({wave_archive}), {number}"))
            }
            Meaning::Program => typed("Program", number.to_string()),
            Meaning::Cue => format!("u8 = {number}"),
        }
    }
}

/// Ids whose names are distinct, and valid in both languages.
pub struct Ids {
    ids: Vec<Id>,
    taken: HashSet<String>,
}

impl Ids {
    pub fn new() -> Self {
        Self { ids: Vec::new(), taken: RESERVED.split_whitespace().map(String::from).collect() }
    }

    /// A name that is taken gets that of its `owner` before it, then `_` after it until it is free.
    pub fn add(&mut self, mut id: Id, owner: Option<&str>) {
        if let Some(owner) = owner
            && self.taken.contains(&id.name)
        {
            id.name = format!("{owner}_{}", id.name);
        }
        while self.taken.contains(&id.name) {
            id.name.push('_');
        }
        self.taken.insert(id.name.clone());
        self.ids.push(id);
    }

    /// A `.sadl`: bare `#define`s.
    pub fn to_defines(&self) -> String {
        self.ids.iter().map(|id| format!("#define {} {}\n", id.name, id.number)).collect()
    }

    /// The header that goes with the archive at `path`.
    pub fn to_c_header(&self, path: &Path) -> String {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let guard = format!("SEPTET_IDS_{}_H", identifier(&stem));
        format!(
            "/* {NOTICE} */\n#ifndef {guard}\n#define {guard}\n\n{}\n#endif\n",
            self.to_defines()
        )
    }

    pub fn to_rust(&self) -> String {
        let mut text = format!("// {NOTICE}\n");
        for id in &self.ids {
            text += "#[allow(dead_code, non_upper_case_globals)]\n";
            text += &format!("pub const {}: {};\n", id.name, id.rust_type_and_value());
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_that_is_taken_gets_its_owner_and_then_underscores() {
        let mut ids = Ids::new();
        let names =
            [("LEAD", Some("TOWN")), ("LEAD", Some("CAVE")), ("LEAD", None), ("loop", None)];
        for (number, (name, owner)) in (0..).zip(names) {
            ids.add(Id { name: name.into(), meaning: Meaning::Program, number }, owner);
        }
        let wanted = "#define LEAD 0\n#define CAVE_LEAD 1\n#define LEAD_ 2\n#define loop_ 3\n";
        assert_eq!(ids.to_defines(), wanted);
    }

    #[test]
    fn a_cue_is_named_after_its_sequence_and_its_marker() {
        let cue = Id::cue("SEQ_TOWN", "boss appears!", 3);
        assert_eq!(cue.name, "SEQ_TOWN_CUE_BOSS_APPEARS");
        assert_eq!(cue.rust_type_and_value(), "u8 = 3");
    }
}
