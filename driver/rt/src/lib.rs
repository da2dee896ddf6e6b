//! Start-up code for both CPUs of the DS, for games with no SDK.
//!
//! A game is two programs. The target picks the CPU, its half of this crate and its memory map.
//! The ARM7's program, for `armv4t-none-eabi`, is one line:
//!
//! ```no_run
//! #![no_std]
//! #![no_main]
//!
//! septet_rt::arm7_main!();
//! # fn main() {}
//! ```
//!
//! The ARM9's, for `armv5te-none-eabi`, names its main function with [`entry!`]:
//!
//! ```no_run
//! #![no_std]
//! #![no_main]
//!
//! use septet::{Error, Sound};
//! use septet_rt::{Arm9, wait_for_vblank};
//!
//! septet_rt::entry!(main);
//!
//! fn main() -> Result<(), Error> {
//!     let mut sound = Sound::new(Arm9, septet_rt::memory!(septet::MIN_MEMORY))?;
//!     sound.start()?;
//!     loop {
//!         sound.update()?;
//!         wait_for_vblank();
//!     }
//! }
//! ```
//!
//! Neither CPU takes interrupts. Each halts until one is pending and then looks at the flags, so
//! nothing ever runs in the middle of anything else. This crate's safety rests on that: a program
//! that unmasks interrupts must not call it from a handler.
//!
//! Both halves also compile for the host, so that editors and `cargo doc` see them. There, a call
//! that needs the console panics.

#![no_std]
// All of this crate is start-up code and registers.
#![allow(unsafe_code)]

// It gives a `no_std` game the panic handler that it needs to pass `cargo check` on the host.
#[cfg(not(target_os = "none"))]
extern crate std;

// A crate that is never named is not linked, and its memory map would be left out.
use septet_linker as _;

mod console;
mod once;
mod registers;

pub mod logs;

#[cfg(not(arm9))]
pub mod arm7;
#[cfg(not(arm7))]
mod arm9;

#[cfg(not(arm7))]
pub use arm9::*;
pub use once::Once;

/// Names the ARM9's `fn main() -> Result<(), impl Display>`.
///
/// An error is a panic, which logs it and turns the screen red. After `Ok` the ARM9 rests.
#[macro_export]
macro_rules! entry {
    ($main:path) => {
        #[unsafe(no_mangle)]
        extern "C" fn septet_rt_main() -> ! {
            $crate::finish($main())
        }
    };
}

/// A whole ARM7 program: one that runs the driver, or else the given `fn() -> !`.
#[macro_export]
macro_rules! arm7_main {
    () => {
        $crate::arm7_main!($crate::arm7::run);
    };
    ($main:path) => {
        #[unsafe(no_mangle)]
        extern "C" fn septet_rt_main() -> ! {
            $main()
        }
    };
}

/// Sets aside so many bytes of main RAM, as a `&'static mut [u8]`.
///
/// It is empty if the same place in the program runs again.
///
/// ```no_run
/// let memory = septet_rt::memory!(64 << 10);
/// assert_eq!(memory.len(), 65_536);
/// ```
#[macro_export]
macro_rules! memory {
    ($bytes:expr) => {{
        static MEMORY: $crate::Once<[u8; $bytes]> = $crate::Once::new([0; $bytes]);
        MEMORY.take().map_or(&mut [][..], |memory| &mut memory[..])
    }};
}
