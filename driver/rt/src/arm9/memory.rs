//! Memory that is not in the program's map.

use crate::once::Once;

/// Where `start.s` maps it.
const DTCM_ADDRESS: usize = 0x0B00_0000;
const DTCM_BYTES: usize = 16 << 10;

/// The 16 KiB of fast memory that only the ARM9 can reach. After the first call it gives `None`.
pub fn take_dtcm() -> Option<&'static mut [u8]> {
    static PERMIT: Once<()> = Once::new(());
    PERMIT.take()?;
    // SAFETY: start-up maps the memory and leaves it unused. The permit is had only once, and
    // never on the host.
    Some(unsafe { core::slice::from_raw_parts_mut(DTCM_ADDRESS as *mut u8, DTCM_BYTES) })
}
