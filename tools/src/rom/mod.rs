//! Packs a `.nds` ROM.

mod banner;
mod file_system;

use crate::base::binary::Put;
use crate::base::problem::{Problem, Result};
use object::elf::{EM_ARM, PT_LOAD};
use object::read::elf::{ElfFile32, FileHeader, ProgramHeader};
use object::{LittleEndian, Object};
use std::collections::BTreeMap;
use std::ops::Range;

const CRC: crc::Crc<u16> = crc::Crc::<u16>::new(&crc::CRC_16_MODBUS);
const HEADER_LEN: usize = 0x200;
/// Cards redirect reads below this, and emulators take code just under it for encrypted.
const FIRST_READABLE: usize = 0x8000;
const MAIN_RAM: Range<u64> = 0x0200_0000..0x023B_FE00;
const ARM7_RAM: Range<u64> = 0x037F_8000..0x0380_7E00;

/// One CPU's program, as a loader copies it.
#[derive(Clone, Debug)]
pub struct Program {
    /// Where it is copied to.
    pub address: u32,
    /// Where it starts.
    pub entry: u32,
    /// Its bytes.
    pub image: Vec<u8>,
}

impl Program {
    /// The loadable parts of an ELF file.
    pub fn from_elf(bytes: &[u8]) -> Result<Self> {
        let elf = ElfFile32::<LittleEndian>::parse(bytes)
            .ok()
            .filter(|elf| elf.elf_header().e_machine(LittleEndian) == EM_ARM);
        let elf = elf.ok_or_else(|| {
            Problem::new("is not an ELF program for ARM")
                .help("build it for one of the DS's targets")
        })?;
        let mut parts = Vec::new();
        for header in
            elf.elf_program_headers().iter().filter(|header| header.p_type(LittleEndian) == PT_LOAD)
        {
            let data = header.data(LittleEndian, bytes).map_err(|()| "is truncated")?;
            // Some linkers give the file's own headers a segment.
            let is_headers = header.p_offset(LittleEndian) == 0
                && data.len()
                    <= size_of_val(elf.elf_header()) + size_of_val(elf.elf_program_headers());
            parts.extend(
                (!data.is_empty() && !is_headers)
                    .then_some((header.p_paddr(LittleEndian) as usize, data)),
            );
        }
        let start = parts.iter().map(|&(address, _)| address).min().ok_or("holds no code")?;
        let end = parts.iter().map(|(address, data)| address + data.len()).max().unwrap_or(start);
        if end - start > 4 << 20 {
            return Err(format!(
                "loads from {start:#X} to {end:#X}, which is more than the console has in one piece"
            )
            .into());
        }
        let mut image = vec![0; (end - start).next_multiple_of(4)];
        parts.iter().for_each(|(address, data)| {
            image[address - start..][..data.len()].copy_from_slice(data)
        });
        Ok(Self { address: start as u32, entry: elf.entry() as u32, image })
    }

    fn range(&self) -> Range<u64> {
        self.address.into()..u64::from(self.address) + self.image.len() as u64
    }

    fn check(&self, cpu: &str, homes: &[Range<u64>]) -> Result<()> {
        let Range { start, end } = self.range();
        if !homes.iter().any(|home| home.start <= start && end <= home.end) {
            let homes: Vec<_> =
                homes.iter().map(|home| format!("{:#X} to {:#X}", home.start, home.end)).collect();
            let problem = Problem::new(format!(
                "the {cpu} program loads at {start:#X} to {end:#X}, where loaders cannot put it"
            ));
            return Err(problem.help(format!(
                "link it within {}, and check that the two programs are not swapped",
                homes.join(" or ")
            )));
        } else if !self.range().contains(&u64::from(self.entry)) {
            return Err(
                format!("the {cpu} program starts at {:#X}, outside itself", self.entry).into()
            );
        }
        Ok(())
    }
}

