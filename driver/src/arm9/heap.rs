//! Shares out the game's memory in blocks of whole cache lines, each after a line that describes it.
//!
//! A block that is given up goes through two more states before it is free, because the ARM7 may
//! still be reading it: [`Contents::Discarded`] until the driver has been told to forget it, and
//! [`Contents::Leaving`] until the driver has done so.

use super::error::Error;
use super::ids::Item;
use super::platform::Platform;
use super::port::{Port, Receipt};
use crate::format::archive::Kind;
use crate::format::record_at;
use crate::protocol::CACHE_LINE;
use bytemuck::{Pod, Zeroable};
use core::ops::Range;
use heapless::Vec;

/// Gives a `Sound` that has run out of memory at least this many more bytes of main RAM, or `None`.
/// See [`Sound::set_memory_source`](crate::Sound::set_memory_source).
pub type MemorySource = fn(bytes: usize) -> Option<&'static mut [u8]>;

/// The most stretches of memory that a heap can have.
const ARENAS: usize = 64;
/// The least that a [`MemorySource`] is asked for, so that the arenas can cover all of main RAM.
const SMALLEST_ARENA: usize = 64 << 10;

/// What a block holds. A `file` is a number in the archive's FAT.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contents {
    Free,
    Discarded,
    Leaving(Receipt),
    /// The INFO block of the mounted archive.
    Info,
    /// Its FAT block.
    Fat,
    File {
        file: u32,
    },
    /// The table of a wave archive whose waves load one by one.
    WaveTable {
        file: u32,
    },
    /// One of those waves.
    Wave {
        file: u32,
        index: u16,
    },
    /// Nothing. The block records that the game has loaded an item.
    Request(Item),
    /// A stream's rings or the reverb's delay lines.
    Buffers,
}

impl Contents {
    fn pack(self) -> [u32; 3] {
        match self {
            Self::Free => [0, 0, 0],
            Self::Discarded => [1, 0, 0],
            Self::Leaving(receipt) => [2, receipt.0, 0],
            Self::Info => [3, 0, 0],
            Self::Fat => [4, 0, 0],
            Self::File { file } => [5, file, 0],
            Self::WaveTable { file } => [6, file, 0],
            Self::Wave { file, index } => [7, file, index.into()],
            Self::Request(item) => [8, item.kind as u32, item.number.into()],
            Self::Buffers => [9, 0, 0],
        }
    }

    fn unpack([variant, first, second]: [u32; 3]) -> Self {
        match variant {
            0 => Self::Free,
            1 => Self::Discarded,
            2 => Self::Leaving(Receipt(first)),
            3 => Self::Info,
            4 => Self::Fat,
            5 => Self::File { file: first },
            6 => Self::WaveTable { file: first },
            7 => Self::Wave { file: first, index: second as u16 },
            8 => {
                let kind = Kind::ALL[first as usize % Kind::ALL.len()];
                Self::Request(Item { kind, number: second as u16 })
            }
            _ => Self::Buffers,
        }
    }
}

/// A copy of a block's header. Blocks never move, so it stays good until the block is discarded.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Block {
    arena: u32,
    /// Where the header is in that arena.
    offset: u32,
    len: u32,
    /// Not 0 if it has been found in use since the marks were last cleared.
    mark: u32,
    contents: [u32; 3],
}

impl Block {
    pub fn contents(self) -> Contents {
        Contents::unpack(self.contents)
    }

    pub fn is_marked(self) -> bool {
        self.mark != 0
    }

    fn holding(self, contents: Contents) -> Self {
        Self { contents: contents.pack(), ..self }
    }

    fn range(self) -> Range<usize> {
        let start = self.offset as usize + CACHE_LINE;
        start..start + self.len as usize
    }

    /// Where the next header is.
    fn end(self) -> usize {
        self.range().end.next_multiple_of(CACHE_LINE)
    }
}

/// Steps through the blocks without borrowing the heap, so that each may be changed on the way.
#[derive(Default)]
pub struct Cursor {
    arena: usize,
    offset: usize,
}

impl Cursor {
    pub fn next(&mut self, heap: &Heap) -> Option<Block> {
        loop {
            if let Some(&block) = record_at::<Block>(heap.arenas.get(self.arena)?, self.offset) {
                self.offset = block.end();
                return Some(block);
            }
            *self = Self { arena: self.arena + 1, offset: 0 };
        }
    }
}

/// The blocks tile each arena with no gaps, and no two free ones touch.
pub struct Heap {
    /// The first is the game's own. One that has been given back is left empty.
    arenas: Vec<&'static mut [u8], ARENAS>,
    source: Option<MemorySource>,
    /// Some block is discarded or leaving.
    is_freeing: bool,
}

impl Heap {
    pub fn new(memory: &'static mut [u8]) -> Self {
        let mut heap = Self { arenas: Vec::new(), source: None, is_freeing: false };
        _ = heap.arenas.push(&mut []);
        heap.set_arena(0, memory);
        heap
    }

