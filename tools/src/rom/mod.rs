//! Packs a `.nds` ROM.
//!
//! Two linked programs go in, each as a [`Program`], with a title, an icon and any files.
//! [`Rom::pack`] lays them out as a cartridge:
//!
//! | Part | Where |
//! |---|---|
//! | the header | at 0 |
//! | the ARM9's program | at 0x200 |
//! | the ARM7's program | at 0x8000 or later |
//! | the file system's two tables, the banner, the files | after it, each on a 512-byte boundary |
//!
//! Nothing here knows about sound. The same parts always give the same bytes, and a program that
//! a loader could not place is refused.

mod banner;
mod cartridge;
mod checksum;
mod file_system;
mod header;
mod program;

pub use cartridge::Rom;
pub use program::Program;
