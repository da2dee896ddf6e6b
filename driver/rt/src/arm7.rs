//! The ARM7's start-up and main loop.

use crate::common::{
    self, Fifo, IE, IF, IPCFIFOCNT, IPCSYNC, Interrupts, Once, Register, TMXCNT, registers,
};
use septet::TICK_CYCLES;
use septet::arm7::{Driver, PowerPolicy, Registers};

core::arch::global_asm!(include_str!("arm7.s"));

unsafe extern "C" {
    safe fn septet_rt_halt();
}

registers! {
    // DeSmuME gives a stale count when it is read together with the control half.
    TM0_COUNT: Register<u16> = 0x0400_0100;
    RCNT: Register<u16> = 0x0400_0134;
    EXTKEYIN: Register<u16> = 0x0400_0136;
    IPCFIFORECV: Register<u32> = 0x0410_0000;
}

const CYCLES_PER_COUNT: u32 = 64;
const RELOAD: u32 = 0x1_0000 - TICK_CYCLES / CYCLES_PER_COUNT;

/// The driver, with timer 0 and the FIFO to run it.
pub struct Runtime {
    /// The driver.
    pub driver: &'static mut Driver,
    /// The hardware.
    pub registers: Registers,
}

impl Runtime {
    /// Resets the hardware and starts the timer, the first time that it is called.
    #[inline(always)]
    pub fn take() -> Option<Self> {
        const RUN_WITH_INTERRUPT: u32 = 0xC1 << 16;
        const BUTTONS_READABLE: u16 = 0x8000;
        static DRIVER: Once<Driver> = Once::new(Driver::new(PowerPolicy::Driver));
        let driver = DRIVER.take()?;
        #[cfg(feature = "defmt")]
        crate::logs::ring::clear();
        common::reset(Fifo::INTERRUPT_ON_DATA);
        RCNT.write(BUTTONS_READABLE);
        TMXCNT.index(0).write(RUN_WITH_INTERRUPT | RELOAD);
        IE.write(Interrupts::TIMER_0 | Interrupts::FIFO_DATA);
        // SAFETY: this module is built only for the ARM7, and the FIFO is the client's alone.
        Some(Self { driver, registers: unsafe { Registers::new() } })
    }

    /// Serves the ARM9, halted when there is nothing to do, until a tick is due.
    #[inline(always)]
    pub fn wait_for_tick(&mut self) {
        loop {
            // The flag is set on an edge, so it is cleared before the FIFO is drained.
            IF.write(Interrupts::FIFO_DATA);
            if IF.read().contains(Interrupts::TIMER_0) {
                return IF.write(Interrupts::TIMER_0);
            } else if IPCFIFOCNT.read().contains(Fifo::RECEIVE_EMPTY) {
                septet_rt_halt();
            } else {
                self.driver.receive(IPCFIFORECV.read(), &self.registers);
            }
        }
    }

    /// Bus cycles since the present tick was due.
    #[inline(always)]
    pub fn cycles_into_tick(&self) -> u32 {
        let missed = if IF.read().contains(Interrupts::TIMER_0) { TICK_CYCLES } else { 0 };
        missed + u32::from(TM0_COUNT.read()).wrapping_sub(RELOAD) * CYCLES_PER_COUNT
    }
}

/// Runs the driver for ever.
pub fn run() -> ! {
    let Some(mut runtime) = Runtime::take() else { stop() };
    loop {
        runtime.wait_for_tick();
        runtime.driver.tick(&runtime.registers);
        runtime.driver.report_load(runtime.cycles_into_tick(), &runtime.registers);
        // Only the ARM7 sees X, Y and the lid. They go to the ARM9 as bits 0, 1 and 2.
        let keys = EXTKEYIN.read();
        IPCSYNC.write((!keys & 0b11 | keys >> 5 & 0b100) << 8);
    }
}

fn stop() -> ! {
    IE.write(Interrupts::empty());
    loop {
        septet_rt_halt();
    }
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo) -> ! {
    #[cfg(feature = "defmt")]
    if let Some(place) = info.location() {
        defmt::error!("panic at {=str}:{=u32}", place.file(), place.line());
    }
    let _ = info;
    stop()
}
