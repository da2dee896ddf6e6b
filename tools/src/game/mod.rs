//! Starts a game, builds one, and makes the jukebox.
//!
//! - [`new_game_from`] gives the files of a game that gets Septet from an [`Origin`].
//! - [`Game`] is what such a game's `cargo run` does.
//! - [`jukebox`] makes a ROM that plays any archive.
//! - [`logs`] reads what a ROM has logged out of its main RAM, which `desmume` can record.
//!
//! This is the only part of the tools that starts other programs: Cargo, rustc, git and an
//! emulator. It starts them directly, never through a shell, so it works alike on every system.

#[cfg(feature = "emulator")]
pub mod desmume;
mod emulator;
pub mod jukebox;
pub mod logs;
mod origin;
mod programs;
mod runner;
mod template;
mod toolchain;

pub use emulator::find_desmume_core;
pub use origin::Origin;
pub use runner::Game;
pub use template::{new_game, new_game_from};
pub use toolchain::Toolchain;
