//! `--program` and `--key`: one instrument of a bank, to hear or to draw.

use crate::input;
use crate::terminal::{Outcome, misuse};
use clap::Args;
use septet::format::archive::Kind;
use septet::{Key, Program};
use septet_tools::{Budget, Job, build_program, parse_key};
use std::path::Path;

/// One note of one program.
#[derive(Args)]
pub struct Audition {
    /// A program's number, or in bank text its label
    #[arg(long)]
    pub program: Option<String>,
    /// The key to play it at, such as cn4 or 60
    #[arg(long, value_parser = key, requires = "program")]
    pub key: Option<Key>,
}

/// How much of a program is needed.
#[derive(Clone, Copy)]
pub enum Keys {
    /// Every zone.
    All,
    /// Only the zone that `--key` plays.
    Auditioned,
}

/// A program, and a built archive that has it.
pub struct Instrument {
    pub archive: Vec<u8>,
    /// The bank's name or number in the archive.
    pub bank: String,
    pub program: Program,
}

impl Audition {
    /// The key that was asked for, or middle C.
    pub fn key(&self) -> Key {
        self.key.unwrap_or(Key::MIDDLE_C)
    }

    /// Finds the program in `source`, which is a bank, or an archive that has `bank`.
    pub fn instrument(
        &self,
        job: &Job,
        source: &Path,
        bank: Option<&str>,
        keys: Keys,
        budget: Option<Budget>,
    ) -> Outcome<Instrument> {
        let program = self.program.as_deref().unwrap_or("0");
        let Some(archive) = input::archive(job, source, budget)? else {
            let key = match keys {
                Keys::All => None,
                Keys::Auditioned => Some(self.key()),
            };
            let (archive, program) = build_program(job, source, program, key, budget)?;
            return Ok(Instrument { archive: archive.sdat, bank: "0".into(), program });
        };
        let Ok(number) = program.parse() else {
            return misuse("an archive has no labels for programs, so --program takes a number");
        };
        let bank = bank.map_or_else(|| input::first_item(&archive, Kind::Bank), String::from);
        Ok(Instrument { archive, bank, program: Program(number) })
    }
}

fn key(text: &str) -> Result<Key, &'static str> {
    match parse_key(text).or(text.parse().ok()) {
        Some(key @ 0..=127) => Ok(Key::new(key)),
        _ => Err("use 0 to 127, or a name such as cn4 or fs3"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_is_a_name_or_a_number_below_128() {
        assert_eq!(key("cn4"), Ok(Key::MIDDLE_C));
        assert_eq!(key("127"), Ok(Key::new(127)));
        assert!(key("128").is_err());
    }
}
