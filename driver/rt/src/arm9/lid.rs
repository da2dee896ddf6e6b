//! Whether the console sleeps while its lid is shut. The ARM7 sees the lid and does the sleeping.

use crate::console::require_console;
use crate::registers::{Arm7Keys, IPCSYNC, SLEEP_REQUEST};

// The ARM9 has no atomics.
static mut SLEEPS_WITH_LID: bool = false;

/// Says whether the console sleeps while its lid is shut. At first it does not, and plays on.
///
/// The game stops in its next [`wait_for_vblank`](crate::wait_for_vblank), and the screens and the
/// sound go off. When the lid opens, the game and every sound go on from where they were.
///
/// ```no_run
/// septet_rt::sleep_with_lid(true);
/// ```
pub fn sleep_with_lid(sleeps: bool) {
    require_console();
    // SAFETY: the console has one thread and no interrupts, and no reference is made.
    unsafe { SLEEPS_WITH_LID = sleeps };
}

pub fn should_sleep() -> bool {
    // SAFETY: as for the write, which never happens on the host.
    let sleeps_with_lid = unsafe { SLEEPS_WITH_LID };
    sleeps_with_lid && is_shut()
}

pub fn is_shut() -> bool {
    Arm7Keys::from_bits_truncate(IPCSYNC.read()).contains(Arm7Keys::LID_SHUT)
}

pub fn request_sleep(is_requested: bool) {
    const OUTPUT_SHIFT: u16 = 8;
    IPCSYNC.write(if is_requested { SLEEP_REQUEST << OUTPUT_SHIFT } else { 0 });
}
