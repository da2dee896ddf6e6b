//! Two rings at fixed places in main RAM, for an emulator or a debugger to read.
//!
//! Each is a word that counts the bytes ever written, then [`RING_BYTES`] of the latest.

/// The ARM9's text, from `log!` and panics.
pub const TEXT_ADDRESS: u32 = 0x023F_0000;
/// The ARM7's defmt frames.
pub const DEFMT_ADDRESS: u32 = 0x023F_8020;
/// The size of each ring.
pub const RING_BYTES: u32 = 0x4000;

#[cfg(any(arm9, all(arm7, feature = "defmt")))]
pub(crate) mod ring {
    use super::RING_BYTES;
    use voladdress::{Safe, VolAddress};

    /// The mirror of main RAM that the ARM9 does not cache.
    const UNCACHED: u32 = 0x0040_0000;
    const OWN: u32 = if cfg!(arm9) { super::TEXT_ADDRESS + UNCACHED } else { super::DEFMT_ADDRESS };
    // SAFETY: the linker scripts keep the ring out of both programs, and it has one writer.
    const COUNT: VolAddress<u32, Safe, Safe> = unsafe { VolAddress::new(OWN as usize) };

    pub fn clear() {
        COUNT.write(0);
    }

    pub fn append(bytes: &[u8]) {
        for &byte in bytes {
            let count = COUNT.read();
            // SAFETY: as for the count.
            unsafe { ((OWN + 4 + count % RING_BYTES) as *mut u8).write_volatile(byte) };
            COUNT.write(count.wrapping_add(1));
        }
    }
}

#[cfg(all(arm7, feature = "defmt"))]
mod logger {
    #[defmt::global_logger]
    struct Logger;

    static mut ENCODER: defmt::Encoder = defmt::Encoder::new();

    fn with_encoder(action: impl FnOnce(&mut defmt::Encoder)) {
        let encoder = &raw mut ENCODER;
        // SAFETY: the ARM7 takes no interrupts, and writing to the ring logs nothing.
        action(unsafe { &mut *encoder });
    }

    // SAFETY: with no interrupts, frames cannot interleave.
    unsafe impl defmt::Logger for Logger {
        fn acquire() {
            with_encoder(|encoder| encoder.start_frame(super::ring::append));
        }

        unsafe fn flush() {}

        unsafe fn release() {
            with_encoder(|encoder| encoder.end_frame(super::ring::append));
        }

        unsafe fn write(bytes: &[u8]) {
            with_encoder(|encoder| encoder.write(bytes, super::ring::append));
        }
    }
}
