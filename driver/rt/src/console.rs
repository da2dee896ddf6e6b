//! Keeps the host, for which this crate also compiles, away from the console's addresses.

use core::ops::Deref;

/// Panics on the host, and costs nothing on a DS.
#[inline(always)]
#[track_caller]
pub fn require_console() {
    if cfg!(not(any(arm7, arm9))) {
        panic!("septet-rt runs only on a DS: build for armv4t-none-eabi or armv5te-none-eabi");
    }
}

/// A register, or other fixed address, that can only be reached on a DS.
pub struct OnConsole<T>(T);

impl<T> OnConsole<T> {
    pub const fn new(address: T) -> Self {
        Self(address)
    }
}

impl<T> Deref for OnConsole<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        require_console();
        &self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[should_panic(expected = "runs only on a DS")]
    fn the_host_cannot_reach_an_address() {
        let _address: usize = *OnConsole::new(0x0400_0000);
    }
}
