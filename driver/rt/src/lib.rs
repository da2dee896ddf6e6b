//! Start-up code for both CPUs of the DS, for games with no SDK.
//!
//! The ARM7 program is `septet_rt::arm7_main!();`. The ARM9 program names its main function
//! with `septet_rt::entry!(main);`. The target picks the CPU and its linker script.
//!
//! Neither CPU takes interrupts. Each halts until one is pending and then looks at the flags, so
//! nothing ever runs in the middle of anything else.

#![no_std]
// All of this crate is start-up code and registers.
#![allow(unsafe_code)]

#[cfg(arm7)]
pub mod arm7;
#[cfg(arm9)]
mod arm9;
#[cfg(any(arm7, arm9))]
mod common;
pub mod logs;

#[cfg(arm9)]
pub use arm9::*;

/// Names the ARM9's `fn main() -> Result<(), impl Display>`. An error is a panic, and after `Ok`
/// the ARM9 rests.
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

/// Sets aside so many bytes of main RAM, as a `&'static mut [u8]`. It is empty if the same place
/// in the program runs again.
#[macro_export]
macro_rules! memory {
    ($bytes:expr) => {{
        static MEMORY: $crate::Once<[u8; $bytes]> = $crate::Once::new([0; $bytes]);
        MEMORY.take().map_or(&mut [][..], |memory| &mut memory[..])
    }};
}

#[cfg(any(arm7, arm9))]
pub use common::Once;
