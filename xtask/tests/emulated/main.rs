//! The tests that need an emulator or a cross-compiler.

mod blocksds;
mod budget;
mod c_package;
mod calico;
mod driver_program;
mod examples;
mod flashcart;
mod game;
mod lid;
mod life_cycle;
mod listening;
mod maxmod;
mod mixer;
mod new_game;
mod outside;
mod playback;
mod released_game;
mod start_up;
mod windows;
