//! What every part of the tools stands on: a job, its messages and limits, and bytes.
//!
//! Each compiler and importer is handed a [`Job`]. It reads files through the job, which notes
//! them for rebuilds and can stand in files that exist only in memory, and it reports each
//! [`Problem`] to the job, so that one run shows every mistake. A function returns a `Problem` if
//! its caller has a place to add, and [`Failed`] once the problem has been reported.
//!
//! Nothing here knows of sound. Only [`write_files`] writes to the disk, and it is called last, so
//! a run that fails leaves nothing behind. A build script's job also has a `cache` of slow results.

pub mod binary;
mod cache;
pub mod job;
pub mod limits;
pub mod mac_options;
pub mod output;
pub mod paths;
pub mod problem;

pub use job::{Failed, Job};
pub use mac_options::{Dialect, MacOptions};
pub use output::{Files, write_files};
pub use problem::{Problem, Severity};
