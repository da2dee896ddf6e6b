//! Tracker modules: made-up ones for each command and feature, and a few real ones.

mod files;
mod harness;
mod instruments;
mod oracle;
mod protracker;
mod screamtracker;
mod songs;
