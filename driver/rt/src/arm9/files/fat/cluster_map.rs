//! Finds any cluster of a file without walking its chain from the start.
//!
//! The chain is walked once, and cut into equal stretches. One that lies in one piece needs no
//! more of the table. One that is fragmented is walked from where it was last read, or from its
//! own start, so a stream costs one link for each cluster however many others play beside it.

use super::disk::Disk;
use super::volume::Volume;
use crate::arm9::files::error::FileError;
use hadris_fat_raw::ChainGuard;

const STRETCHES: usize = 64;

/// A cluster of the file.
#[derive(Clone, Copy, Default)]
struct Link {
    /// Its place in its stretch.
    step: u32,
    /// Its number on the volume.
    cluster: u32,
}

#[derive(Clone, Copy, Default)]
struct Stretch {
    first_cluster: u32,
    is_fragmented: bool,
    last_read: Link,
}

pub struct ClusterMap {
    stretches: [Stretch; STRETCHES],
    clusters_a_stretch: u32,
}

impl ClusterMap {
    /// Fails unless the chain really has `clusters` clusters, each once.
    pub fn new(
        volume: &mut Volume<impl Disk>,
        first: u32,
        clusters: u32,
    ) -> Result<Self, FileError> {
        let clusters_a_stretch = clusters.div_ceil(STRETCHES as u32).max(1);
        let mut stretches = [Stretch::default(); STRETCHES];
        let mut guard = ChainGuard::new(first);
        let mut cluster = first;
        for index in 0..clusters {
            if index != 0 {
                cluster = follow(volume, cluster)?;
                if !guard.step(cluster) {
                    return Err(FileError::DamagedFat);
                }
            }
            volume.cluster_offset(cluster)?;
            let stretch = &mut stretches[(index / clusters_a_stretch) as usize];
            let step = index % clusters_a_stretch;
            if step == 0 {
                stretch.first_cluster = cluster;
                stretch.last_read = Link { step, cluster };
            }
            stretch.is_fragmented |= cluster != stretch.first_cluster + step;
        }
        Ok(Self { stretches, clusters_a_stretch })
    }

    /// The number on the volume of the file's cluster `index`.
    pub fn cluster(
        &mut self,
        volume: &mut Volume<impl Disk>,
        index: u32,
    ) -> Result<u32, FileError> {
        let stretch = self.stretches.get_mut((index / self.clusters_a_stretch) as usize);
        let stretch = stretch.ok_or(FileError::DamagedFat)?;
        let step = index % self.clusters_a_stretch;
        if !stretch.is_fragmented {
            return Ok(stretch.first_cluster + step);
        }
        let link = &mut stretch.last_read;
        if link.step > step {
            *link = Link { step: 0, cluster: stretch.first_cluster };
        }
        while link.step < step {
            link.cluster = follow(volume, link.cluster)?;
            link.step += 1;
        }
        Ok(link.cluster)
    }
}

fn follow(volume: &mut Volume<impl Disk>, cluster: u32) -> Result<u32, FileError> {
    volume.next_cluster(cluster)?.ok_or(FileError::DamagedFat)
}
