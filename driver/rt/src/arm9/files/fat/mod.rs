//! Finds one file on a FAT volume and reads it, with no heap.
//!
//! A [`Disk`] and a path go in, and a [`FatFile`] comes out. `hadris-fat-raw` decodes the boot
//! sector, the table and the names. The drivers built on it, like `embedded-sdmmc`, walk a file's
//! cluster chain from its start at each step back unless they have a heap, and streams take turns
//! all over a ROM, so the walking is done here.
//!
//! A `Disk` has no way to write. Nothing on one is trusted: every walk has an end, and damage is
//! an error.

mod cluster_map;
mod directory;
mod disk;
mod file;
#[cfg(test)]
mod tests;
mod volume;

pub use disk::{Disk, SECTOR_BYTES, Sectors};
pub use file::FatFile;
