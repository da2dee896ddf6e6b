//! Writes an SDAT file.

use crate::base::binary::{Put, file_header};
use crate::base::problem::Result;
use septet::format::archive::{HEADER_LEN, Kind};
use septet::format::bank::WAVE_GROUPS;
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

#[derive(Clone, Default)]
pub struct Entry {
    pub name: Option<String>,
    pub file: Option<Arc<[u8]>>,
    /// Its INFO record, after the file's number if it has one.
    pub record: Vec<u8>,
    pub loads_individually: bool,
    /// For a sequence archive, the names of its own entries.
    pub inner_names: Vec<Option<String>>,
}

impl Entry {
    pub fn bank_record(archives: [Option<u16>; WAVE_GROUPS]) -> Vec<u8> {
        archives.iter().flat_map(|archive| archive.unwrap_or(u16::MAX).to_le_bytes()).collect()
    }
}

#[derive(Clone, Default)]
pub struct Contents([BTreeMap<u16, Entry>; 8]);

impl Contents {
    pub fn of(&self, kind: Kind) -> &BTreeMap<u16, Entry> {
        &self.0[kind as usize]
    }

    pub fn entry(&mut self, kind: Kind, number: u16) -> &mut Entry {
        self.0[kind as usize].entry(number).or_default()
    }

    /// Every number up to the highest, used or not.
    fn slots(&self, kind: Kind) -> impl ExactSizeIterator<Item = Option<&Entry>> {
        let entries = self.of(kind);
        (0..entries.keys().last().map_or(0, |&last| u32::from(last) + 1))
            .map(|number| entries.get(&(number as u16)))
    }

    pub fn to_sdat(&self) -> Result<Vec<u8>> {
        let (mut files, mut numbers) = (Vec::new(), HashMap::new());
        let info = block(b"INFO", |block, kind| {
            let first = reserve_list(block, self.slots(kind).len(), 1);
            for (place, entry) in
                self.slots(kind).enumerate().filter_map(|(place, entry)| Some((place, entry?)))
            {
                block.patch(first + 4 * place, block.len());
                if let Some(file) = &entry.file {
                    let number = *numbers.entry(file).or_insert_with(|| {
                        files.push(file);
                        files.len() as u32 - 1
                    });
                    block.u32(number | u32::from(entry.loads_individually) << 24);
                }
                block.bytes(&entry.record);
            }
        });
        let mut sdat = file_header(b"SDAT", HEADER_LEN as u16, 4);
        sdat.resize(HEADER_LEN, 0);
        let mut fat = b"FAT ".to_vec();
        fat.u32(12 + 16 * files.len() as u32)
            .u32(files.len() as u32)
            .bytes(&vec![0; 16 * files.len()]);
        let mut file_block = b"FILE".to_vec();
        file_block.u32(0).u32(files.len() as u32);
        let mut starts = [0; 4];
        for (place, block) in [self.names(), info, fat, file_block].iter().enumerate() {
            starts[place] = sdat.len();
            sdat.patch(0x10 + 8 * place, sdat.len());
            sdat.patch(0x14 + 8 * place, block.len());
            sdat.bytes(block);
        }
        for (number, file) in files.iter().enumerate() {
            let offset = sdat.pad_to(32).len();
            sdat.patch(starts[2] + 12 + 16 * number, offset);
            sdat.patch(starts[2] + 16 + 16 * number, file.len());
            sdat.bytes(file);
        }
        let len = sdat.pad_to(32).len();
        [(8, len), (0x2C, len - starts[3]), (starts[3] + 4, len - starts[3])]
            .into_iter()
            .for_each(|(at, value)| sdat.patch(at, value));
        if len >> 31 == 0 { Ok(sdat) } else { Err("the archive is over the limit of 2 GiB".into()) }
    }

    fn names(&self) -> Vec<u8> {
        let mut names = Vec::new();
        let mut block = block(b"SYMB", |block, kind| {
            let width = if kind == Kind::SequenceArchive { 2 } else { 1 };
            let first = reserve_list(block, self.slots(kind).len(), width);
            for (place, entry) in self
                .slots(kind)
                .enumerate()
                .filter_map(|(place, entry)| Some((first + 4 * width * place, entry?)))
            {
                names.push((place, &entry.name));
                if kind == Kind::SequenceArchive {
                    block.patch(place + 4, block.len());
                    let inner = reserve_list(block, entry.inner_names.len(), 1);
                    names.extend((inner..).step_by(4).zip(&entry.inner_names));
                }
            }
        });
        for (place, name) in
            names.into_iter().filter_map(|(place, name)| Some((place, name.as_ref()?)))
        {
            block.patch(place, block.len());
            block.bytes(name.as_bytes()).push(0);
        }
        let len = block.pad_to(4).len();
        block.patch(4, len);
        block
    }
}

/// A block with a list of each kind, which `list` appends.
fn block(tag: &[u8; 4], mut list: impl FnMut(&mut Vec<u8>, Kind)) -> Vec<u8> {
    let mut block = tag.to_vec();
    block.resize(0x40, 0);
    for kind in Kind::ALL {
        block.patch(8 + 4 * kind as usize, block.len());
        list(&mut block, kind);
    }
    block.patch(4, block.len());
    block
}

/// Appends a count and zeroed items of `width` words, and says where the first item is.
fn reserve_list(block: &mut Vec<u8>, count: usize, width: usize) -> usize {
    let first = block.u32(count as u32).len();
    block.resize(first + 4 * width * count, 0);
    first
}
