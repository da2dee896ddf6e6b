//! One open file.

use super::cluster_map::ClusterMap;
use super::directory::find_file;
use super::disk::Disk;
use super::volume::Volume;
use crate::arm9::files::error::FileError;
use septet::{ReadError, Reader};

pub struct FatFile<D> {
    volume: Volume<D>,
    clusters: ClusterMap,
    len: u32,
}

impl<D: Disk> FatFile<D> {
    pub fn open(disk: D, path: &str) -> Result<Self, FileError> {
        let mut volume = Volume::mount(disk)?;
        let entry = find_file(&mut volume, path)?;
        let first_cluster = entry.first_cluster(volume.geometry().kind());
        let cluster_count = entry.size().div_ceil(volume.geometry().cluster_size());
        let clusters = ClusterMap::new(&mut volume, first_cluster, cluster_count)?;
        Ok(Self { volume, clusters, len: entry.size() })
    }
}

impl<D: Disk> Reader for FatFile<D> {
    fn read(&mut self, mut offset: u32, mut buffer: &mut [u8]) -> Result<(), ReadError> {
        let left = self.len.checked_sub(offset).ok_or(ReadError)?;
        if buffer.len() > left as usize {
            return Err(ReadError);
        }
        let cluster_bytes = self.volume.geometry().cluster_size();
        while !buffer.is_empty() {
            let cluster = self.clusters.cluster(&mut self.volume, offset / cluster_bytes)?;
            let within_cluster = offset % cluster_bytes;
            let count = buffer.len().min((cluster_bytes - within_cluster) as usize);
            let (from_this_cluster, rest) = buffer.split_at_mut(count);
            let start = self.volume.cluster_offset(cluster)? + u64::from(within_cluster);
            self.volume.read(start, from_this_cluster)?;
            offset += count as u32;
            buffer = rest;
        }
        Ok(())
    }
}
