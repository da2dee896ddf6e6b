//! Why a file could not be opened.

use core::fmt;
use septet::ReadError;

/// Why [`RomFile::try_open`](crate::RomFile::try_open) failed. Its text says what a player can do.
///
/// All but [`Self::NotInRom`] also mean that there is no game card to fall back on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileError {
    /// The ROM was read, and has no file of that path.
    NotInRom,
    /// The loader did not pass the ROM's path as argv.
    NoArgv,
    /// The loader did not patch in a DLDI driver.
    NoDldi,
    /// The ROM is on a DSi's own SD card, which no DLDI driver reads.
    DsiSdCard,
    /// The DLDI driver did not start, or failed to read.
    DiskFailed,
    /// The memory card has no FAT volume.
    NotFat,
    /// The memory card has no file at the path that argv gives.
    RomNotFound,
    /// A cluster chain is broken.
    DamagedFat,
}

impl FileError {
    /// The cause and the cure, parted by `"; "`. Each fits a row of 32 letters.
    pub const fn text(self) -> &'static str {
        match self {
            Self::NotInRom => "the ROM has no such file",
            Self::NoArgv => "the loader passed no argv; start the game from hbmenu",
            Self::NoDldi => "the ROM has no DLDI driver; patch it, or use hbmenu",
            Self::DsiSdCard => "a DSi's SD card cannot be read; use a flashcart",
            Self::DiskFailed => "the DLDI driver cannot read; check the memory card",
            Self::NotFat => "the memory card is not FAT; format it as FAT16 or FAT32",
            Self::RomNotFound => "the ROM is not where argv says; start the game from hbmenu",
            Self::DamagedFat => "the memory card's FAT is damaged; copy the ROM again",
        }
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.text())
    }
}

impl core::error::Error for FileError {}

impl From<FileError> for ReadError {
    fn from(_: FileError) -> Self {
        Self
    }
}

impl From<FileError> for septet::Error {
    fn from(_: FileError) -> Self {
        Self::ReadFailed
    }
}
