//! What the tests of the driver, the tools and the ROMs share: fixtures, ways to build and to
//! listen, and the outside programs that serve as judges.

#![allow(missing_docs)]

pub mod install;
mod machine;
pub mod measure;
pub mod modules;
pub mod samples;
pub mod signal;
pub mod support;

pub use machine::{command, output, path, reference, run, say};
