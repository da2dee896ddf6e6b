//! Turns foreign files into sources that a person can edit.
//!
//! A file comes in, perhaps with a bank for its songs. Out come bank text, WAVs, songs and a
//! `sound.sarc` that names them, and on the job a summary of what could not be kept exactly.
//!
//! `format` tells files apart by their contents, and `dispatch` hands each to its importer. An
//! importer is a folder with one entry point. It reads an `input::Input`, and writes only to a
//! `sources::Sources`, with `bank_text` to help. It may use the compilers' types to print their
//! languages, but it builds nothing: there is one compiler, and it runs afterwards.
//!
//! What must stay true:
//! - No name inside a file can lead a path out of the folder, or a comment out of its line.
//! - Whatever is changed, clamped or left out is in the summary or in a warning.
//! - The same file gives the same sources.

mod bank_text;
mod dispatch;
mod fonts;
mod format;
mod input;
mod item;
mod mac;
mod nitro;
mod soundfont;
mod sources;
mod summary;
mod tracker;

pub use dispatch::{import, import_within};
pub use fonts::{has_own_bank, import_font, import_font_program};
pub use format::{Format, format_of};
pub use input::Scope;
pub use item::{ItemPath, NAME_ANOTHER_BANK};
pub use sources::ARCHIVE;
pub use tracker::{ModuleSample, module_samples};
