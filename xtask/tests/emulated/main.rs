//! The tests that need an emulator or a cross-compiler.

mod c_package;
mod console;
mod examples;
mod game;
