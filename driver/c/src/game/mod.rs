//! The ARM9's half.
//!
//! `state` owns the one `Sound`, `pointers` checks what C hands in, and `types` has what crosses the
//! boundary. The other files are the calls, by subject. A call that fails writes no result.

mod failure;
mod modules;
mod platform;
mod pointers;
mod state;
mod types;

mod archives;
mod control;
mod embedded;
mod lifecycle;
mod memory;
mod play;
mod queries;
mod settings;
