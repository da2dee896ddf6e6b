//! On volumes that `mkfs.fat` and `mtools` have written.

use super::{Disk, FatFile, SECTOR_BYTES, Sectors};
use crate::arm9::files::error::FileError;
use core::cell::Cell;
use septet::Reader;
use std::vec::Vec;
use std::{format, vec};
use testkit::install;
use testkit::support::Folder;

const PATH: &str = "/My Games/Träume und Lieder/A Long Name.nds";
const ROM_SECTORS: usize = 1200;
/// The first sector of the partition, on a disk that has one.
const PARTITION_START: usize = 63;

/// Counts the requests that it serves.
struct Image {
    bytes: Vec<u8>,
    requests: Cell<usize>,
}

impl Disk for &Image {
    fn read(&mut self, first: u32, count: usize, buffer: &mut Sectors) -> Result<(), FileError> {
        self.requests.set(self.requests.get() + 1);
        let start = first as usize * SECTOR_BYTES;
        let len = count * SECTOR_BYTES;
        let sectors = self.bytes.get(start..start + len).ok_or(FileError::DiskFailed)?;
        buffer.0[..len].copy_from_slice(sectors);
        Ok(())
    }
}

/// Every word differs, and the last sector is not full.
fn rom() -> Vec<u8> {
    let words = 0xABC0_0000..0xABC0_0000 + (ROM_SECTORS * SECTOR_BYTES / 4 - 9) as u32;
    words.flat_map(u32::to_le_bytes).collect()
}

impl Image {
    fn new(bytes: Vec<u8>) -> Self {
        Self { bytes, requests: Cell::new(0) }
    }

    /// A volume with clusters of one sector. The ROM is copied into the gaps between 150 other
    /// files, so it lies in as many pieces, and the folder that it is in has many clusters too.
    fn fragmented(fat_bits: u32) -> Self {
        let folder = Folder::new(&[("rom", &rom())]);
        let kibibytes = if fat_bits == 32 { 34_000 } else { 4_000 };
        let mkfs = install::file("/sbin/mkfs.fat", "dosfstools").unwrap();
        folder.run(mkfs, &format!("-C -F {fat_bits} -s 1 -n ROM disk {kibibytes}"));
        let mtools = |tool: &str, arguments: &[&str]| {
            let mut command =
                testkit::command(install::program(tool, Some("mtools")).unwrap(), "-i disk");
            command.args(arguments).current_dir(folder.path("")).env("LC_ALL", "C.UTF-8");
            testkit::output(&mut command).unwrap();
        };
        let directory = "::/My Games/Träume und Lieder";
        mtools("mmd", &["::/My Games", directory]);
        let names: Vec<_> = (0..300).map(|number| format!("{number}.{}", number % 2)).collect();
        for name in &names {
            folder.write(name, &[0; 5 * SECTOR_BYTES]);
        }
        let mut copied: Vec<_> = names.iter().map(|name| name.as_str()).collect();
        copied.push(directory);
        mtools("mcopy", &copied);
        mtools("mdel", &[&format!("{directory}/*.1")]);
        if fat_bits == 32 {
            // Forget the hint of where free clusters start, so that the gaps are used.
            const NEXT_FREE_HINT: usize = SECTOR_BYTES + 492;
            let mut disk = folder.read("disk");
            disk[NEXT_FREE_HINT..][..4].copy_from_slice(&2u32.to_le_bytes());
            folder.write("disk", &disk);
        }
        mtools("mcopy", &["rom", &format!("::{PATH}")]);
        Self::new(folder.read("disk"))
    }

    /// As the second partition of a disk, after one of another kind.
    fn partitioned(&self) -> Self {
        let mut bytes = vec![0; PARTITION_START * SECTOR_BYTES];
        bytes[0x1BE..][..9].copy_from_slice(&[0, 0, 0, 0, 0x83, 0, 0, 0, 1]);
        bytes[0x1CE..][..9].copy_from_slice(&[0, 0, 0, 0, 0x0C, 0, 0, 0, PARTITION_START as u8]);
        bytes[0x1FE..][..2].copy_from_slice(&[0x55, 0xAA]);
        bytes.extend(&self.bytes);
        Self::new(bytes)
    }

