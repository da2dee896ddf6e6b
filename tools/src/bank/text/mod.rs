//! Bank text, as `docs/bank-language.md` describes it.
//!
//! `sections` reads a file a line at a time and hands each line on: to `tone` for a tone, and to
//! `sets` for a member of a drum set, a key split or an `instrument`. Sets may be used before they
//! are defined, so programs that name one are resolved at the end.
//!
//! A faulty line is reported and left out, and reading goes on, so that one run shows every error.
//!
//! An instrument's settings go both ways, since importers write them. `read_settings` and
//! `write_settings` share one `vocabulary`, so that whatever is written can be read.

mod instrument;
mod read_settings;
mod sections;
mod sets;
mod tone;
mod vocabulary;
mod write_settings;

pub use sections::parse;
