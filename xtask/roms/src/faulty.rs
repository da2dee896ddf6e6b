//! An ARM7 program that logs, is once late with a tick, and in the end panics.

#![no_std]
#![no_main]

use septet::{TICK_CYCLES, Ticks};
use septet_rt::arm7::Runtime;

septet_rt::arm7_main!(main);

fn main() -> ! {
    let Some(mut runtime) = Runtime::take() else { panic!() };
    loop {
        runtime.wait_for_tick();
        while runtime.driver.clock() == Ticks(100) && runtime.cycles_into_tick() < TICK_CYCLES {}
        runtime.driver.tick(&runtime.registers);
        runtime.driver.report_load(runtime.cycles_into_tick(), &runtime.registers);
        assert!(runtime.driver.clock() < Ticks(200));
    }
}
