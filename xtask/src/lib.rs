//! What `./x` does, and the harness that builds ROMs and runs them in emulators.

#![allow(missing_docs)]

pub mod bench;
pub mod checks;
pub mod console;
pub mod emulator;
pub mod example_module;
pub mod sdk;
pub mod waiting;
pub mod waves;

pub use testkit::{command, install, measure, output, path, reference, run, say};
