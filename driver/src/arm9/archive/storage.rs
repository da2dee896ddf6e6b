//! Where an archive's bytes come from.

use crate::arm9::error::Error;
use crate::format::archive::Extent;

/// Reads an archive from a file system, a card or anywhere else.
///
/// It is called only from the game's own calls, never from an interrupt.
pub trait Reader {
    /// Fills `buffer` with the bytes at `offset` from the archive's start.
    ///
    /// # Errors
    /// [`ReadError`] if any of them cannot be had.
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
        let rest = self.get(offset as usize..).ok_or(ReadError)?;
        buffer.copy_from_slice(rest.get(..buffer.len()).ok_or(ReadError)?);
        Ok(())
    }
}

pub enum Storage<'a, R> {
    None,
    Embedded(&'static [u8]),
    Borrowed(&'a mut dyn Reader),
    Owned(R),
}

impl<R: Reader> Storage<'_, R> {
    /// Whether files must be loaded before they can play.
    pub fn needs_loading(&self) -> bool {
        matches!(self, Self::Borrowed(_) | Self::Owned(_))
    }

    /// Reads from `offset` in `file`.
    pub fn read(&mut self, file: Extent, offset: u32, buffer: &mut [u8]) -> Result<(), Error> {
        let room = file.len.checked_sub(offset).ok_or(Error::BadData)?;
        if buffer.len() > room as usize {
            return Err(Error::BadData);
        }
        let offset = file.offset.checked_add(offset).ok_or(Error::BadData)?;
        match self {
            Self::None => Err(Error::NoArchive),
            Self::Embedded(bytes) => bytes.read(offset, buffer).or(Err(Error::BadData)),
            Self::Borrowed(reader) => Ok(reader.read(offset, buffer)?),
            Self::Owned(reader) => Ok(reader.read(offset, buffer)?),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_read_stays_inside_its_file() {
        let mut storage = Storage::Owned(&b"0123456789"[..]);
        let file = Extent { offset: 2, len: 4 };
        let mut buffer = [0; 2];
        assert_eq!(storage.read(file, 2, &mut buffer), Ok(()));
        assert_eq!(&buffer, b"45");
        assert_eq!(storage.read(file, 3, &mut buffer), Err(Error::BadData));
        assert_eq!(storage.read(file, u32::MAX, &mut buffer), Err(Error::BadData));
        let beyond = Extent { offset: 9, len: 4 };
        assert_eq!(storage.read(beyond, 0, &mut buffer), Err(Error::ReadFailed));
    }
}
