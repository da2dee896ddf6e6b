//! Plays a module without mixing it, and writes down what every note does on every frame.
//!
//! A [`Module`](super::module::Module) goes in and a [`Performance`] comes out. Nothing here knows of
//! the DS, and nothing after it knows of effects or envelopes.
//!
//! | File | Owns |
//! |---|---|
//! | `passes` | which orders are played, and how often a loop must go round before it repeats exactly |
//! | `player` | the row and frame loop |
//! | `flow` | speed, tempo, and which row comes next |
//! | `channel` | a channel's effects, frame by frame |
//! | `notes` | what a cell's note and instrument do, which is where the trackers differ most |
//! | `voice` | one sounding sample, with its envelopes |
//!
//! The same module always gives the same performance: what is random is seeded by the row.

mod channel;
mod envelope;
mod flow;
mod notes;
mod oscillator;
mod passes;
mod performance;
mod pitch;
mod player;
mod playhead;
mod recorder;
mod stage;
mod voice;

pub use passes::perform;
pub use performance::{Filter, Frame, Moment, Omission, Performance, Place, Section, Source, Take};