/// What goes into a ROM.
#[derive(Clone, Debug)]
pub struct Rom {
    /// The ARM9's program.
    pub arm9: Program,
    /// The ARM7's program.
    pub arm7: Program,
    /// Up to three lines for menus to show.
    pub title: String,
    /// A PNG of 32 by 32 pixels in up to 15 colours; without one, Septet's own.
    pub icon: Option<Vec<u8>>,
    /// The file system, by path.
    pub files: BTreeMap<String, Vec<u8>>,
}

impl Rom {
    /// With no files, and Septet's own title and icon.
    pub fn new(arm9: Program, arm7: Program) -> Self {
        Self { arm9, arm7, title: "Septet".into(), icon: None, files: BTreeMap::new() }
    }

    /// The `.nds` file. Its header has no logo, which only a real card needs.
    pub fn pack(&self) -> Result<Vec<u8>> {
        self.arm9.check("ARM9", &[MAIN_RAM])?;
        self.arm7.check("ARM7", &[ARM7_RAM, self.arm9.range().end..MAIN_RAM.end])?;
        let mut rom = vec![0; HEADER_LEN];
        for (place, program, earliest) in
            [(0x20, &self.arm9, 0), (0x30, &self.arm7, FIRST_READABLE)]
        {
            rom.resize(rom.len().max(earliest), 0);
            let fields = [
                append(&mut rom, &program.image),
                program.entry as usize,
                program.address as usize,
                program.image.len(),
            ];
            fields
                .into_iter()
                .enumerate()
                .for_each(|(index, value)| rom.patch(place + 4 * index, value));
        }
        let (names, files) = file_system::name_table(&self.files)?;
        let names_at = append(&mut rom, &names);
        let table_at = append(&mut rom, &vec![0; 8 * files.len()]);
        // BlocksDS looks for this after the table.
        rom.bytes(b"NitroFS!");
        let banner_at = append(&mut rom, &banner::banner(&self.title, self.icon.as_deref())?);
        for (number, file) in files.iter().enumerate() {
            let start = append(&mut rom, file);
            rom.patch(table_at + 8 * number, start);
            rom.patch(table_at + 8 * number + 4, rom.len());
        }
        let used = rom.pad_to(512).len();
        if used > 512 << 20 {
            return Err("the ROM is over the 512 MiB of the largest card".into());
        }
        let title = self
            .title
            .lines()
            .next()
            .unwrap_or("")
            .bytes()
            .filter(|byte| byte.is_ascii_alphanumeric() || *byte == b' ');
        rom.iter_mut().zip(title.take(12)).for_each(|(to, from)| *to = from.to_ascii_uppercase());
        rom[0x0C..0x10].copy_from_slice(b"####");
        rom[0x14] = (used.next_power_of_two() >> 17).max(1).ilog2() as u8;
        let secure_area =
            usize::from(CRC.checksum(&rom[HEADER_LEN..FIRST_READABLE])) | 0x051E << 16;
        let tables = [
            (0x40, names_at),
            (0x44, names.len()),
            (0x48, table_at),
            (0x4C, 8 * files.len()),
            (0x68, banner_at),
        ];
        let rest = [
            (0x60, 0x0058_6000),
            (0x64, 0x0018_08F8),
            (0x6C, secure_area),
            (0x80, used),
            (0x84, HEADER_LEN),
        ];
        tables.into_iter().chain(rest).for_each(|(place, value)| rom.patch(place, value));
        for (place, covered) in [(0x15C, 0xC0..0x15C), (0x15E, 0..0x15E)] {
            let checksum = CRC.checksum(&rom[covered]);
            rom[place..place + 2].copy_from_slice(&checksum.to_le_bytes());
        }
        Ok(rom)
    }
}

/// Says where on a 512-byte boundary it put `bytes`.
fn append(rom: &mut Vec<u8>, bytes: &[u8]) -> usize {
    let start = rom.pad_to(512).len();
    rom.bytes(bytes);
    start
}
