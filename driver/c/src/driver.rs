//! The ARM7's half.

use crate::guarded::Guarded;
use crate::result::{SEPTET_OK, SeptetResult};
use septet::arm7::{Driver, PowerPolicy, Registers, TickWatch};

/// ARM7: ticks are this many counts of a timer that divides by 64.
pub const SEPTET_TICK_COUNTS: u32 = 2728;
const _: () = assert!(SEPTET_TICK_COUNTS * 64 == septet::TICK_CYCLES);

static DRIVER: Guarded<Driver> = Guarded::new(Driver::new(PowerPolicy::Host));

#[inline(always)]
fn with_driver(work: impl FnOnce(&mut Driver, &Registers)) -> SeptetResult {
    // SAFETY: this half is built only for the ARM7. The registers go to the driver alone, which
    // learns addresses only through `septet_driver_receive`, whose caller vouches for them.
    let registers = unsafe { Registers::new() };
    DRIVER.enter(|driver| {
        work(driver, &registers);
        SEPTET_OK
    })
}

/// ARM7: says whether the driver switches the sound supply, the bias and the amplifier. At first
/// it does not. If it does, no SPI transfer may be under way while a tick runs.
#[cold]
#[unsafe(no_mangle)]
pub extern "C" fn septet_driver_manage_power(manage: bool) -> SeptetResult {
    let policy = if manage { PowerPolicy::Driver } else { PowerPolicy::Host };
    with_driver(|driver, _| driver.set_power_policy(policy))
}

/// ARM7: moves all sound on by one tick. Call it every `SEPTET_TICK_COUNTS`.
#[unsafe(no_mangle)]
pub extern "C" fn septet_driver_tick() -> SeptetResult {
    with_driver(|driver, registers| driver.tick(registers))
}

/// ARM7: updates the game's meters, after a tick that took this many bus cycles.
#[unsafe(no_mangle)]
pub extern "C" fn septet_driver_report_load(cycles: u32) -> SeptetResult {
    with_driver(|driver, registers| driver.report_load(cycles, registers))
}

/// ARM7: takes a word that the ARM9's `SeptetSend` was given, and no other. One that is lost does
/// no harm.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn septet_driver_receive(word: u32) -> SeptetResult {
    with_driver(|driver, registers| driver.receive(word, registers))
}

/// ARM7: silences the hardware for the console's sleep, or brings it back. Every sound keeps its
/// place, and a game that has called `septet_suspend` stays suspended.
#[cold]
#[unsafe(no_mangle)]
pub extern "C" fn septet_driver_sleep(asleep: bool) -> SeptetResult {
    with_driver(|driver, registers| driver.set_asleep(asleep, registers))
}

/// ARM7: says that so many ticks were never run, so that streams are put back in step. Call it
/// before the next tick.
#[cold]
#[unsafe(no_mangle)]
pub extern "C" fn septet_driver_ticks_lost(count: u32) -> SeptetResult {
    with_driver(|driver, registers| driver.ticks_lost(count, registers))
}

/// ARM7: finds lost ticks, for a runtime that cannot count them. Call it before every tick, with
/// the bus cycles since that tick was due and the display's line, VCOUNT, both read at once.
#[unsafe(no_mangle)]
pub extern "C" fn septet_driver_check_clock(cycles_into_tick: u32, line: u16) -> SeptetResult {
    static WATCH: Guarded<TickWatch> = Guarded::new(TickWatch::new());
    WATCH.enter(|watch| match watch.ticks_lost(cycles_into_tick, line) {
        0 => SEPTET_OK,
        count => septet_driver_ticks_lost(count),
    })
}

/// ARM7: does what the game's `septet_suspend` or `septet_wake` does.
#[cold]
#[unsafe(no_mangle)]
pub extern "C" fn septet_driver_suspend(suspended: bool) -> SeptetResult {
    with_driver(|driver, registers| driver.set_suspended(suspended, registers))
}

/// ARM7: ends all sound, as before leaving the program.
#[cold]
#[unsafe(no_mangle)]
pub extern "C" fn septet_driver_shutdown() -> SeptetResult {
    with_driver(|driver, registers| driver.shut_down(registers))
}

/// ARM7: whether a game is being served. While none is, ticks do nothing.
#[cold]
#[unsafe(no_mangle)]
pub extern "C" fn septet_driver_has_client() -> bool {
    // A call from inside another finds the driver at work.
    let mut has_client = true;
    with_driver(|driver, _| has_client = driver.has_client());
    has_client
}
