//! Lays out an SDAT file.

use super::entry::Entry;
use crate::base::binary::{Put, file_header};
use crate::base::problem::Result;
use septet::format::archive::{HEADER_LEN, Kind};
use std::collections::{BTreeMap, HashMap};

/// The entries of each kind, in the order of [`Kind::ALL`].
pub type Lists = [BTreeMap<u16, Entry>; Kind::ALL.len()];

/// In the header: the file's length, then an offset and a length for each block.
const FILE_LEN_FIELD: usize = 8;
const BLOCK_FIELDS: usize = 0x10;
const BLOCKS: u16 = 4;
/// In a block, after its tag.
const BLOCK_LEN_FIELD: usize = 4;
/// The tag, the length, an offset for each list, and padding.
const LISTS_HEAD_LEN: usize = 0x40;
/// The tag, the length and the count of files.
const FILES_HEAD_LEN: usize = 12;
const ALLOCATION_LEN: usize = 16;
/// A line of the ARM9's cache.
const FILE_ALIGNMENT: usize = 32;
/// In the word that holds a wave archive's file number.
const LOADS_INDIVIDUALLY: u32 = 1 << 24;
const LARGEST_ARCHIVE: usize = (1 << 31) - 1;

pub fn sdat(lists: &Lists) -> Result<Vec<u8>> {
    let mut files = FileList::default();
    let info = info_block(lists, &mut files);

    let mut sdat = file_header(b"SDAT", HEADER_LEN as u16, BLOCKS);
    sdat.resize(HEADER_LEN, 0);
    let symbols_at = append(&mut sdat, &symbol_block(lists));
    let info_at = append(&mut sdat, &info);
    let table_at = append(&mut sdat, &files.block_head(b"FAT "));
    sdat.resize(sdat.len() + ALLOCATION_LEN * files.in_order.len(), 0);
    let files_at = append(&mut sdat, &files.block_head(b"FILE"));
    for (number, file) in files.in_order.iter().enumerate() {
        sdat.pad_to(FILE_ALIGNMENT);
        let offset = append(&mut sdat, file);
        let allocation = table_at + FILES_HEAD_LEN + ALLOCATION_LEN * number;
        sdat.patch(allocation, offset);
        sdat.patch(allocation + 4, file.len());
    }
    sdat.pad_to(FILE_ALIGNMENT);

    let end = sdat.len();
    let blocks = [symbols_at..info_at, info_at..table_at, table_at..files_at, files_at..end];
    for (number, block) in blocks.into_iter().enumerate() {
        sdat.patch(BLOCK_FIELDS + 8 * number, block.start);
        sdat.patch(BLOCK_FIELDS + 8 * number + 4, block.len());
        sdat.patch(block.start + BLOCK_LEN_FIELD, block.len());
    }
    sdat.patch(FILE_LEN_FIELD, end);
    if end > LARGEST_ARCHIVE {
        return Err("the archive is over the limit of 2 GiB".into());
    }
    Ok(sdat)
}

/// Says where it put `bytes`.
fn append(file: &mut Vec<u8>, bytes: &[u8]) -> usize {
    let offset = file.len();
    file.bytes(bytes);
    offset
}

/// The distinct files, numbered in order of first use.
#[derive(Default)]
struct FileList<'a> {
    in_order: Vec<&'a [u8]>,
    numbers: HashMap<&'a [u8], u32>,
}

impl<'a> FileList<'a> {
    fn add(&mut self, file: &'a [u8]) -> u32 {
        let next = self.in_order.len() as u32;
        let number = *self.numbers.entry(file).or_insert(next);
        if number == next {
            self.in_order.push(file);
        }
        number
    }

    fn block_head(&self, tag: &[u8; 4]) -> Vec<u8> {
        let mut head = tag.to_vec();
        head.u32(0).u32(self.in_order.len() as u32);
        head
    }
}

/// A SYMB or INFO block: a counted table of offsets for each kind, and what they point to.
struct TableBlock(Vec<u8>);

/// Where a table's items are in its block.
struct Table {
    first: usize,
    item_len: usize,
}

impl Table {
    fn item(&self, number: impl Into<usize>) -> usize {
        self.first + self.item_len * number.into()
    }
}

impl TableBlock {
    fn new(tag: &[u8; 4]) -> Self {
        let mut bytes = tag.to_vec();
        bytes.resize(LISTS_HEAD_LEN, 0);
        Self(bytes)
    }

    /// Makes the word at `pointer` point to what is appended next.
    fn point(&mut self, pointer: usize) -> &mut Vec<u8> {
        let end = self.0.len();
        self.0.patch(pointer, end);
        &mut self.0
    }

    /// Appends a table whose items are zero, which stands for an unused number.
    fn add_table(&mut self, pointer: usize, count: usize, item_len: usize) -> Table {
        self.point(pointer).u32(count as u32);
        let first = append(&mut self.0, &vec![0; item_len * count]);
        Table { first, item_len }
    }

    /// Appends the table of a kind, with an item for every number up to the highest.
    fn add_list(&mut self, kind: Kind, entries: &BTreeMap<u16, Entry>, item_len: usize) -> Table {
        let count = entries.keys().last().map_or(0, |&highest| usize::from(highest) + 1);
        self.add_table(8 + 4 * kind as usize, count, item_len)
    }
}

fn info_block<'a>(lists: &'a Lists, files: &mut FileList<'a>) -> Vec<u8> {
    let mut block = TableBlock::new(b"INFO");
    for (kind, entries) in Kind::ALL.into_iter().zip(lists) {
        let table = block.add_list(kind, entries, 4);
        for (&number, entry) in entries {
            let record = block.point(table.item(number));
            if let Some(file) = &entry.file {
                let flags = if entry.loads_individually { LOADS_INDIVIDUALLY } else { 0 };
                record.u32(files.add(file) | flags);
            }
            record.bytes(&entry.record);
        }
    }
    block.0
}

fn symbol_block(lists: &Lists) -> Vec<u8> {
    let mut block = TableBlock::new(b"SYMB");
    // The names follow all the tables. Each is kept with the word that is to point to it.
    let mut names = Vec::new();
    for (kind, entries) in Kind::ALL.into_iter().zip(lists) {
        // A sequence archive has a second word, for the table of its own entries.
        let has_inner_names = kind == Kind::SequenceArchive;
        let table = block.add_list(kind, entries, if has_inner_names { 8 } else { 4 });
        for (&number, entry) in entries {
            names.push((table.item(number), &entry.name));
            if has_inner_names {
                let inner = block.add_table(table.item(number) + 4, entry.inner_names.len(), 4);
                for (number, name) in entry.inner_names.iter().enumerate() {
                    names.push((inner.item(number), name));
                }
            }
        }
    }
    for (pointer, name) in names {
        if let Some(name) = name {
            block.point(pointer).bytes(name.as_bytes()).push(0);
        }
    }
    block.0.pad_to(4);
    block.0
}
