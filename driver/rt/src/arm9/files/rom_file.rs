//! Finds a way to read the ROM, and one file in it.

use super::argv::RomPath;
use super::card::Card;
use super::dldi::Dldi;
use super::error::FileError;
use super::fat::FatFile;
use super::name_table::{Extent, FileSystem};
use crate::arm9::text_log::write_log;
use crate::registers::{Register, registers};
use septet::{ReadError, Reader};

registers! {
    // The copy of the ROM's header that every loader leaves at the top of main RAM.
    HEADER_NAME_TABLE: Register<u32> = 0x027F_FE40;
    HEADER_FILE_TABLE: Register<u32> = 0x027F_FE48;
}

/// A file that `septet rom --file` has put in the ROM.
///
/// On a flashcart it is read from the memory card, which takes a loader that passes argv and patches
/// in a DLDI driver, as hbmenu does. Otherwise it is read as from a game card, which emulators answer.
/// It holds about 3 KiB of buffers.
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
    rom: Rom,
    extent: Extent,
}

/// The whole ROM.
#[expect(clippy::large_enum_variant, reason = "there is no heap to box it on")]
enum Rom {
    Flashcart(FatFile<Dldi>),
    Card(Card),
}

impl RomFile {
    /// As [`Self::try_open`], but the cause of a failure goes to the [text log](crate::logs).
    ///
    /// # Errors
    /// If the ROM cannot be read, or has no file of that path.
    pub fn open(path: &str) -> Result<Self, ReadError> {
        Self::try_open(path).map_err(|cause| {
            write_log(format_args!("{path}: {cause}"));
            ReadError
        })
    }

    /// Finds a file by its path, such as `"music/sound.sdat"`.
    ///
    /// ```no_run
    /// match septet_rt::RomFile::try_open("sound.sdat") {
    ///     Ok(file) => septet_rt::log!("{} bytes", file.size()),
    ///     Err(cause) => septet_rt::log!("no sound: {cause}"),
    /// }
    /// ```
    ///
    /// # Errors
    /// [`FileError::NotInRom`] if there is no such file. If the ROM itself cannot be read, the error
    /// says what the flashcart or its loader lacks.
    pub fn try_open(path: &str) -> Result<Self, FileError> {
        let mut rom = match open_on_flashcart() {
            Ok(file) => Rom::Flashcart(file),
            Err(cause) => Rom::Card(open_card().ok_or(cause)?),
        };
        let file_system = match &mut rom {
            Rom::Flashcart(file) => FileSystem::of(file).map_err(|_| FileError::RomNotFound)?,
            Rom::Card(_) => loaded_file_system(),
        };
        let extent = file_system.find(&mut rom, path).map_err(|_| FileError::NotInRom)?;
        Ok(Self { rom, extent })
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
        self.rom.read(self.extent.start.wrapping_add(offset), buffer)
    }
}

impl Reader for Rom {
    fn read(&mut self, offset: u32, buffer: &mut [u8]) -> Result<(), ReadError> {
        match self {
            Self::Flashcart(file) => file.read(offset, buffer),
            Self::Card(card) => card.read(offset, buffer),
        }
    }
}

fn open_on_flashcart() -> Result<FatFile<Dldi>, FileError> {
    let rom = RomPath::from_loader()?;
    let disk = Dldi::start().map_err(|cause| match cause {
        FileError::NoDldi if rom.is_on_dsi_sd_card() => FileError::DsiSdCard,
        cause => cause,
    })?;
    FatFile::open(disk, rom.path)
}

/// A flashcart answers with nothing or with its own menu, so the answer is checked.
fn open_card() -> Option<Card> {
    let mut card = Card::new();
    loaded_file_system().is_in(&mut card).then_some(card)
}

/// A card does not give its header to the ordinary read command.
fn loaded_file_system() -> FileSystem {
    FileSystem { name_table: HEADER_NAME_TABLE.read(), file_table: HEADER_FILE_TABLE.read() }
}
