//! The driver and the registers as separate parts, for a program that needs to reach both.

use super::{cpu, keys, tick_timer};
use crate::once::Once;
use crate::registers::{self, Fifo, IE, IF, IPCFIFOCNT, Interrupts, Register, registers};
use septet::arm7::{Driver, PowerPolicy, Registers};

registers! {
    IPCFIFORECV: Register<u32> = 0x0410_0000;
}

/// The driver, with timer 0 and the FIFO to run it.
///
/// Most programs want [`MainLoop`](super::MainLoop), which does the same with no `unsafe`.
pub struct Runtime {
    /// The driver.
    pub driver: &'static mut Driver,
    /// The hardware.
    pub registers: Registers,
}

impl Runtime {
    /// As [`Self::take_unchecked`], whose rules its caller must keep.
    #[deprecated = "its `Registers` let safe code reach any address; use `MainLoop::take`"]
    #[inline(always)]
    pub fn take() -> Option<Self> {
        // SAFETY: this is not sound. It stays so that released programs compile, and the caller is
        // told of the rules.
        unsafe { Self::take_unchecked() }
    }

    /// Resets the hardware and starts the timer, the first time that it is called.
    ///
    /// # Safety
    /// The registers trust every address. Pass them to the driver, and give their own methods no
    /// address that is not yours. Give the driver only words that came from the ARM9, and no other
    /// machine.
    #[inline(always)]
    pub unsafe fn take_unchecked() -> Option<Self> {
        static DRIVER: Once<Driver> = Once::new(Driver::new(PowerPolicy::Driver));
        // A compiler that knows the address loads it afresh all through the driver, which is slower
        // and larger than passing it on.
        let driver = core::hint::black_box(DRIVER.take()?);
        #[cfg(all(arm7, feature = "defmt"))]
        crate::logs::ring::clear();
        registers::reset(Fifo::INTERRUPT_ON_DATA);
        keys::enable();
        tick_timer::start();
        IE.write(Interrupts::TIMER_0 | Interrupts::FIFO_DATA);
        // SAFETY: this is an ARM7, since `DRIVER.take` panics on the host and the ARM9 lacks this
        // module. The caller vouches for the rest.
        let registers = unsafe { Registers::new() };
        Some(Self { driver, registers })
    }

    /// Serves the ARM9, halted when there is nothing to do, until a tick is due.
    #[inline(always)]
    pub fn wait_for_tick(&mut self) {
        loop {
            // The flag is set on an edge, so it is cleared before the FIFO is drained.
            IF.write(Interrupts::FIFO_DATA);
            if tick_timer::is_due() {
                tick_timer::acknowledge();
                return;
            }
            if IPCFIFOCNT.read().contains(Fifo::RECEIVE_EMPTY) {
                cpu::halt();
            } else {
                self.driver.receive(IPCFIFORECV.read(), &self.registers);
            }
        }
    }

    /// Bus cycles since the present tick was due.
    #[inline(always)]
    pub fn cycles_into_tick(&self) -> u32 {
        tick_timer::cycles_into_tick()
    }
}
