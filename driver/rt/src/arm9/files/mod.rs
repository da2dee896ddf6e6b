//! The files in the ROM's own file system.
//!
//! On a flashcart the ROM is itself a file: `argv` says which, `dldi` reads the memory card's
//! sectors, and `fat` finds the file among them. Failing that, `card` reads it as a game card,
//! which emulators answer. Either way `name_table` finds where a path's bytes are in the ROM, and
//! [`RomFile`] reads within those bounds.
//!
//! Nothing here writes to a card, and none of it is linked into a game that opens no file.

mod argv;
mod card;
mod dldi;
mod error;
mod fat;
mod name_table;
mod rom_file;
mod slots;

pub use error::FileError;
pub use rom_file::RomFile;
