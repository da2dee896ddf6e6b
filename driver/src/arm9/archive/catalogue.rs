//! Finds an item's bytes, if they are in memory.

use super::storage::Storage;
use crate::Region;
use crate::arm9::error::Error;
use crate::arm9::heap::{Contents, Heap};
use crate::arm9::ids::{BankId, Item, WaveArchiveId, WaveId};
use crate::arm9::platform::Platform;
use crate::arm9::shared::Shared;
use crate::engine::BankRegions;
use crate::format::archive::{Directory, Extent, Kind};
use crate::format::{sequence, table};

/// One of the archive's files.
#[derive(Clone, Copy)]
pub struct File {
    /// Its number in the FAT. Items that share a file share its memory.
    pub number: u32,
    pub extent: Extent,
}

/// A view of the mounted archive. It reads nothing and changes nothing.
pub struct Catalogue<'a> {
    directory: Directory<'a>,
    embedded: Option<&'static [u8]>,
    heap: &'a Heap,
}

impl<'a> Catalogue<'a> {
    pub fn new<R>(storage: &Storage<R>, heap: &'a Heap) -> Result<Self, Error> {
        let embedded = match *storage {
            Storage::None => return Err(Error::NoArchive),
            Storage::Embedded(bytes) => Some(bytes),
            Storage::Borrowed(_) | Storage::Owned(_) => None,
        };
        let directory = match embedded {
            Some(bytes) => Directory::of(bytes),
            None => Directory::new(loaded(heap, Contents::Info)?, loaded(heap, Contents::Fat)?),
        };
        Ok(Self { directory: directory.ok_or(Error::BadData)?, embedded, heap })
    }

    pub fn directory(&self) -> Directory<'a> {
        self.directory
    }

    pub fn has(&self, item: Item) -> bool {
        match item.kind {
            Kind::Group => self.directory.group(item.number).is_some(),
            _ => self.file(item).is_ok(),
        }
    }

    pub fn file(&self, item: Item) -> Result<File, Error> {
        let number = self.directory.file_number(item.kind, item.number).ok_or(Error::NotFound)?;
        let extent = self.directory.file(item.kind, item.number).ok_or(Error::NotFound)?;
        Ok(File { number, extent })
    }

    pub fn loads_one_by_one(&self, item: Item) -> bool {
        item.kind == Kind::WaveArchive
            && self.embedded.is_none()
            && self.directory.loads_individually(item.number)
    }

    /// An item's file; for a wave archive that loads one by one, its table.
    pub fn bytes(&self, item: Item) -> Result<&'a [u8], Error> {
        let File { number: file, extent } = self.file(item)?;
        if let Some(archive) = self.embedded {
            extent.of(archive).ok_or(Error::BadData)
        } else if self.loads_one_by_one(item) {
            loaded(self.heap, Contents::WaveTable { file })
        } else {
            loaded(self.heap, Contents::File { file })
        }
    }

    /// The commands of a sequence or a sequence archive.
    pub fn commands(&self, item: Item, shared: &Shared<impl Platform>) -> Result<Region, Error> {
        let file = self.bytes(item)?;
        let offset = sequence::commands_offset(file).ok_or(Error::BadData)?;
        shared.locate(file)?.skip(offset).ok_or(Error::BadData)
    }

    pub fn bank(&self, id: BankId, shared: &Shared<impl Platform>) -> Result<BankRegions, Error> {
        let bank = shared.locate(self.bytes(id.into())?)?;
        let mut regions = BankRegions { bank, ..BankRegions::EMPTY };
        let archives = self.directory.wave_archives(id.0).ok_or(Error::NotFound)?;
        for (region, archive) in regions.waves.iter_mut().zip(archives) {
            if let Some(archive) = archive {
                *region = shared.locate(self.bytes(WaveArchiveId(archive).into())?)?;
            }
        }
        Ok(regions)
    }

    /// Memory that starts with a wave's record.
    pub fn wave(&self, id: WaveId, shared: &Shared<impl Platform>) -> Result<Region, Error> {
        let WaveId(archive, index) = id;
        let bytes = self.bytes(archive.into())?;
        let offset = table::entry(bytes, index).ok_or(Error::NotFound)?;
        if self.loads_one_by_one(archive.into()) {
            let file = self.file(archive.into())?.number;
            return shared.locate(loaded(self.heap, Contents::Wave { file, index })?);
        }
        if offset == 0 {
            return Err(Error::BadData);
        }
        shared.locate(bytes.get(offset as usize..).ok_or(Error::BadData)?)
    }
}

fn loaded(heap: &Heap, contents: Contents) -> Result<&[u8], Error> {
    heap.find(contents).map(|block| heap.bytes(block)).ok_or(Error::NotLoaded)
}
