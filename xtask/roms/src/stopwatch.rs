//! An ARM7 program that times the driver with timers 2 and 3, and watches its stack.
//!
//! `xtask/src/bench/stopwatch.rs` reads what it leaves in main RAM.

#![no_std]
#![no_main]
#![allow(unsafe_code)]

use septet::Channel;
use septet::engine::Hardware;
use septet_rt::arm7::Runtime;
use voladdress::{Safe, VolAddress, VolBlock};

septet_rt::arm7_main!(main);

macro_rules! places {
    ($($name:ident: $type:ty = $address:expr;)*) => {$(
        // SAFETY: each is a register of that width, or memory that nothing else uses: the ARM9's
        // programs end far below the results, and only the stack below `main`'s frame is written.
        const $name: $type = unsafe { <$type>::new($address) };
    )*};
}

places! {
    RESULTS: VolBlock<u32, Safe, Safe, { 2 << 14 }> = 0x0238_0000;
    STACK: VolBlock<u32, Safe, Safe, 512> = 0x0380_FD00 - 2048;
    TM2_COUNT: VolAddress<u16, Safe, ()> = 0x0400_0108;
    TM2_CONTROL: VolAddress<u16, (), Safe> = 0x0400_010A;
    TM3_COUNT: VolAddress<u16, Safe, ()> = 0x0400_010C;
    TM3_CONTROL: VolAddress<u16, (), Safe> = 0x0400_010E;
    IPCFIFOCNT: VolAddress<u16, Safe, ()> = 0x0400_0184;
    IF: VolAddress<u32, Safe, Safe> = 0x0400_0214;
    IPCFIFORECV: VolAddress<u32, Safe, ()> = 0x0410_0000;
}

/// What fills the stack at first.
const UNTOUCHED: u32 = 0xA5A5_5A5A;
/// Added to a tick's cycles if a channel is playing after it.
const SOUNDING: u32 = 1 << 31;

/// The bus cycles that `work` takes.
#[inline(always)]
fn time(work: impl FnOnce()) -> u32 {
    const RUN: u16 = 0x80;
    const CASCADE: u16 = 0x04;
    TM3_CONTROL.write(0);
    TM3_CONTROL.write(RUN | CASCADE);
    TM2_CONTROL.write(RUN);
    work();
    let cycles = u32::from(TM2_COUNT.read()) | u32::from(TM3_COUNT.read()) << 16;
    TM2_CONTROL.write(0);
    cycles
}

/// Does what `Runtime::wait_for_tick` does, and returns the cycles spent in the driver.
#[inline(always)]
fn serve_until_tick(runtime: &mut Runtime) -> u32 {
    const TIMER_0: u32 = 1 << 3;
    const FIFO_DATA: u32 = 1 << 18;
    const RECEIVE_EMPTY: u16 = 1 << 8;
    let mut cycles = 0;
    loop {
        IF.write(FIFO_DATA);
        if IF.read() & TIMER_0 != 0 {
            IF.write(TIMER_0);
            return cycles;
        }
        if IPCFIFOCNT.read() & RECEIVE_EMPTY != 0 {
            // SAFETY: the BIOS's halt call returns at the next interrupt, as a C function would.
            unsafe { core::arch::asm!("swi 0x060000", clobber_abi("C")) };
        } else {
            let word = IPCFIFORECV.read();
            cycles += time(|| runtime.driver.receive(word, &runtime.registers));
        }
    }
}

fn main() -> ! {
    // SAFETY: the registers go to the driver, and are otherwise only asked which channels are busy.
    let Some(mut runtime) = (unsafe { Runtime::take_unchecked() }) else { panic!() };
    let own_frame: usize;
    // SAFETY: it only reads the stack pointer.
    unsafe { core::arch::asm!("mov {}, sp", out(reg) own_frame) };
    let free_words = (own_frame - STACK.as_usize()) / 4;
    for index in 0..free_words {
        STACK.index(index).write(UNTOUCHED);
    }
    loop {
        let command_cycles = serve_until_tick(&mut runtime);
        let clock = runtime.driver.clock().0 as usize;
        let cycles = time(|| runtime.driver.tick(&runtime.registers));
        let is_sounding = (0..16).any(|channel| runtime.registers.is_busy(Channel::new(channel)));
        if let Some(commands) = RESULTS.get(3 + 2 * clock) {
            commands.write(command_cycles);
            RESULTS.index(2 + 2 * clock).write(cycles | if is_sounding { SOUNDING } else { 0 });
        }
        if clock.is_multiple_of(32) {
            let is_untouched = |&index: &usize| STACK.index(index).read() == UNTOUCHED;
            let untouched_words = (0..free_words).take_while(is_untouched).count();
            RESULTS.index(0).write(4 * (free_words - untouched_words) as u32);
        }
    }
}
