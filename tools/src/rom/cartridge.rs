//! What goes into a ROM, and the order in which it is laid out.

use super::banner::banner;
use super::file_system::FileSystem;
use super::header::{self, Header, Placed};
use super::program::Program;
use crate::base::Job;
use crate::base::binary::Put;
use crate::base::problem::{Problem, Result};
use std::collections::BTreeMap;
use std::ops::Range;
use std::path::Path;

/// Loaders keep the rest of main RAM for themselves while they load.
const MAIN_RAM: Range<u64> = 0x0200_0000..0x023B_FE00;
/// As much of the ARM7's work RAM as loaders will fill.
const ARM7_RAM: Range<u64> = 0x037F_8000..0x0380_7E00;
/// A card is read in blocks of this size.
const BLOCK: usize = 512;
const LARGEST_CARD: usize = 512 << 20;
/// A file's start and end.
const ALLOCATION_LEN: usize = 8;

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

    /// Adds a file, or all that is in a folder, to the file system as `name`. For a folder, an
    /// empty name is the top.
    ///
    /// # Errors
    /// If something cannot be read, or the ROM has a file of that name already.
    pub fn add_from_disk(&mut self, job: &Job, name: &str, path: &Path) -> Result<()> {
        if !path.is_dir() {
            let replaced = self.files.insert(name.trim_start_matches('/').into(), job.read(path)?);
            if replaced.is_some() {
                let problem = Problem::new(format!("would be a second `{name}` in the ROM"));
                return Err(problem.in_file(path));
            }
            return Ok(());
        }
        let unreadable = |error| Problem::new(format!("cannot be read: {error}")).in_file(path);
        for entry in std::fs::read_dir(path).map_err(unreadable)? {
            let entry = entry.map_err(unreadable)?;
            let name = format!("{name}/{}", entry.file_name().display());
            self.add_from_disk(job, &name, &entry.path())?;
        }
        Ok(())
    }

    /// The `.nds` file. Its header has no logo, which only a real card needs.
    ///
    /// # Errors
    /// If a loader could not place a program, or the icon, the title or a file does not fit.
    pub fn pack(&self) -> Result<Vec<u8>> {
        self.arm9.check_placement("ARM9", &[MAIN_RAM])?;
        let above_arm9 = self.arm9.addresses().end..MAIN_RAM.end;
        self.arm7.check_placement("ARM7", &[ARM7_RAM, above_arm9])?;
        let file_system = FileSystem::new(&self.files)?;
        let files = file_system.files();

        let mut rom = vec![0; header::LEN];
        let arm9 = append(&mut rom, &self.arm9.image);
        rom.resize(rom.len().max(header::SECURE_AREA_END), 0);
        let arm7 = append(&mut rom, &self.arm7.image);
        let name_table = append(&mut rom, &file_system.name_table());
        let allocation_table = append(&mut rom, &vec![0; ALLOCATION_LEN * files.len()]);
        // BlocksDS looks for this after the table.
        rom.bytes(b"NitroFS!");
        let banner = append(&mut rom, &banner(&self.title, self.icon.as_deref())?);
        for (number, file) in files.iter().enumerate() {
            let extent = append(&mut rom, file);
            let allocation = allocation_table.start + ALLOCATION_LEN * number;
            rom.patch(allocation, extent.start);
            rom.patch(allocation + 4, extent.end);
        }
        rom.pad_to(BLOCK);
        if rom.len() > LARGEST_CARD {
            return Err("the ROM is over the 512 MiB of the largest card".into());
        }
        let header = Header {
            title: &self.title,
            arm9: Placed { program: &self.arm9, offset: arm9.start },
            arm7: Placed { program: &self.arm7, offset: arm7.start },
            name_table,
            allocation_table,
            banner: banner.start,
        };
        header.write(&mut rom);
        Ok(rom)
    }
}

/// Puts `bytes` at the start of the next block, and says where that is.
fn append(rom: &mut Vec<u8>, bytes: &[u8]) -> Range<usize> {
    rom.pad_to(BLOCK);
    let start = rom.len();
    rom.bytes(bytes);
    start..rom.len()
}
