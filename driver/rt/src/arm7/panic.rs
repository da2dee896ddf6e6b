//! A panic on the ARM7 logs its place, if there is a log, and stops the CPU.

use super::cpu;

#[panic_handler]
#[cfg_attr(not(feature = "defmt"), expect(unused_variables))]
fn panic(info: &core::panic::PanicInfo) -> ! {
    #[cfg(feature = "defmt")]
    if let Some(place) = info.location() {
        defmt::error!("panic at {=str}:{=u32}", place.file(), place.line());
    }
    cpu::stop()
}
