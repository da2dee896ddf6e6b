//! The memory maps of the DS's two CPUs.
//!
//! This crate has no code. Its build script hands `septet-arm7.ld` or `septet-arm9.ld` to the
//! linker of any DS program that depends on it, so a game needs no linker flags. `septet-rt`
//! depends on it, and has the start-up code that goes with the maps.

#![no_std]
