//! The C interface. `./x sdk` makes `septet.h` from these files and their comments.
//!
//! The target picks the half: `driver` is the ARM7's library and `game` the ARM9's. Each holds its
//! whole state in one `Guarded` static, turns C's numbers and pointers into the `septet` crate's
//! types, and its errors into a `SeptetResult`. Neither knows any SDK; `adapters/` does that.
//!
//! A released name, number, signature or layout never changes. No argument may cause a panic.

#![no_std]
// All of this crate is the C boundary. What each pointer must be is said once, in the header.
#![allow(unsafe_code, clippy::missing_safety_doc)]

mod guarded;
mod result;

#[cfg(arm7)]
mod driver;
#[cfg(not(arm7))]
mod game;

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
