//! The bank compiler: bank text in, SBNK files and the list of their waves out.
//!
//! A bank goes through three forms.
//!
//! 1. `text` reads the sections and settings as they were written.
//! 2. `model` and [`shape`] hold the result, a [`Bank`], in the author's units. An extended
//!    instrument is by then a flat list of zones, which `zones` and `baking` have worked out.
//! 3. `binary` writes the SBNK, and after it the extension data that only Septet reads.
//!
//! A bank only names its waves, as recipes. Whoever encodes it makes them and gives them their
//! numbers, so that banks can share a wave archive. [`build_bank`] does that for a bank alone.
//!
//! Importers fill in a [`shape::Shape`] and write it as text; they never meet the binary form.
//!
//! What must stay true: the same text gives the same bytes, a bank with no extended instrument has
//! no extension data, and one with them still plays as a plain bank if that data is skipped.

pub mod adsr;
mod baking;
mod binary;
mod build;
mod model;
pub mod pool;
pub mod shape;
mod text;
mod zones;

pub use build::build_bank;
pub use model::{Bank, MidiBank, MidiMap};
pub use text::parse;
