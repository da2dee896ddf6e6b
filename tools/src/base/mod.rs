//! What every part of the tools stands on.

pub mod binary;
pub mod job;
pub mod limits;
pub mod output;
pub mod problem;

pub use job::{Failed, Job};
pub use output::{Files, write_files};
pub use problem::{Problem, Severity};
