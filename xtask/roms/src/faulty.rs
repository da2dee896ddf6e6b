//! An ARM7 program that logs, is once late with a tick, and in the end panics.

#![no_std]
#![no_main]

use septet::{TICK_CYCLES, Ticks};
use septet_rt::arm7::MainLoop;

septet_rt::arm7_main!(main);

const LATE_AT: Ticks = Ticks(100);
const PANIC_AT: Ticks = Ticks(200);

fn main() -> ! {
    let Some(mut main_loop) = MainLoop::take() else { panic!() };
    loop {
        main_loop.wait_for_tick();
        if main_loop.driver().clock() == LATE_AT {
            while main_loop.cycles_into_tick() < TICK_CYCLES {}
        }
        main_loop.tick();
        assert!(main_loop.driver().clock() < PANIC_AT);
    }
}
