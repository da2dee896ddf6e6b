//! The files in the ROM's own file system.
//!
//! `card` reads the ROM's bytes, `name_table` finds where a path's bytes are among them, and
//! [`RomFile`] reads within those bounds. Nothing here writes to the card.

mod card;
mod name_table;

use crate::registers::{Register, registers};
use card::Card;
use name_table::{Extent, FileSystem};
use septet::{ReadError, Reader};

registers! {
    // The copy of the ROM's header that every loader leaves at the top of main RAM.
    HEADER_NAME_TABLE: Register<u32> = 0x027F_FE40;
    HEADER_FILE_TABLE: Register<u32> = 0x027F_FE48;
}

/// A file that `septet rom --file` has put in the ROM.
///
/// Emulators answer card reads. Most flashcarts do not, and there [`Self::open`] fails.
///
/// ```no_run
/// use septet::Sound;
/// use septet_rt::{Arm9, RomFile};
///
/// let mut file = RomFile::open("sound.sdat")?;
/// let mut sound = Sound::new(Arm9, septet_rt::memory!(64 << 10))?;
/// sound.start()?;
/// sound.mount_reader(&mut file)?;
/// # Ok::<(), septet::Error>(())
/// ```
pub struct RomFile {
    card: Card,
    extent: Extent,
}

impl RomFile {
    /// Finds a file by its path, such as `"music/sound.sdat"`.
    ///
    /// # Errors
    /// If the card does not answer, or has no file of that path.
    pub fn open(path: &str) -> Result<Self, ReadError> {
        let mut card = Card::new();
        let file_system = FileSystem {
            name_table: HEADER_NAME_TABLE.read(),
            file_table: HEADER_FILE_TABLE.read(),
        };
        let extent = file_system.find(&mut card, path)?;
        Ok(Self { card, extent })
    }

    /// The file's length in bytes.
    pub fn size(&self) -> u32 {
        self.extent.len
    }
}

impl Reader for RomFile {
    fn read(&mut self, offset: u32, buffer: &mut [u8]) -> Result<(), ReadError> {
        let end = offset.checked_add(buffer.len() as u32).ok_or(ReadError)?;
        if end > self.extent.len {
            return Err(ReadError);
        }
        self.card.read(self.extent.start.wrapping_add(offset), buffer)
    }
}
