//! Follows a path through a volume's directories.

use super::disk::Disk;
use super::volume::Volume;
use crate::arm9::files::error::FileError;
use hadris_fat_raw::lfn::Assembler;
use hadris_fat_raw::name::eq_folded;
use hadris_fat_raw::{MAX_DIR_ENTRIES, RootLocation, ShortEntry, Slot, fold_ascii, short_name};

const SLOT_BYTES: usize = 32;

/// The entry of the file at `path`. Long and short names both count, in any letter case.
pub fn find_file(volume: &mut Volume<impl Disk>, path: &str) -> Result<ShortEntry, FileError> {
    let root = volume.geometry().root();
    let mut directory = root;
    let mut names = path.split(['/', '\\']).filter(|name| !matches!(*name, "" | ".")).peekable();
    while let Some(name) = names.next() {
        let entry = find_entry(volume, directory, name)?;
        let is_last = names.peek().is_none();
        match (is_last, entry.is_dir()) {
            (true, false) => return Ok(entry),
            (false, true) => {}
            _ => break,
        }
        directory = match entry.first_cluster(volume.geometry().kind()) {
            // So `..` names the root.
            0 => root,
            cluster => RootLocation::Cluster(cluster),
        };
    }
    Err(FileError::RomNotFound)
}

fn find_entry(
    volume: &mut Volume<impl Disk>,
    directory: RootLocation,
    name: &str,
) -> Result<ShortEntry, FileError> {
    let mut slots = Slots::of(volume, directory)?;
    let mut long_name = Assembler::new();
    // A chain may loop, but no directory is longer than this.
    for _ in 0..MAX_DIR_ENTRIES {
        match slots.next(volume)? {
            Slot::End => break,
            Slot::Free => long_name.reset(),
            Slot::Long(part) => long_name.push(&part),
            Slot::Short(entry) => {
                let units = long_name.finish(entry.lfn_checksum()).unwrap_or_default();
                let has_long_name =
                    eq_folded(units.iter().copied(), name.encode_utf16(), fold_ascii);
                if !entry.is_label() && (has_long_name || has_short_name(&entry, name)) {
                    return Ok(entry);
                }
            }
        }
    }
    Err(FileError::RomNotFound)
}

fn has_short_name(entry: &ShortEntry, name: &str) -> bool {
    let mut shown = [0; short_name::DISPLAY_MAX];
    let len = short_name::display(&entry.name(), entry.nt_case(), char::from, &mut shown);
    shown[..len].eq_ignore_ascii_case(name.as_bytes())
}

/// Reads a directory's slots in order.
struct Slots {
    /// The offsets of those left in this cluster, or in the root of FAT16, which has no clusters.
    next: u64,
    end: u64,
    cluster: Option<u32>,
}

impl Slots {
    fn of(volume: &Volume<impl Disk>, directory: RootLocation) -> Result<Self, FileError> {
        match directory {
            RootLocation::Fixed { start, size } => {
                Ok(Self { next: start, end: start + size, cluster: None })
            }
            RootLocation::Cluster(cluster) => {
                let start = volume.cluster_offset(cluster)?;
                let end = start + u64::from(volume.geometry().cluster_size());
                Ok(Self { next: start, end, cluster: Some(cluster) })
            }
        }
    }

    fn next(&mut self, volume: &mut Volume<impl Disk>) -> Result<Slot, FileError> {
        if self.next >= self.end {
            let Some(cluster) = self.cluster else { return Ok(Slot::End) };
            let Some(following) = volume.next_cluster(cluster)? else { return Ok(Slot::End) };
            *self = Self::of(volume, RootLocation::Cluster(following))?;
        }
        let mut bytes = [0; SLOT_BYTES];
        volume.read(self.next, &mut bytes)?;
        self.next += SLOT_BYTES as u64;
        Ok(Slot::parse(&bytes))
    }
}
