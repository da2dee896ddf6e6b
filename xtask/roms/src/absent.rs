//! An ARM7 program whose own work twice takes so long that ticks are lost.

#![no_std]
#![no_main]

use septet::Ticks;
use septet_rt::arm7::MainLoop;

septet_rt::arm7_main!(main);

const BUSY_AT: [Ticks; 2] = [Ticks(60), Ticks(120)];
const TICKS_MISSED: u32 = 12;

fn main() -> ! {
    let Some(mut main_loop) = MainLoop::take() else { panic!() };
    loop {
        main_loop.wait_for_tick();
        main_loop.tick();
        if BUSY_AT.contains(&main_loop.driver().clock()) {
            for _ in 0..TICKS_MISSED {
                main_loop.wait_for_tick();
            }
        }
    }
}
