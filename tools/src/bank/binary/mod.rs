//! Writes a bank's binary form, with the records that `septet::format` defines.
//!
//! `sbnk` writes the standard file, in which `fallback` stands a plain program in for each extended
//! one. `extension` writes what follows it: the zones of those programs, and through `shapes` how
//! their notes move, with any `live_filter`. Both get a tone's record from `entry`.
//!
//! This is where the author's units become the driver's: ticks, 64ths of a semitone and tenths of a
//! decibel. Records are stored in the order in which they are first needed, so changing the order
//! of the calls here changes the bytes that a source builds to.

mod curves;
mod entry;
mod extension;
mod fallback;
mod live_filter;
mod sbnk;
mod shapes;
mod stages;
mod store;
