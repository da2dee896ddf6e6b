//! The ROM's own path, which a homebrew loader passes as the first of its arguments.

use super::error::FileError;
use crate::console::require_console;
use core::cell::UnsafeCell;

/// FAT allows a path of 260 characters.
const MOST_BYTES: usize = 512;

struct Arguments(UnsafeCell<[u8; MOST_BYTES]>);

// SAFETY: only `start.s` writes it, before any Rust runs.
unsafe impl Sync for Arguments {}

/// `start.s` fills this section, since a loader leaves the text where the statics are about to be
/// cleared. In a game that opens no file the linker drops it, and nothing is copied.
#[cfg_attr(arm9, unsafe(link_section = ".argv"))]
static ARGUMENTS: Arguments = Arguments(UnsafeCell::new([0; MOST_BYTES]));

/// Where the ROM is, as `fat:/games/game.nds` says it.
#[derive(Debug, PartialEq, Eq)]
pub struct RomPath<'a> {
    /// Before the colon; empty if there is none.
    pub device: &'a str,
    pub path: &'a str,
}

impl RomPath<'_> {
    pub fn from_loader() -> Result<Self, FileError> {
        require_console();
        // The compiler must not take the zeros that it knows of for the contents.
        let arguments = core::hint::black_box(ARGUMENTS.0.get());
        // SAFETY: it is a static that nothing writes any more.
        RomPath::parse(unsafe { &*arguments })
    }

    /// The arguments are parted by zeros.
    fn parse(arguments: &[u8]) -> Result<RomPath<'_>, FileError> {
        let first = arguments.split(|&byte| byte == 0).next().unwrap_or_default();
        if first.is_empty() {
            return Err(FileError::NoArgv);
        }
        let text = str::from_utf8(first).map_err(|_| FileError::RomNotFound)?;
        let (device, path) = text.split_once(':').unwrap_or(("", text));
        Ok(RomPath { device, path })
    }

    pub fn is_on_dsi_sd_card(&self) -> bool {
        self.device == "sd"
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_argument_is_the_path_whether_or_not_it_is_terminated() {
        let wanted = Ok(RomPath { device: "fat", path: "/My Games/a.nds" });
        assert_eq!(RomPath::parse(b"fat:/My Games/a.nds\0--level\0"), wanted);
        assert_eq!(RomPath::parse(b"fat:/My Games/a.nds"), wanted);
        assert_eq!(RomPath::parse(b"/a.nds"), Ok(RomPath { device: "", path: "/a.nds" }));
        assert_eq!(RomPath::parse(&[0; MOST_BYTES]), Err(FileError::NoArgv));
    }
}
