//! A program that uses all of the released Rust interface: each path, signature and field, each
//! variant of an enum that is exhaustive, and each required method of a trait.
//!
//! It was written out from the release's own documentation. If it stops compiling, mend the crate.

#![allow(unused, deprecated, unsafe_code, clippy::all, clippy::undocumented_unsafe_blocks)]

mod driver;
mod tools;
