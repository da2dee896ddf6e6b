//! The ARM9's assembly: halting, and the data cache.

pub use routines::{
    septet_rt_clean as clean_cache, septet_rt_halt as halt,
    septet_rt_invalidate as invalidate_cache_line,
};

#[cfg(arm9)]
mod routines {
    core::arch::global_asm!(include_str!("start.s"));

    // SAFETY: `start.s` defines them. Halting and writing lines back change nothing that this CPU
    // can see, whatever the addresses.
    unsafe extern "C" {
        /// Rests until an enabled interrupt is pending.
        pub safe fn septet_rt_halt();
        /// Writes back the lines from `start` up to `end`, and drains the write buffer.
        pub safe fn septet_rt_clean(start: usize, end: usize);
        /// Drops a line, with any unwritten changes in it.
        pub fn septet_rt_invalidate(line: *const u8);
    }
}

#[cfg(not(arm9))]
mod routines {
    use crate::console::require_console;

    pub fn septet_rt_halt() {
        require_console();
    }

    pub fn septet_rt_clean(_start: usize, _end: usize) {
        require_console();
    }

    pub unsafe fn septet_rt_invalidate(_line: *const u8) {
        require_console();
    }
}
