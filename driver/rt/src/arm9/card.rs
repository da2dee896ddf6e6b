//! Reads the ROM's own file system through the game card's registers.

use crate::common::{Register, registers};
use septet::{ReadError, Reader};
use voladdress::{Safe, VolBlock};

registers! {
    AUXSPICNT: Register<u16> = 0x0400_01A0;
    ROMCTRL: Register<u32> = 0x0400_01A4;
    CARD_COMMAND: VolBlock<u8, (), Safe, 8> = 0x0400_01A8;
    EXMEMCNT: Register<u16> = 0x0400_0204;
    CARD_DATA: Register<u32> = 0x0410_0010;
    // The copy of the ROM's header that every loader leaves at the top of main RAM.
    NAME_TABLE: Register<u32> = 0x027F_FE40;
    FILE_TABLE: Register<u32> = 0x027F_FE48;
    CARD_TIMING: Register<u32> = 0x027F_FE60;
}

const PAGE: usize = 512;

/// A file that `septet rom --file` has put in the ROM.
///
/// Emulators answer card reads. Most flashcarts do not, and there [`Self::open`] fails.
pub struct RomFile {
    start: u32,
    len: u32,
    page: [u8; PAGE],
    page_start: Option<u32>,
}

impl RomFile {
    /// Finds a file by its path, such as `"music/sound.sdat"`.
    pub fn open(path: &str) -> Result<Self, ReadError> {
        const DIRECTORY: u8 = 0x80;
        let mut rom = Self { start: 0, len: u32::MAX, page: [0; PAGE], page_start: None };
        let names = NAME_TABLE.read();
        let (mut directory, mut file) = (0, None);
        for wanted in path.split('/').filter(|part| !part.is_empty()) {
            let [a, b, c, d, low, high] = rom.array(names + 8 * directory)?;
            let mut at = names.wrapping_add(u32::from_le_bytes([a, b, c, d]));
            let mut number = u16::from_le_bytes([low, high]);
            file = loop {
                let entry: [u8; 130] = rom.array(at)?;
                let (len, is_directory) =
                    (usize::from(entry[0] & !DIRECTORY), entry[0] & DIRECTORY != 0);
                if len == 0 || at.wrapping_sub(names) > 1 << 20 {
                    return Err(ReadError);
                } else if entry[1..=len] == *wanted.as_bytes() {
                    directory =
                        u32::from(u16::from_le_bytes([entry[len + 1], entry[len + 2]]) & 0xFFF);
                    break (!is_directory).then_some(number);
                }
                at = at.wrapping_add(len as u32 + if is_directory { 3 } else { 1 });
                number = number.wrapping_add((!is_directory).into());
            };
        }
        let record = FILE_TABLE.read() + 8 * u32::from(file.ok_or(ReadError)?);
        let (start, end) =
            (u32::from_le_bytes(rom.array(record)?), u32::from_le_bytes(rom.array(record + 4)?));
        Ok(Self { start, len: end.checked_sub(start).ok_or(ReadError)?, ..rom })
    }

    /// The file's length in bytes.
    pub fn size(&self) -> u32 {
        self.len
    }

    fn array<const N: usize>(&mut self, offset: u32) -> Result<[u8; N], ReadError> {
        let mut bytes = [0; N];
        self.read(offset, &mut bytes).map(|()| bytes)
    }

    fn fetch(&mut self, page_start: u32) -> Result<(), ReadError> {
        const CARD_TO_ARM7: u16 = 1 << 11;
        const ROM_MODE: u16 = 1 << 15;
        const READ: u8 = 0xB7;
        const WORD_READY: u32 = 1 << 23;
        const BLOCK_SIZE: u32 = 7 << 24;
        const START_ONE_PAGE: u32 = 1 << 31 | 1 << 29 | 1 << 24;
        const PATIENCE: u32 = 100_000;
        self.page_start = None;
        EXMEMCNT.write(EXMEMCNT.read() & !CARD_TO_ARM7);
        AUXSPICNT.write(ROM_MODE);
        let [a, b, c, d] = page_start.to_be_bytes();
        CARD_COMMAND
            .iter()
            .zip([READ, a, b, c, d, 0, 0, 0])
            .for_each(|(register, byte)| register.write(byte));
        ROMCTRL.write(CARD_TIMING.read() & !BLOCK_SIZE | START_ONE_PAGE);
        for word in self.page.as_chunks_mut().0 {
            (0..PATIENCE).find(|_| ROMCTRL.read() & WORD_READY != 0).ok_or(ReadError)?;
            *word = CARD_DATA.read().to_le_bytes();
        }
        self.page_start = Some(page_start);
        Ok(())
    }
}

impl Reader for RomFile {
    fn read(&mut self, offset: u32, mut buffer: &mut [u8]) -> Result<(), ReadError> {
        offset.checked_add(buffer.len() as u32).filter(|&end| end <= self.len).ok_or(ReadError)?;
        let mut at = self.start.wrapping_add(offset);
        while !buffer.is_empty() {
            let within = at as usize % PAGE;
            if self.page_start != Some(at - within as u32) {
                self.fetch(at - within as u32)?;
            }
            let (now, later) = buffer.split_at_mut(buffer.len().min(PAGE - within));
            now.copy_from_slice(&self.page[within..within + now.len()]);
            (at, buffer) = (at.wrapping_add(now.len() as u32), later);
        }
        Ok(())
    }
}
