//! The ARM7's start-up and main loop.
//!
//! `start.s` sets up the stacks and the statics, and calls the function that
//! [`arm7_main!`](crate::arm7_main) names: [`run`], unless the game has its own loop on
//! [`MainLoop`]. Words come in over the FIFO and go to the driver. X, Y and the lid, which only this
//! CPU sees, go out to the ARM9, which may then ask for sleep.
//!
//! It owns timer 0, the FIFO, `IPCSYNC`, the SPI bus and all the sound hardware. The driver is never
//! entered twice, because nothing interrupts it.

mod cpu;
mod keys;
mod main_loop;
#[cfg(arm7)]
mod panic;
mod power_chip;
mod runtime;
mod sleep;
mod tick_timer;

pub use main_loop::{MainLoop, run};
pub use runtime::Runtime;
