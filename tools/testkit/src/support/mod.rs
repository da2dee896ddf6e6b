//! What most tests need, to be imported whole: `use testkit::support::*`.

mod assertions;
mod build;
mod folder;
mod listen;
mod midi_file;

pub use crate::signal::sine;
pub use assertions::{assert_has, assert_near};
pub use build::*;
pub use folder::{Folder, data, septet_command};
pub use listen::{Row, TICK, events, listen, render, rows, trace};
pub use midi_file::midi;
