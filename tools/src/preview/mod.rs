//! Plays an archive on the host with the console's own engine.
//!
//! An SDAT and a [`Subject`] come in. Out comes sound with a log of its notes ([`render`]), or a
//! list of register writes ([`trace`]). Nothing here reads a file or knows a source language.
//!
//! Both ways lay the subject's files out as in main RAM (`loaded`) and tick a real
//! [`Engine`](septet::engine::Engine). They differ in the hardware under it: [`Mixer`] makes
//! samples, while `recorder` only keeps registers and times the ends of waves. Streams need no
//! engine, and are rendered by `stream`. Only a render has the driver's `software` mixer, so that a
//! trace shows each note's own registers.
//!
//! No musical rule may be added here: whatever decides how a note sounds belongs in the engine,
//! or the preview would stop being what the console plays. The preview decides only when to stop,
//! which `ending` finds by a silent run.

mod capture;
mod channel;
mod ending;
mod loaded;
mod mixer;
mod mixer_log;
mod note_log;
mod options;
mod overload;
mod performance;
mod recorder;
mod render;
mod rendering;
mod software;
mod stream;
mod subject;
mod trace;
mod variables;

pub use mixer::Mixer;
pub use options::{Options, Settings};
pub use render::{inspect, render, render_with};
pub use rendering::{Ending, MixedNote, MixerSpan, NoteSpan, Rendering, SAMPLE_RATE};
pub use subject::Subject;
pub use trace::{trace, trace_with};
pub use variables::VariableChange;

pub(crate) use overload::{Overload, find_overloads};
pub(crate) use render::{loudness, measure};
