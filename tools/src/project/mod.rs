//! From a game's sources to its archive: an SDAT, and an id for each thing in it.
//!
//! Every way in fills a `Draft`, which is an archive whose waves are not yet encoded:
//!
//! - `sarc` reads an archive definition, and all that it names;
//! - `folder` writes the definition that a bare folder stands for, and has that read;
//! - `one_song` takes a song and a bank, and keeps only what the song plays;
//! - `tour` takes a bank, and plays each of its programs.
//!
//! `Archive::compile` then encodes the waves, within a `budget` if there is one, links them to
//! their banks and names the `ids`. `embed` does all this for a game's build script.
//!
//! This folder joins the compilers and importers, and knows no file format but the `.sarc`. It
//! reads only through the job, and only `embed` writes to the disk. The same sources give the
//! same bytes on every system.

mod archive;
mod audition;
mod budget;
mod draft;
mod embed;
mod folder;
mod ids;
mod imported;
mod level;
mod lists;
mod memory;
mod one_song;
mod room;
mod sarc;
mod song;
mod soundbank;
mod tour;

pub use archive::{Archive, Item};
pub use audition::{Audible, build_audible};
pub use budget::Budget;
pub(crate) use embed::ROM_FILES;
pub use embed::{Embed, embed};
pub use folder::{build_archive, build_files, folder_definition};
pub use one_song::{build_program, build_song};
pub use soundbank::{Soundbank, build_soundbank};
pub use tour::build_tour;
