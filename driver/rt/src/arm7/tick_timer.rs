//! Timer 0, which overflows once a tick.

use crate::registers::{IF, Interrupts, Register, TMXCNT, registers};
use septet::TICK_CYCLES;

registers! {
    // DeSmuME gives a stale count when it is read together with the control half.
    TM0CNT_L: Register<u16> = 0x0400_0100;
}

const CYCLES_PER_COUNT: u32 = 64;
const RELOAD: u32 = 0x1_0000 - TICK_CYCLES / CYCLES_PER_COUNT;

#[inline(always)]
pub fn start() {
    const DIVIDE_BY_64: u32 = 1 << 16;
    const INTERRUPT: u32 = 1 << 22;
    const RUN: u32 = 1 << 23;
    TMXCNT.index(0).write(RUN | INTERRUPT | DIVIDE_BY_64 | RELOAD);
}

#[inline(always)]
pub fn is_due() -> bool {
    IF.read().contains(Interrupts::TIMER_0)
}

#[inline(always)]
pub fn acknowledge() {
    IF.write(Interrupts::TIMER_0);
}

/// Bus cycles since the last acknowledged tick was due.
#[inline(always)]
pub fn cycles_into_tick() -> u32 {
    let overrun = if is_due() { TICK_CYCLES } else { 0 };
    let counts = u32::from(TM0CNT_L.read()).wrapping_sub(RELOAD);
    overrun + counts * CYCLES_PER_COUNT
}
