//! Both CPUs on the host: the real client and the real driver, on the preview's model of the mixer.
//!
//! A test makes a [`Rig`], takes a `Sound` from it, makes the game's calls and listens. Time passes
//! only while the test listens or the client waits, so every run is the same.
//!
//! The ARM9's data cache is modelled at its worst: it never writes back or refills by itself. The
//! client's own memory plays the part of that cache. The driver and the mixer see a second copy,
//! which only `clean` and `invalidate` connect to the first.

#![allow(missing_docs, unsafe_code)]

mod board;
mod cache;
mod console;
mod disk;
pub mod game;
mod rig;

pub use board::{Board, Switch};
pub use disk::Disk;
pub use rig::{Rig, drain};
