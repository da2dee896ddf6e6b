//! The mounted archive, and which of its files are in memory.

use super::heap::{Block, Heap, Tag};
use super::port::Port;
use super::{Error, Platform};
use crate::Region;
use crate::engine::BankRegions;
use crate::format::archive::{Directory, Extent, Kind};
use crate::format::table;

/// Reads an archive from a file system, a card or anywhere else.
///
/// It is called only from the game's own calls, never from an interrupt.
pub trait Reader {
    /// Fills `buffer` with the bytes at `offset` from the archive's start.
    fn read(&mut self, offset: u32, buffer: &mut [u8]) -> Result<(), ReadError>;
}

/// A [`Reader`] could not give all the bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ReadError;

impl From<ReadError> for Error {
    fn from(ReadError: ReadError) -> Self {
        Self::ReadFailed
    }
}

impl Reader for &[u8] {
    fn read(&mut self, offset: u32, buffer: &mut [u8]) -> Result<(), ReadError> {
        let bytes = Extent { offset, len: buffer.len() as u32 }.of(self).ok_or(ReadError)?;
        buffer.iter_mut().zip(bytes).for_each(|(to, from)| *to = *from);
        Ok(())
    }
}

pub enum Archive<'a> {
    None,
    Embedded(&'static [u8]),
    Read(&'a mut dyn Reader),
}

impl Archive<'_> {
    /// Reads from `offset` in `file`.
    pub fn read(&mut self, file: Extent, offset: u32, buffer: &mut [u8]) -> Result<(), Error> {
        let fits = file.len.checked_sub(offset).is_some_and(|room| buffer.len() <= room as usize);
        let offset = file.offset.checked_add(offset).filter(|_| fits).ok_or(Error::BadData)?;
        match self {
            Self::None => Err(Error::NoArchive),
            Self::Embedded(bytes) => bytes.read(offset, buffer).map_err(|_| Error::BadData),
            Self::Read(reader) => Ok(reader.read(offset, buffer)?),
        }
    }
}

pub struct Library<'a> {
    pub archive: Archive<'a>,
    pub heap: Heap,
}

impl Library<'_> {
    pub fn directory(&self) -> Result<Directory<'_>, Error> {
        let block = |tag| Some(self.heap.bytes(self.heap.find(tag)?));
        match self.archive {
            Archive::None => return Err(Error::NoArchive),
            Archive::Embedded(bytes) => Directory::of(bytes),
            Archive::Read(_) => block(Tag::INFO)
                .zip(block(Tag::FAT))
                .and_then(|(info, fat)| Directory::new(info, fat)),
        }
        .ok_or(Error::BadData)
    }

    /// The number and the place of an item's file.
    pub fn entry(&self, kind: Kind, number: u16) -> Result<(u32, Extent), Error> {
        let directory = self.directory()?;
        directory.file_number(kind, number).zip(directory.file(kind, number)).ok_or(Error::NotFound)
    }

    /// An item's file; for a wave archive that loads one by one, its table.
    pub fn file(&self, kind: Kind, number: u16) -> Result<&[u8], Error> {
        let (file, extent) = self.entry(kind, number)?;
        if let Archive::Embedded(bytes) = self.archive {
            return extent.of(bytes).ok_or(Error::BadData);
        }
        let tag = if self.loads_one_by_one(kind, number) {
            Tag::wave_table(file)
        } else {
            Tag::file(file)
        };
        Ok(self.heap.bytes(self.heap.find(tag).ok_or(Error::NotLoaded)?))
    }

    pub fn loads_one_by_one(&self, kind: Kind, number: u16) -> bool {
        kind == Kind::WaveArchive
            && matches!(self.archive, Archive::Read(_))
            && self.directory().is_ok_and(|directory| directory.loads_individually(number))
    }

    pub fn bank(&self, number: u16, port: &Port<impl Platform>) -> Result<BankRegions, Error> {
        let mut regions = BankRegions {
            bank: port.locate(self.file(Kind::Bank, number)?)?,
            ..BankRegions::EMPTY
        };
        let archives = self.directory()?.wave_archives(number).ok_or(Error::NotFound)?;
        for (region, archive) in regions.waves.iter_mut().zip(archives) {
            if let Some(archive) = archive {
                *region = port.locate(self.file(Kind::WaveArchive, archive)?)?;
            }
        }
        Ok(regions)
    }

    pub fn wave(
        &self,
        archive: u16,
        index: u16,
        port: &Port<impl Platform>,
    ) -> Result<Region, Error> {
        let bytes = self.file(Kind::WaveArchive, archive)?;
        let offset = table::entry(bytes, index).ok_or(Error::NotFound)?;
        if self.loads_one_by_one(Kind::WaveArchive, archive) {
            let tag = Tag::wave(self.entry(Kind::WaveArchive, archive)?.0, index);
            return port.locate(self.heap.bytes(self.heap.find(tag).ok_or(Error::NotLoaded)?));
        }
        port.locate(bytes.get(offset as usize..).filter(|_| offset != 0).ok_or(Error::BadData)?)
    }

    /// Tells the ARM7 where a wave of a table is; 0 is nowhere.
    pub fn list_wave(
        &mut self,
        table: Block,
        index: u16,
        address: u32,
        port: &Port<impl Platform>,
    ) {
        let entries =
            self.heap.bytes_mut(table).get_mut(table::ENTRIES_OFFSET..).unwrap_or(&mut []);
        // One store, because the ARM7 may be reading the table.
        if let Ok(entries) = bytemuck::try_cast_slice_mut::<_, u32>(entries)
            && let Some(entry) = entries.get_mut(usize::from(index))
        {
            *entry = address;
            port.platform.clean(core::ptr::from_ref(entry).cast(), 4);
        }
    }
}
