//! Where a FAT volume is on its disk, and how its clusters link up.

use super::disk::{CachedDisk, Disk, SECTOR_BYTES};
use crate::arm9::files::error::FileError;
use hadris_fat_raw::{Geometry, parse_boot};

// In a master boot record.
const PARTITION_TABLE: usize = 0x1BE;
const PARTITION_RECORD_BYTES: usize = 16;
const PARTITIONS: usize = 4;

pub struct Volume<D> {
    disk: CachedDisk<D>,
    /// In bytes from the disk's start.
    start: u64,
    geometry: Geometry,
}

impl<D: Disk> Volume<D> {
    /// The whole disk if it has no partition table, or else its first partition that is FAT.
    pub fn mount(disk: D) -> Result<Self, FileError> {
        let mut disk = CachedDisk::new(disk);
        let first_sector = disk.read_array(0)?;
        if let Ok(geometry) = parse_boot(&first_sector) {
            return Ok(Self { disk, start: 0, geometry });
        }
        let (records, _) = first_sector[PARTITION_TABLE..].as_chunks();
        for start in records.iter().take(PARTITIONS).filter_map(partition_start) {
            if let Ok(boot_sector) = disk.read_array(start)
                && let Ok(geometry) = parse_boot(&boot_sector)
            {
                return Ok(Self { disk, start, geometry });
            }
        }
        Err(FileError::NotFat)
    }

    pub fn geometry(&self) -> &Geometry {
        &self.geometry
    }

    /// `offset` is in bytes from the volume's start.
    pub fn read(&mut self, offset: u64, output: &mut [u8]) -> Result<(), FileError> {
        self.disk.read(self.start + offset, output)
    }

    pub fn cluster_offset(&self, cluster: u32) -> Result<u64, FileError> {
        self.geometry.cluster_offset(cluster).ok_or(FileError::DamagedFat)
    }

    /// `None` at the end of the chain.
    pub fn next_cluster(&mut self, cluster: u32) -> Result<Option<u32>, FileError> {
        let kind = self.geometry.kind();
        let table = self.geometry.fat_copy(self.geometry.active_fat());
        let mut entry = [0; 4];
        self.read(table + kind.entry_offset(cluster.into()), &mut entry[..kind.entry_len()])?;
        let link = kind.decode(cluster.into(), &entry);
        kind.next(link, self.geometry.max_cluster()).map_err(|_| FileError::DamagedFat)
    }
}

/// In bytes; `None` for a record that is not in use.
fn partition_start(record: &[u8; PARTITION_RECORD_BYTES]) -> Option<u64> {
    let kind = record[4];
    let first_sector = u32::from_le_bytes([record[8], record[9], record[10], record[11]]);
    (kind != 0).then_some(u64::from(first_sector) * SECTOR_BYTES as u64)
}
