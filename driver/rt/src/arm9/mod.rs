//! The ARM9's start-up, and the little that a game needs of the console.

mod card;
mod input;
mod screen;

pub use card::RomFile;
pub use input::{Buttons, Input};
pub use screen::{Colour, HEIGHT, WIDTH, fill, show_screen};

use crate::common::{self, DISPSTAT, Fifo, IE, IF, IPCFIFOCNT, Interrupts, Register, registers};
use crate::logs::ring;
use core::fmt::{self, Write};
use septet::{Platform, Region};

core::arch::global_asm!(include_str!("start.s"));

unsafe extern "C" {
    safe fn septet_rt_halt();
    safe fn septet_rt_clean(start: usize, end: usize);
    fn septet_rt_invalidate(line: *const u8);
}

registers! {
    VCOUNT: Register<u16> = 0x0400_0006;
    IPCFIFOSEND: Register<u32> = 0x0400_0188;
    IME: Register<u32> = 0x0400_0208;
}

#[unsafe(no_mangle)]
extern "C" fn septet_rt_init() {
    const VBLANK_INTERRUPT: u16 = 1 << 3;
    common::reset(Fifo::empty());
    ring::clear();
    DISPSTAT.write(VBLANK_INTERRUPT);
    IE.write(Interrupts::VBLANK);
    // The ARM9 only wakes with this on. The CPU's own mask keeps it from taking the interrupt.
    IME.write(1);
}

#[doc(hidden)]
pub fn finish(result: Result<(), impl fmt::Display>) -> ! {
    if let Err(error) = result {
        panic!("{error}");
    }
    loop {
        wait_for_vblank();
    }
}

/// The 16 KiB of fast memory that only the ARM9 can reach, the first time that it is called.
pub fn take_dtcm() -> Option<&'static mut [u8]> {
    static TAKEN: common::Once<()> = common::Once::new(());
    // SAFETY: start-up maps it there and leaves it unused, and only one reference is given out.
    TAKEN
        .take()
        .map(|()| unsafe { core::slice::from_raw_parts_mut(0x0B00_0000 as *mut u8, 16 << 10) })
}

/// Halts until the next frame.
pub fn wait_for_vblank() {
    IF.write(Interrupts::VBLANK);
    while !IF.read().contains(Interrupts::VBLANK) {
        septet_rt_halt();
    }
}

/// The [`Platform`] of a game on this runtime.
#[derive(Clone, Copy, Debug)]
pub struct Arm9;

impl Platform for Arm9 {
    fn address(&self, start: *const u8, len: usize) -> Option<u32> {
        let region = Region { start: start as u32, len: len as u32 };
        region.is_in_main_ram().then_some(region.start)
    }

    fn clean(&self, start: *const u8, len: usize) {
        septet_rt_clean(start.addr(), start.addr().saturating_add(len));
    }

    unsafe fn invalidate(&self, line: *const u8) {
        // SAFETY: the caller vouches that the line is clean.
        unsafe { septet_rt_invalidate(line) }
    }

    fn send(&self, word: u32) {
        if !IPCFIFOCNT.read().contains(Fifo::SEND_FULL) {
            IPCFIFOSEND.write(word);
        }
    }

    fn pause(&self) {
        const LINES_PER_MILLI: u32 = 16;
        for _ in 0..LINES_PER_MILLI {
            let line = VCOUNT.read();
            while VCOUNT.read() == line {}
        }
    }
}

/// Adds a line to the [text log](crate::logs).
pub fn write_log(line: fmt::Arguments) {
    struct Log;
    impl Write for Log {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            ring::append(text.as_bytes());
            Ok(())
        }
    }
    _ = writeln!(Log, "{line}");
}

/// Formats a line into the [text log](crate::logs).
#[macro_export]
macro_rules! log {
    ($($argument:tt)*) => { $crate::write_log(format_args!($($argument)*)) };
}

/// Logs the message and turns the screen red.
#[panic_handler]
fn panic(info: &core::panic::PanicInfo) -> ! {
    log!("{info}");
    show_screen();
    fill(0..WIDTH, 0..HEIGHT, Colour::new(24, 0, 0));
    loop {
        wait_for_vblank();
    }
}