    pub fn set_source(&mut self, source: Option<MemorySource>) {
        self.source = source;
    }

    /// Takes the whole lines of `memory`.
    fn set_arena(&mut self, arena: usize, memory: &'static mut [u8]) {
        let padding = memory.as_ptr().align_offset(CACHE_LINE);
        let aligned = memory.get_mut(padding..).unwrap_or_default();
        let len = aligned.len() - aligned.len() % CACHE_LINE;
        if let Some(place) = self.arenas.get_mut(arena) {
            *place = &mut aligned[..len];
        }
        self.make_free(arena as u32, 0..len);
    }

    /// Asks the source for an arena that holds a block of `len` bytes.
    fn grow(&mut self, len: u32) -> Option<()> {
        let source = self.source?;
        let vacant = (1..self.arenas.len()).find(|&arena| self.arenas[arena].is_empty());
        let arena = vacant.unwrap_or(self.arenas.len());
        if vacant.is_none() {
            self.arenas.push(&mut []).ok()?;
        }
        // A line for the header, and one in case the memory does not start on one.
        let lines = (len as usize).div_ceil(CACHE_LINE) + 2;
        let memory = source(lines.checked_mul(CACHE_LINE)?.max(SMALLEST_ARENA))?;
        self.set_arena(arena, memory);
        Some(())
    }

