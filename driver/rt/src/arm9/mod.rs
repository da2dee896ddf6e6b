//! The ARM9's start-up, and the little that a game needs of the console.
//!
//! `start.s` maps memory, switches on the caches and calls the function that `entry!` names. Main
//! RAM is cached at 0x02000000 and uncached in its mirrors. The stack is in main RAM, so the ARM7
//! can reach anything but the DTCM. Only the vertical blank wakes this CPU.
//!
//! The FIFO is the sound client's alone. The timers, DMA and the bottom screen are the game's.

mod cpu;
mod files;
mod frame;
mod input;
mod lid;
mod memory;
#[cfg(arm9)]
mod panic;
mod platform;
mod program;
mod screen;
mod text_log;

pub use files::{FileError, RomFile};
pub use frame::wait_for_vblank;
pub use input::{Buttons, Input};
pub use lid::sleep_with_lid;
pub use memory::take_dtcm;
pub use platform::Arm9;
pub use program::finish;
pub use screen::{Colour, HEIGHT, WIDTH, fill, show_screen};
pub use text_log::write_log;