    /// The sector that holds this one of the ROM's.
    fn sector_of(&self, rom_sector: usize) -> usize {
        let start = &rom()[rom_sector * SECTOR_BYTES..][..16];
        self.bytes.chunks(SECTOR_BYTES).position(|sector| sector.starts_with(start)).unwrap()
    }

    fn error(&self, path: &str) -> Option<FileError> {
        FatFile::open(self, path).err()
    }
}

#[test]
fn a_fragmented_file_is_read_on_fat16_and_fat32_with_and_without_partitions() {
    let rom = rom();
    for fat_bits in [16, 32] {
        let bare = Image::fragmented(fat_bits);
        assert!(bare.sector_of(500) - bare.sector_of(0) > 900, "the file is in one piece");
        for image in [&bare, &bare.partitioned()] {
            let mut file = FatFile::open(image, PATH).unwrap();
            let mut whole = vec![0; rom.len()];
            file.read(0, &mut whole).unwrap();
            assert!(whole == rom);
            for offset in (0..rom.len() - 3000).step_by(7919).rev() {
                let mut part = [0; 3000];
                file.read(offset as u32, &mut part).unwrap();
                assert!(part == rom[offset..][..3000], "at {offset}");
            }
            assert!(file.read(rom.len() as u32 - 1, &mut [0; 2]).is_err());
        }
    }
}

#[test]
fn streams_that_take_turns_never_walk_the_chain_again() {
    const SECTORS_EACH: usize = 300;
    let image = Image::fragmented(32);
    let mut file = FatFile::open(&image, PATH).unwrap();
    image.requests.set(0);
    for sector in 0..SECTORS_EACH {
        for stream_start in [850, 400] {
            let offset = (stream_start + sector) * SECTOR_BYTES;
            file.read(offset as u32, &mut [0; SECTOR_BYTES]).unwrap();
        }
    }
    // One request for each sector, and at most one for its link.
    assert!(image.requests.get() <= 2 * 2 * SECTORS_EACH, "{}", image.requests.get());
}

#[test]
fn a_path_may_be_spelt_as_any_loader_does() {
    let image = Image::fragmented(16);
    assert_eq!(image.error("my games\\Träume UND Lieder\\a long name.NDS"), None);
    assert_eq!(image.error("/MYGAME~1/../MYGAME~1/./Träume und Lieder/ALONGN~1.NDS"), None);
    for path in ["", "/ROM", "/My Games", "/A Long Name.nds", &format!("{PATH}/more")] {
        assert_eq!(image.error(path), Some(FileError::RomNotFound), "{path}");
    }
}

#[test]
fn each_kind_of_bad_disk_is_named() {
    assert_eq!(Image::new(Vec::new()).error(PATH), Some(FileError::DiskFailed));
    assert_eq!(Image::new(vec![0xFF; 9 * SECTOR_BYTES]).error(PATH), Some(FileError::NotFat));

    let image = Image::fragmented(16);
    let geometry = hadris_fat_raw::parse_boot(image.bytes.first_chunk().unwrap()).unwrap();
    let first_cluster_sector = geometry.data_start() as usize / SECTOR_BYTES;
    let cluster_of = |rom_sector| image.sector_of(rom_sector) - first_cluster_sector + 2;
    let entry = geometry.fat_start() as usize + 2 * cluster_of(100);
    let back_to_the_start = cluster_of(0) as u16;
    for link in [0, 0xFFF7, 0xFFFF, back_to_the_start] {
        let mut damaged = Image::new(image.bytes.clone());
        damaged.bytes[entry..][..2].copy_from_slice(&link.to_le_bytes());
        assert_eq!(damaged.error(PATH), Some(FileError::DamagedFat), "{link:#X}");
    }
}

#[test]
fn no_damage_to_the_boot_sector_panics() {
    let mut image = Image::fragmented(32);
    let mut refusals = 0;
    for offset in 11..52 {
        for value in [0, 1, 0x80, 0xFF] {
            let intact = core::mem::replace(&mut image.bytes[offset], value);
            match FatFile::open(&image, PATH) {
                Ok(mut file) => _ = file.read(300_000, &mut [0; 600]),
                Err(_) => refusals += 1,
            }
            image.bytes[offset] = intact;
        }
    }
    assert!(refusals > 40, "{refusals}");
}
