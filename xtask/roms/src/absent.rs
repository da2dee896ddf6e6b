//! An ARM7 program whose own work once takes so long that ticks are lost.

#![no_std]
#![no_main]

use septet::Ticks;
use septet_rt::arm7::MainLoop;

septet_rt::arm7_main!(main);

const BUSY_AT: Ticks = Ticks(100);
/// Enough for a stream's channel to reach the point at which its ring is written.
const TICKS_MISSED: u32 = 20;

fn main() -> ! {
    let Some(mut main_loop) = MainLoop::take() else { panic!() };
    loop {
        main_loop.wait_for_tick();
        main_loop.tick();
        if main_loop.driver().clock() == BUSY_AT {
            for _ in 0..TICKS_MISSED {
                main_loop.wait_for_tick();
            }
        }
    }
}
