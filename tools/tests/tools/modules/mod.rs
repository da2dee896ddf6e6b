//! Tracker modules: made-up ones for each command and feature, and a few real ones.

mod files;
mod harness;
mod instruments;
mod mixer;
mod oracle;
mod protracker;
mod screamtracker;
mod songs;

pub use harness::busy_module;
