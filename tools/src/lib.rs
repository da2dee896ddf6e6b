//! Compiles banks, waves and songs for the Septet sound driver, previews them, and packs ROMs.
//!
//! A game's build script needs only [`embed`]. The `septet` command is a thin layer over the rest.
//!
//! ```
//! use septet_tools::{Job, build_song, preview};
//!
//! let job = Job::new();
//! job.provide("beep.bnk", "@INSTLIST\n0 : PSG, DUTY_4_8, cn4, 127, 127, 127, 127");
//! job.provide("beep.smft", "an4 127, 96\nfin");
//! let archive = build_song(&job, "beep.smft".as_ref(), Some("beep.bnk".as_ref()), None).unwrap();
//! let sound = preview::render(&archive.sdat, &"SONG".into(), &Default::default()).unwrap();
//! assert!((1.0..1.1).contains(&sound.seconds()));
//! ```

mod bank;
mod base;
pub mod game;
mod import;
pub mod info;
pub mod plot;
pub mod preview;
mod project;
pub mod rom;
mod sdat;
mod sequence;
mod text;
mod wave;

pub use bank::build_bank;
pub use base::{Dialect, Failed, Files, Job, MacOptions, Problem, Severity, limits, write_files};
pub use game::new_game;
pub use import::{ModuleSample, import, module_samples};
pub use project::{
    Archive, Audible, Budget, Embed, Item, Soundbank, build_archive, build_audible, build_files,
    build_program, build_song, build_soundbank, build_tour, embed, folder_definition,
};
pub use text::parse_key;
pub use wave::Audio;
