//! Shares out the game's memory in blocks of whole cache lines, each after a line that describes it.

use super::port::Receipt;
use crate::format::record_at;
use crate::protocol::CACHE_LINE;
use bytemuck::{Pod, Zeroable};
use core::ops::Range;

/// What a block holds.
#[derive(Clone, Copy, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct Tag([u32; 3]);

impl Tag {
    const FREE: Self = Self([0; 3]);
    /// The INFO block of the mounted archive.
    pub const INFO: Self = Self([2, 0, 0]);
    /// Its FAT block.
    pub const FAT: Self = Self([2, 1, 0]);
    /// The reverb's delay lines.
    pub const REVERB: Self = Self([2, 2, 0]);

    /// Nothing, once the ARM7 has got as far as `receipt`.
    const fn leaving(receipt: Receipt) -> Self {
        Self([1, receipt.0, 0])
    }

    /// A whole file of the archive.
    pub const fn file(file: u32) -> Self {
        Self([3, file, 0])
    }

    /// The table of a wave archive whose waves load one by one.
    pub const fn wave_table(file: u32) -> Self {
        Self([4, file, 0])
    }

    /// One of those waves.
    pub const fn wave(file: u32, index: u16) -> Self {
        Self([5, file, index as u32])
    }

    /// An empty block that records that the game has loaded an item.
    pub const fn request(kind: u32, number: u16) -> Self {
        Self([6, kind, number as u32])
    }

    /// The rings of the stream that has this handle.
    pub const fn rings(handle: u32) -> Self {
        Self([7, handle, 0])
    }

    pub fn as_wave(self) -> Option<(u32, u16)> {
        let (file, index) = (self.0[1], self.0[2] as u16);
        (self == Self::wave(file, index)).then_some((file, index))
    }

    pub fn as_request(self) -> Option<(u32, u16)> {
        let (kind, number) = (self.0[1], self.0[2] as u16);
        (self == Self::request(kind, number)).then_some((kind, number))
    }

    fn as_leaving(self) -> Option<Receipt> {
        let receipt = Receipt(self.0[1]);
        (self == Self::leaving(receipt)).then_some(receipt)
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Block {
    /// Where its header is.
    at: u32,
    len: u32,
    /// Whether it has been found in use since the marks were last cleared.
    marked: u32,
    pub tag: Tag,
}

impl Block {
    fn range(self) -> Range<usize> {
        let start = self.at as usize + CACHE_LINE;
        start..start + self.len as usize
    }

    fn end(self) -> usize {
        self.range().end.next_multiple_of(CACHE_LINE)
    }

    pub fn is_garbage(self) -> bool {
        self.marked == 0 && self.tag != Tag::FREE && self.tag.as_leaving().is_none()
    }
}

pub struct Heap(&'static mut [u8]);

impl Heap {
    /// `memory` is whole lines.
    pub fn new(memory: &'static mut [u8]) -> Self {
        let mut heap = Self(memory);
        heap.make_free(0, heap.0.len());
        heap
    }

    fn block_at(&self, at: usize) -> Option<Block> {
        record_at(self.0, at).copied()
    }

    /// The block after `previous`, or the first.
    pub fn after(&self, previous: Option<Block>) -> Option<Block> {
        self.block_at(previous.map_or(0, Block::end))
    }

    fn blocks(&self) -> impl Iterator<Item = Block> {
        core::iter::successors(self.after(None), |&block| self.after(Some(block)))
    }

    fn store(&mut self, block: Block) {
        if let Some(header) =
            self.0.get_mut(block.at as usize..).and_then(|it| it.first_chunk_mut())
        {
            *header = bytemuck::cast::<_, [u8; size_of::<Block>()]>(block);
        }
    }

    fn make_free(&mut self, at: usize, end: usize) {
        if let Some(len) = end.checked_sub(at + CACHE_LINE) {
            self.store(Block { at: at as u32, len: len as u32, marked: 0, tag: Tag::FREE });
        }
    }

    pub fn find(&self, tag: Tag) -> Option<Block> {
        self.blocks().find(|block| block.tag == tag)
    }

    pub fn bytes(&self, block: Block) -> &[u8] {
        self.0.get(block.range()).unwrap_or(&[])
    }

    pub fn bytes_mut(&mut self, block: Block) -> &mut [u8] {
        self.0.get_mut(block.range()).unwrap_or(&mut [])
    }

    /// Takes the smallest gap that fits.
    pub fn allocate(&mut self, tag: Tag, len: u32) -> Option<Block> {
        let gaps = self.blocks().filter(|block| block.tag == Tag::FREE && block.len >= len);
        let gap = gaps.min_by_key(|gap| gap.len)?;
        let block = Block { len, marked: 1, tag, ..gap };
        self.store(block);
        self.make_free(block.end(), gap.end());
        Some(block)
    }

    pub fn mark(&mut self, block: Block) {
        self.store(Block { marked: 1, ..block });
    }

    pub fn clear_marks(&mut self) {
        let mut place = None;
        while let Some(block) = self.after(place) {
            self.store(Block { marked: 0, ..block });
            place = Some(block);
        }
    }

    /// Gives a block up. It stays untouched until the ARM7 has got as far as `receipt`.
    pub fn retire(&mut self, block: Block, receipt: Receipt) {
        self.store(Block { tag: Tag::leaving(receipt), ..block });
    }

    /// Frees the retired blocks that the ARM7 has let go of. Says whether any are left.
    pub fn reclaim(&mut self, has_served: impl Fn(Receipt) -> bool) -> bool {
        let (mut place, mut gap_start, mut waiting) = (None, None, false);
        while let Some(block) = self.after(place) {
            let served = block.tag.as_leaving().map(&has_served);
            waiting |= served == Some(false);
            if block.tag == Tag::FREE || served == Some(true) {
                self.make_free(*gap_start.get_or_insert(block.at as usize), block.end());
            } else {
                gap_start = None;
            }
            place = Some(block);
        }
        waiting
    }

    pub fn used(&self) -> usize {
        self.blocks()
            .filter(|block| block.tag != Tag::FREE)
            .map(|block| block.end() - block.at as usize)
            .sum()
    }
}