    /// Gives up an arena that came from the source and holds nothing.
    pub fn take_spare_arena(&mut self) -> Option<&'static mut [u8]> {
        let is_spare = |arena: &[u8]| {
            let first = record_at::<Block>(arena, 0);
            first.is_some_and(|block| {
                block.contents() == Contents::Free && block.end() == arena.len()
            })
        };
        self.arenas.iter_mut().skip(1).find(|arena| is_spare(arena)).map(core::mem::take)
    }

    fn arena_mut(&mut self, arena: u32) -> &mut [u8] {
        self.arenas.get_mut(arena as usize).map_or(&mut [], |arena| arena)
    }

    fn blocks(&self) -> impl Iterator<Item = Block> {
        let mut cursor = Cursor::default();
        core::iter::from_fn(move || cursor.next(self))
    }

    fn store(&mut self, block: Block) {
        let rest = self.arena_mut(block.arena).get_mut(block.offset as usize..).unwrap_or_default();
        if let Some(header) = rest.first_chunk_mut::<{ size_of::<Block>() }>() {
            *header = bytemuck::cast(block);
        }
    }

    fn make_free(&mut self, arena: u32, lines: Range<usize>) {
        if let Some(len) = lines.len().checked_sub(CACHE_LINE) {
            let contents = Contents::Free.pack();
            self.store(Block {
                arena,
                offset: lines.start as u32,
                len: len as u32,
                mark: 0,
                contents,
            });
        }
    }

    pub fn find(&self, contents: Contents) -> Option<Block> {
        let wanted = contents.pack();
        self.blocks().find(|block| block.contents == wanted)
    }

    pub fn bytes(&self, block: Block) -> &[u8] {
        let arena = self.arenas.get(block.arena as usize);
        arena.and_then(|arena| arena.get(block.range())).unwrap_or_default()
    }

    pub fn bytes_mut(&mut self, block: Block) -> &mut [u8] {
        self.arena_mut(block.arena).get_mut(block.range()).unwrap_or_default()
    }

    /// Takes the smallest gap that fits. The block starts out marked.
    pub fn allocate(&mut self, contents: Contents, len: u32) -> Result<Block, Error> {
        let mut gap = self.smallest_gap(len);
        if gap.is_none() && self.grow(len).is_some() {
            gap = self.smallest_gap(len);
        }
        let gap = gap.ok_or(Error::OutOfMemory)?;
        let block = Block { len, mark: 1, ..gap.holding(contents) };
        self.store(block);
        self.make_free(gap.arena, block.end()..gap.end());
        Ok(block)
    }

    fn smallest_gap(&self, len: u32) -> Option<Block> {
        let fits = |block: &Block| block.contents() == Contents::Free && block.len >= len;
        self.blocks().filter(fits).min_by_key(|gap| gap.len)
    }

    pub fn mark(&mut self, block: Block) {
        self.store(Block { mark: 1, ..block });
    }

    pub fn clear_marks(&mut self) {
        let mut cursor = Cursor::default();
        while let Some(block) = cursor.next(self) {
            self.store(Block { mark: 0, ..block });
        }
    }

    /// Gives a block up. Its bytes stay untouched until [`Self::reclaim`] has freed it.
    pub fn discard(&mut self, block: Block) {
        self.store(block.holding(Contents::Discarded));
        self.is_freeing = true;
    }

    /// Frees as much of what was discarded as it can without waiting. Says whether any is left.
    pub fn reclaim(&mut self, port: &mut Port<impl Platform>) -> bool {
        if self.is_freeing {
            let all_told = self.tell_driver(port);
            let all_freed = self.free_leaving(|receipt| port.has_served(receipt));
            self.is_freeing = !(all_told && all_freed);
        }
        self.is_freeing
    }

    /// Has the driver forget the discarded blocks. Says whether the queue had room for them all.
    fn tell_driver(&mut self, port: &mut Port<impl Platform>) -> bool {
        let mut cursor = Cursor::default();
        while let Some(block) = cursor.next(self) {
            if block.contents() != Contents::Discarded {
                continue;
            }
            if block.len != 0 {
                let region = port.shared().locate(self.bytes(block));
                let sent = region.and_then(|region| port.send_forget(region));
                // With no driver there is nobody to tell.
                if sent == Err(Error::QueueFull) {
                    return false;
                }
            }
            self.store(block.holding(Contents::Leaving(port.receipt())));
        }
        true
    }

    /// Frees the blocks that the driver has let go of, joining them to their free neighbours.
    /// Says whether that was all of them.
    fn free_leaving(&mut self, has_served: impl Fn(Receipt) -> bool) -> bool {
        let mut all_freed = true;
        let mut gap_start = None;
        let mut cursor = Cursor::default();
        while let Some(block) = cursor.next(self) {
            let is_free = match block.contents() {
                Contents::Free => true,
                Contents::Leaving(receipt) if has_served(receipt) => true,
                Contents::Leaving(_) => {
                    all_freed = false;
                    false
                }
                _ => false,
            };
            if block.offset == 0 {
                gap_start = None;
            }
            if is_free {
                let start = *gap_start.get_or_insert(block.offset as usize);
                self.make_free(block.arena, start..block.end());
            } else {
                gap_start = None;
            }
        }
        all_freed
    }

    /// Bytes in blocks that are not free, with their headers.
    pub fn used(&self) -> usize {
        let taken = self.blocks().filter(|block| block.contents() != Contents::Free);
        taken.map(|block| block.end() - block.offset as usize).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Aligned;

    fn heap() -> Heap {
        Heap::new(&mut Box::leak(Box::new(Aligned([0; 32 * CACHE_LINE]))).0)
    }

    fn file(file: u32) -> Contents {
        Contents::File { file }
    }

    #[test]
    fn contents_survive_packing() {
        let all = [
            Contents::Free,
            Contents::Discarded,
            Contents::Leaving(Receipt(u32::MAX)),
            Contents::Info,
            Contents::Fat,
            file(7),
            Contents::WaveTable { file: 7 },
            Contents::Wave { file: 7, index: 65535 },
            Contents::Request(Item { kind: Kind::Group, number: 3 }),
            Contents::Buffers,
        ];
        for contents in all {
            assert_eq!(Contents::unpack(contents.pack()), contents);
        }
    }

    #[test]
    fn blocks_take_whole_lines_and_the_last_byte_can_be_had() {
        let mut heap = heap();
        let small = heap.allocate(file(0), 1).unwrap();
        assert_eq!(heap.bytes(small).len(), 1);
        assert_eq!(heap.used(), 2 * CACHE_LINE);
        let rest = 29 * CACHE_LINE as u32;
        assert_eq!(heap.allocate(file(1), rest + 1).err(), Some(Error::OutOfMemory));
        heap.allocate(file(1), rest).unwrap();
        assert_eq!(heap.used(), 32 * CACHE_LINE);
    }

    #[test]
    fn a_full_heap_grows_and_gives_back_what_it_no_longer_needs() {
        let mut heap = heap();
        heap.set_source(Some(|bytes| (bytes < 200_000).then(|| vec![0; bytes].leak())));
        let sizes = [100, 100_000, 5000, 5000];
        let blocks = sizes.map(|len| heap.allocate(file(len), len).unwrap());
        assert_eq!(blocks.map(|block| block.arena), [0, 1, 2, 2]);
        assert_eq!(heap.allocate(file(0), 300_000).err(), Some(Error::OutOfMemory));
        assert!(heap.take_spare_arena().is_none());

        for block in &blocks[..3] {
            heap.store(block.holding(Contents::Leaving(Receipt(0))));
        }
        heap.free_leaving(|_| true);
        assert!(heap.take_spare_arena().unwrap().len() > 100_000);
        assert!(heap.take_spare_arena().is_none());
        assert_eq!(heap.allocate(file(1), 90_000).unwrap().arena, 1);
        assert!(heap.find(file(5000)).is_some());
    }

    #[test]
    fn gaps_open_only_once_served_then_join_and_the_smallest_is_taken() {
        let mut heap = heap();
        let blocks = [0, 1, 2].map(|number| heap.allocate(file(number), 64).unwrap());
        heap.store(blocks[0].holding(Contents::Leaving(Receipt(1))));
        heap.store(blocks[1].holding(Contents::Leaving(Receipt(2))));
        assert!(!heap.free_leaving(|receipt| receipt.0 == 1));
        assert_eq!(heap.used(), 6 * CACHE_LINE);
        assert!(heap.free_leaving(|_| true));
        let joined = heap.allocate(file(3), 5 * CACHE_LINE as u32).unwrap();
        assert_eq!(joined.offset, 0);
    }
}
