//! What the client needs from the runtime or SDK under it.

#![allow(unsafe_code)]

/// The FIFO, the data cache and the memory map.
///
/// `septet-rt` has one for games with no SDK, and the `libnds` feature one for BlocksDS and nds-rs.
pub trait Platform {
    /// The ARM7's address for `len` bytes at `start`, unless it cannot reach them all, as in the
    /// ARM9's tightly coupled memory.
    ///
    /// On the console the client only takes `None` as a refusal, and works the address out for
    /// itself, so a wrong answer cannot point the ARM7 at other memory. A model on a host is believed.
    fn address(&self, start: *const u8, len: usize) -> Option<u32>;
    /// Writes the cache lines that hold these bytes to RAM, and drains the write buffer.
    fn clean(&self, start: *const u8, len: usize);
    /// Drops the cache line at `line`, so that the next read comes from RAM.
    ///
    /// # Safety
    /// The ARM9 must have no unwritten changes in the line.
    unsafe fn invalidate(&self, line: *const u8);
    /// Sends a word of 24 bits to the driver. It may be dropped if the FIFO is full.
    fn send(&self, word: u32);
    /// Waits about a millisecond.
    fn pause(&self);
}

/// Bytes that start on a cache line, as embedded sound data should.
///
/// ```
/// static BANK: &septet::Aligned<[u8]> = &septet::Aligned(*b"SBNK");
/// assert_eq!(BANK.0.as_ptr() as usize % 32, 0);
/// ```
#[repr(C, align(32))]
pub struct Aligned<T: ?Sized>(pub T);

/// Embeds a file as an aligned `&'static [u8]`.
///
/// ```
/// let bytes: &'static [u8] = septet::include_aligned!(concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml"));
/// assert_eq!(bytes.as_ptr() as usize % 32, 0);
/// ```
#[macro_export]
macro_rules! include_aligned {
    ($path:expr) => {{
        static BYTES: &$crate::Aligned<[u8]> = &$crate::Aligned(*include_bytes!($path));
        &BYTES.0
    }};
}

/// Makes a module of what `septet_tools::embed` built from the folder `NAME`, or from `NAME.sarc`:
/// the archive's aligned bytes as `DATA`, and a typed constant for each of its names.
#[macro_export]
macro_rules! include_archive {
    ($visibility:vis $module:ident, $name:literal) => {
        #[allow(missing_docs)]
        $visibility mod $module {
            mod embedded {
                #[allow(dead_code)]
                pub static DATA: &[u8] = $crate::include_aligned!(concat!(env!("OUT_DIR"), "/", $name, ".sdat"));
            }
            // For an archive that is too big, the ids bring a `DATA` that says so, which wins.
            #[allow(unused_imports)]
            pub use embedded::*;
            include!(concat!(env!("OUT_DIR"), "/", $name, ".rs"));
        }
    };
}
