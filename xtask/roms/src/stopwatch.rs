//! The ARM7's main loop, timing each tick with timers 2 and 3 and watching the stack.

#![no_std]
#![no_main]
#![allow(unsafe_code)]

use septet::Channel;
use septet::engine::Hardware;
use septet_rt::arm7::Runtime;
use voladdress::{Safe, VolBlock};

septet_rt::arm7_main!(main);

// SAFETY: the runtime uses only timer 0.
const TIMERS: VolBlock<u16, Safe, Safe, 4> = unsafe { VolBlock::new(0x0400_0108) };
// SAFETY: the probe is far smaller than main RAM.
const RESULTS: VolBlock<u32, Safe, Safe, { 1 << 14 }> = unsafe { VolBlock::new(0x0238_0000) };
// SAFETY: this is the stack, of which only the part below `main`'s frame is written.
const STACK: VolBlock<u32, Safe, Safe, 512> = unsafe { VolBlock::new(0x0380_FD00 - 2048) };
const UNTOUCHED: u32 = 0xA5A5_5A5A;

#[inline(always)]
fn time(work: impl FnOnce()) -> u32 {
    let [low, low_control, high, high_control] = [0, 1, 2, 3].map(|index| TIMERS.index(index));
    high_control.write(0);
    high_control.write(0x84);
    low_control.write(0x80);
    work();
    let cycles = u32::from(low.read()) | u32::from(high.read()) << 16;
    low_control.write(0);
    cycles
}

fn main() -> ! {
    // SAFETY: the registers go to the driver, and are otherwise only asked which channels are busy.
    let Some(mut runtime) = (unsafe { Runtime::take_unchecked() }) else { panic!() };
    let own_frame: usize;
    // SAFETY: it only reads the stack pointer.
    unsafe { core::arch::asm!("mov {}, sp", out(reg) own_frame) };
    let free = (own_frame - STACK.as_usize()) / 4;
    for index in 0..free {
        STACK.index(index).write(UNTOUCHED);
    }
    loop {
        runtime.wait_for_tick();
        let clock = runtime.driver.clock().0 as usize;
        let cycles = time(|| runtime.driver.tick(&runtime.registers));
        let is_sounding = (0..16).any(|channel| runtime.registers.is_busy(Channel::new(channel)));
        RESULTS
            .get(1 + clock)
            .into_iter()
            .for_each(|result| result.write(cycles | u32::from(is_sounding) << 31));
        let untouched =
            (0..free).take_while(|&index| STACK.index(index).read() == UNTOUCHED).count();
        RESULTS.index(0).write(4 * (free - untouched) as u32);
    }
}
