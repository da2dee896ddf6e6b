//! The 512 bytes that open a cartridge. The offsets are GBATEK's "DS Cartridge Header".

use super::checksum::crc16;
use super::program::Program;
use crate::base::binary::Put;
use std::ops::Range;

pub const LEN: usize = 0x200;
/// Cards redirect reads below this, and emulators take code just under it for encrypted.
pub const SECURE_AREA_END: usize = 0x8000;

const GAME_TITLE: Range<usize> = 0x00..0x0C;
const GAME_CODE: usize = 0x0C;
const CAPACITY: usize = 0x14;
const ARM9: usize = 0x20;
const ARM7: usize = 0x30;
const NAME_TABLE: usize = 0x40;
const ALLOCATION_TABLE: usize = 0x48;
const NORMAL_COMMAND_TIMING: usize = 0x60;
const KEY1_COMMAND_TIMING: usize = 0x64;
const BANNER: usize = 0x68;
const SECURE_AREA_CRC: usize = 0x6C;
const SECURE_AREA_DELAY: usize = 0x6E;
const USED_BYTES: usize = 0x80;
const HEADER_BYTES: usize = 0x84;
const LOGO: usize = 0xC0;
const LOGO_CRC: usize = 0x15C;
const HEADER_CRC: usize = 0x15E;

/// Loaders and emulators know homebrew by this game code.
const HOMEBREW: &[u8] = b"####";
const SMALLEST_CHIP: usize = 128 << 10;

/// A program, and where its image is in the ROM.
pub struct Placed<'a> {
    pub program: &'a Program,
    pub offset: usize,
}

/// Where the parts of a ROM have been put.
pub struct Header<'a> {
    pub title: &'a str,
    pub arm9: Placed<'a>,
    pub arm7: Placed<'a>,
    pub name_table: Range<usize>,
    pub allocation_table: Range<usize>,
    pub banner: usize,
}

impl Header<'_> {
    /// Fills in the start of a ROM that is otherwise complete. The logo is left blank.
    pub fn write(&self, rom: &mut Vec<u8>) {
        put(rom, GAME_TITLE.start, &short_title(self.title));
        put(rom, GAME_CODE, HOMEBREW);
        rom[CAPACITY] = capacity(rom.len());
        for (field, Placed { program, offset }) in [(ARM9, &self.arm9), (ARM7, &self.arm7)] {
            rom.patch(field, *offset);
            rom.patch(field + 4, program.entry as usize);
            rom.patch(field + 8, program.address as usize);
            rom.patch(field + 12, program.image.len());
        }
        for (field, table) in
            [(NAME_TABLE, &self.name_table), (ALLOCATION_TABLE, &self.allocation_table)]
        {
            rom.patch(field, table.start);
            rom.patch(field + 4, table.len());
        }
        rom.patch(BANNER, self.banner);
        rom.patch(USED_BYTES, rom.len());
        rom.patch(HEADER_BYTES, LEN);

        // The usual timings of a mask ROM.
        rom.patch(NORMAL_COMMAND_TIMING, 0x0058_6000);
        rom.patch(KEY1_COMMAND_TIMING, 0x0018_08F8);
        put(rom, SECURE_AREA_DELAY, &0x051E_u16.to_le_bytes());

        // The header's own comes last, since it covers the other two.
        put_crc(rom, SECURE_AREA_CRC, LEN..SECURE_AREA_END);
        put_crc(rom, LOGO_CRC, LOGO..LOGO_CRC);
        put_crc(rom, HEADER_CRC, 0..HEADER_CRC);
    }
}

fn put(rom: &mut [u8], field: usize, bytes: &[u8]) {
    rom[field..][..bytes.len()].copy_from_slice(bytes);
}

fn put_crc(rom: &mut [u8], field: usize, covered: Range<usize>) {
    let crc = crc16(&rom[covered]);
    put(rom, field, &crc);
}

/// As much of the title's first line as the header can spell.
fn short_title(title: &str) -> Vec<u8> {
    let first_line = title.lines().next().unwrap_or("");
    let letters = first_line.bytes().filter(|byte| byte.is_ascii_alphanumeric() || *byte == b' ');
    letters.take(GAME_TITLE.len()).map(|letter| letter.to_ascii_uppercase()).collect()
}

/// How many times the smallest chip must be doubled to hold `used` bytes.
fn capacity(used: usize) -> u8 {
    (used.next_power_of_two() / SMALLEST_CHIP).max(1).ilog2() as u8
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_short_title_is_twelve_plain_capitals_of_the_first_line() {
        assert_eq!(short_title("Café no. 9\nby us"), b"CAF NO 9");
        assert_eq!(short_title("a very long title"), b"A VERY LONG ");
    }

    #[test]
    fn the_capacity_is_the_smallest_chip_that_holds_the_rom() {
        assert_eq!([512, 128 << 10, (128 << 10) + 1, 512 << 20].map(capacity), [0, 0, 1, 12]);
    }
}
