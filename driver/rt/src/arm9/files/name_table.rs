//! Finds a path in a ROM's file system (GBATEK, "DS Cartridge NitroROM File System").
//!
//! The name table opens with a record for each directory, which says where its list of names is and
//! numbers its first file. The file table has each file's start and end.

use septet::{ReadError, Reader};

/// In both tables.
const RECORD_BYTES: u32 = 8;
const ROOT: Node = Node::Directory(0);
/// A card that does not answer reads as endless names.
const MOST_NAME_TABLE_BYTES: u32 = 1 << 20;

/// Where the two tables are in the ROM.
pub struct FileSystem {
    pub name_table: u32,
    pub file_table: u32,
}

/// Where a file is in the ROM.
#[derive(Debug, PartialEq, Eq)]
pub struct Extent {
    pub start: u32,
    pub len: u32,
}

/// What a name stands for, by its number.
#[derive(Clone, Copy)]
enum Node {
    Directory(u16),
    File(u16),
}

/// An entry in a list of names: a length with a flag, the name, and for a directory its number.
struct Entry([u8; 1 + 127 + 2]);

impl Entry {
    const DIRECTORY_FLAG: u8 = 0x80;

    /// Empty at the end of the list.
    fn name(&self) -> &[u8] {
        let len = usize::from(self.0[0] & !Self::DIRECTORY_FLAG);
        &self.0[1..][..len]
    }

    fn directory_number(&self) -> Option<u16> {
        const NUMBER_BITS: u16 = 0xFFF;
        let at = 1 + self.name().len();
        let id = u16::from_le_bytes([self.0[at], self.0[at + 1]]);
        (self.0[0] & Self::DIRECTORY_FLAG != 0).then_some(id & NUMBER_BITS)
    }

    fn stored_len(&self) -> u32 {
        let number_len = if self.directory_number().is_some() { 2 } else { 0 };
        1 + self.name().len() as u32 + number_len
    }
}

impl FileSystem {
    /// From the ROM's header.
    pub fn of(rom: &mut impl Reader) -> Result<Self, ReadError> {
        const NAME_TABLE_FIELD: u32 = 0x40;
        const FILE_TABLE_FIELD: u32 = 0x48;
        Ok(Self {
            name_table: u32::from_le_bytes(read_array(rom, NAME_TABLE_FIELD)?),
            file_table: u32::from_le_bytes(read_array(rom, FILE_TABLE_FIELD)?),
        })
    }

    /// Whether a name table is really there: the root's names follow the records that it counts.
    pub fn is_in(&self, rom: &mut impl Reader) -> bool {
        let Ok([names_offset @ .., _, _, count_low, count_high]) =
            read_array::<8>(rom, self.name_table)
        else {
            return false;
        };
        let directories = u32::from(u16::from_le_bytes([count_low, count_high]));
        directories != 0 && u32::from_le_bytes(names_offset) == RECORD_BYTES * directories
    }

    pub fn find(&self, rom: &mut impl Reader, path: &str) -> Result<Extent, ReadError> {
        let mut node = ROOT;
        for name in path.split('/').filter(|name| !name.is_empty()) {
            let Node::Directory(directory) = node else { return Err(ReadError) };
            node = self.find_in_directory(rom, directory, name)?;
        }
        let Node::File(file) = node else { return Err(ReadError) };
        let record = self.file_table.wrapping_add(RECORD_BYTES * u32::from(file));
        let start = u32::from_le_bytes(read_array(rom, record)?);
        let end = u32::from_le_bytes(read_array(rom, record.wrapping_add(4))?);
        let len = end.checked_sub(start).ok_or(ReadError)?;
        Ok(Extent { start, len })
    }

    fn find_in_directory(
        &self,
        rom: &mut impl Reader,
        directory: u16,
        name: &str,
    ) -> Result<Node, ReadError> {
        let record = self.name_table.wrapping_add(RECORD_BYTES * u32::from(directory));
        let mut offset = u32::from_le_bytes(read_array(rom, record)?);
        let mut next_file = u16::from_le_bytes(read_array(rom, record.wrapping_add(4))?);
        while offset <= MOST_NAME_TABLE_BYTES {
            let entry = Entry(read_array(rom, self.name_table.wrapping_add(offset))?);
            if entry.name().is_empty() {
                break;
            }
            let node = entry.directory_number().map_or(Node::File(next_file), Node::Directory);
            if entry.name() == name.as_bytes() {
                return Ok(node);
            }
            if let Node::File(_) = node {
                next_file = next_file.wrapping_add(1);
            }
            offset += entry.stored_len();
        }
        Err(ReadError)
    }
}

fn read_array<const N: usize>(rom: &mut impl Reader, offset: u32) -> Result<[u8; N], ReadError> {
    let mut bytes = [0; N];
    rom.read(offset, &mut bytes)?;
    Ok(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::vec::Vec;

    /// Like a card, it reads as 0xFF past its end.
    struct Rom(Vec<u8>);

    impl Reader for Rom {
        fn read(&mut self, offset: u32, buffer: &mut [u8]) -> Result<(), ReadError> {
            for (byte, at) in buffer.iter_mut().zip(offset as usize..) {
                *byte = self.0.get(at).copied().unwrap_or(0xFF);
            }
            Ok(())
        }
    }

    /// Looks in a ROM that has `a`, `music/theme` and `b`.
    fn find(path: &str) -> Option<Extent> {
        let file_table = [100, 110, 200, 220, 300, 330].map(u32::to_le_bytes).concat();
        let directories = [16, 0, 0, 0, 0, 0, 2, 0, 29, 0, 0, 0, 2, 0, 0, 0xF0];
        let names = b"\x01a\x85music\x01\xF0\x01b\0\x05theme\0";
        let mut rom = Rom([&file_table[..], &directories, names].concat());
        FileSystem { name_table: 24, file_table: 0 }.find(&mut rom, path).ok()
    }

    #[test]
    fn files_are_numbered_past_the_directories_between_them() {
        assert_eq!(find("a"), Some(Extent { start: 100, len: 10 }));
        assert_eq!(find("b"), Some(Extent { start: 200, len: 20 }));
        assert_eq!(find("/music/theme"), Some(Extent { start: 300, len: 30 }));
    }

    #[test]
    fn only_a_whole_path_to_a_file_is_found() {
        for path in ["", "music", "theme", "a/b", "music/a", "music/them"] {
            assert_eq!(find(path), None, "{path}");
        }
    }

    #[test]
    fn a_card_that_does_not_answer_has_no_files() {
        let file_system = FileSystem { name_table: 0x200, file_table: 0x400 };
        assert!(file_system.find(&mut Rom(Vec::new()), "a").is_err());
        assert!(!file_system.is_in(&mut Rom(Vec::new())));
        assert!(!file_system.is_in(&mut Rom(std::vec![0; 0x800])));
    }
}
