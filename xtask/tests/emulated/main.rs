//! The tests that need an emulator or a cross-compiler.

mod c_package;
mod driver_program;
mod examples;
mod game;
mod life_cycle;
mod listening;
mod playback;
mod start_up;
