//! Bytes at any offset, from a device that reads whole sectors.

use crate::arm9::files::error::FileError;
use core::ops::Range;

pub const SECTOR_BYTES: usize = 512;
/// Each request has a cost of its own, so a long read asks for several sectors at once.
const MOST_SECTORS: usize = 4;

/// Room for one request, in whole lines of the ARM9's cache.
#[repr(C, align(32))]
pub struct Sectors(pub [u8; MOST_SECTORS * SECTOR_BYTES]);

pub trait Disk {
    /// Reads `count` sectors into the start of `buffer`.
    fn read(&mut self, first: u32, count: usize, buffer: &mut Sectors) -> Result<(), FileError>;
}

/// A disk, and the sectors that it read last.
pub struct CachedDisk<D> {
    disk: D,
    buffer: Sectors,
    held: Range<u32>,
}

impl<D: Disk> CachedDisk<D> {
    pub fn new(disk: D) -> Self {
        Self { disk, buffer: Sectors([0; _]), held: 0..0 }
    }

    pub fn read(&mut self, mut offset: u64, mut output: &mut [u8]) -> Result<(), FileError> {
        while !output.is_empty() {
            let sector = u32::try_from(offset / SECTOR_BYTES as u64);
            let sector = sector.map_err(|_| FileError::DamagedFat)?;
            let within_sector = offset as usize % SECTOR_BYTES;
            if !self.held.contains(&sector) {
                self.load(sector, (within_sector + output.len()).div_ceil(SECTOR_BYTES))?;
            }
            let start = (sector - self.held.start) as usize * SECTOR_BYTES + within_sector;
            let at_hand = &self.buffer.0[start..self.held.len() * SECTOR_BYTES];
            let (filled, rest) = output.split_at_mut(at_hand.len().min(output.len()));
            filled.copy_from_slice(&at_hand[..filled.len()]);
            offset += filled.len() as u64;
            output = rest;
        }
        Ok(())
    }

    pub fn read_array<const N: usize>(&mut self, offset: u64) -> Result<[u8; N], FileError> {
        let mut bytes = [0; N];
        self.read(offset, &mut bytes)?;
        Ok(bytes)
    }

    fn load(&mut self, first: u32, wanted: usize) -> Result<(), FileError> {
        let count = wanted.min(MOST_SECTORS);
        let end = first.checked_add(count as u32).ok_or(FileError::DamagedFat)?;
        self.held = 0..0;
        self.disk.read(first, count, &mut self.buffer)?;
        self.held = first..end;
        Ok(())
    }
}
