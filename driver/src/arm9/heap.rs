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
    /// Where the header is.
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
pub struct Cursor(usize);

impl Cursor {
    pub fn next(&mut self, heap: &Heap) -> Option<Block> {
        let block: Block = *record_at(heap.memory, self.0)?;
        self.0 = block.end();
        Some(block)
    }
}

/// The blocks tile the memory with no gaps, and no two free ones touch.
pub struct Heap {
    memory: &'static mut [u8],
    /// Some block is discarded or leaving.
    is_freeing: bool,
}

impl Heap {
    /// `memory` is whole lines.
    pub fn new(memory: &'static mut [u8]) -> Self {
        let len = memory.len();
        let mut heap = Self { memory, is_freeing: false };
        heap.make_free(0..len);
        heap
    }

    fn blocks(&self) -> impl Iterator<Item = Block> {
        let mut cursor = Cursor::default();
        core::iter::from_fn(move || cursor.next(self))
    }

    fn store(&mut self, block: Block) {
        let rest = self.memory.get_mut(block.offset as usize..).unwrap_or_default();
        if let Some(header) = rest.first_chunk_mut::<{ size_of::<Block>() }>() {
            *header = bytemuck::cast(block);
        }
    }

    fn make_free(&mut self, lines: Range<usize>) {
        if let Some(len) = lines.len().checked_sub(CACHE_LINE) {
            let contents = Contents::Free.pack();
            self.store(Block { offset: lines.start as u32, len: len as u32, mark: 0, contents });
        }
    }

    pub fn find(&self, contents: Contents) -> Option<Block> {
        let wanted = contents.pack();
        self.blocks().find(|block| block.contents == wanted)
    }

    pub fn bytes(&self, block: Block) -> &[u8] {
        self.memory.get(block.range()).unwrap_or_default()
    }

    pub fn bytes_mut(&mut self, block: Block) -> &mut [u8] {
        self.memory.get_mut(block.range()).unwrap_or_default()
    }

    /// Takes the smallest gap that fits. The block starts out marked.
    pub fn allocate(&mut self, contents: Contents, len: u32) -> Result<Block, Error> {
        let fits = |block: &Block| block.contents() == Contents::Free && block.len >= len;
        let gap = self.blocks().filter(fits).min_by_key(|gap| gap.len).ok_or(Error::OutOfMemory)?;
        let block = Block { len, mark: 1, ..gap.holding(contents) };
        self.store(block);
        self.make_free(block.end()..gap.end());
        Ok(block)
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
            if is_free {
                let start = *gap_start.get_or_insert(block.offset as usize);
                self.make_free(start..block.end());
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
