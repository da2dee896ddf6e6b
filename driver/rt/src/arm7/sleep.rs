//! Sleep mode, in which both CPUs and all clocks stop until the lid opens.

use super::keys;
use super::power_chip::{self, Control};
use super::runtime::Runtime;
use crate::registers::{Arm7Keys, IE, IF, IPCSYNC, Interrupts, SLEEP_REQUEST};

/// Whether the ARM9 is waiting for the console to sleep.
#[inline(always)]
pub fn is_requested() -> bool {
    const FROM_ARM9: u16 = 0xF;
    IPCSYNC.read() & FROM_ARM9 == SLEEP_REQUEST
}

/// Powers sound down without a pop, sleeps, and starts to power it up again.
#[cold]
#[inline(never)]
pub fn until_lid_opens(runtime: &mut Runtime) {
    runtime.driver.set_asleep(true, &runtime.registers);
    while !runtime.driver.is_off() {
        runtime.wait_for_tick();
        runtime.driver.tick(&runtime.registers);
    }

    let awake = power_chip::read_control();
    power_chip::write_control(awake.difference(Control::BACKLIGHTS) | Control::BLINK_POWER_LIGHT);
    let interrupts = IE.read();
    IE.write(Interrupts::LID_OPENED);
    // Cleared first, so that an opening just after the test still ends the sleep.
    IF.write(Interrupts::LID_OPENED);
    if keys::read().contains(Arm7Keys::LID_SHUT) {
        bios_sleep();
        // Emulators run on a little before they stop. A second call from there would come after
        // the opening, and melonDS would sleep through to the next.
        while !IF.read().contains(Interrupts::LID_OPENED) {}
    }
    IE.write(interrupts);
    power_chip::write_control(awake);

    runtime.driver.set_asleep(false, &runtime.registers);
}

/// Returns once an enabled interrupt is pending.
#[cfg_attr(arm7, instruction_set(arm::a32))]
fn bios_sleep() {
    #[cfg(arm7)]
    // SAFETY: the BIOS's sleep only waits, on the supervisor stack that `start.s` sets up.
    unsafe {
        core::arch::asm!("swi 0x070000", clobber_abi("C"));
    }
}
