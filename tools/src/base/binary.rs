//! Writes little-endian files, and reads those of either byte order.

use crate::base::problem::{Problem, Result};

pub trait Put {
    fn u16(&mut self, value: u16) -> &mut Self;
    fn u32(&mut self, value: u32) -> &mut Self;
    fn bytes(&mut self, bytes: &[u8]) -> &mut Self;
    fn pad_to(&mut self, multiple: usize) -> &mut Self;
    /// Overwrites the word at `offset`.
    fn patch(&mut self, offset: usize, value: usize);
}

impl Put for Vec<u8> {
    fn u16(&mut self, value: u16) -> &mut Self {
        self.bytes(&value.to_le_bytes())
    }

    fn u32(&mut self, value: u32) -> &mut Self {
        self.bytes(&value.to_le_bytes())
    }

    fn bytes(&mut self, bytes: &[u8]) -> &mut Self {
        self.extend_from_slice(bytes);
        self
    }

    fn pad_to(&mut self, multiple: usize) -> &mut Self {
        self.resize(self.len().next_multiple_of(multiple), 0);
        self
    }

    fn patch(&mut self, offset: usize, value: usize) {
        self[offset..offset + 4].copy_from_slice(&(value as u32).to_le_bytes());
    }
}

/// The 16 bytes that open every NITRO file; the length is left to patch.
pub fn file_header(magic: &[u8; 4], header_len: u16, blocks: u16) -> Vec<u8> {
    let mut file = magic.to_vec();
    file.bytes(&[0xFF, 0xFE, 0, 1]).u32(0).u16(header_len).u16(blocks);
    file
}

/// A file of one DATA block, which `fill` appends to.
pub fn data_file(magic: &[u8; 4], fill: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
    let mut file = file_header(magic, 0x10, 1);
    fill(file.bytes(b"DATA").u32(0));
    let len = file.pad_to(4).len();
    file.patch(8, len);
    file.patch(0x14, len - 0x10);
    file
}

/// A copy of a file that starts on a word, as the checked views need.
pub struct Words(Vec<u32>, usize);

impl Words {
    pub fn new(bytes: &[u8]) -> Self {
        let mut words = vec![0; bytes.len().div_ceil(4)];
        bytemuck::cast_slice_mut(&mut words)[..bytes.len()].copy_from_slice(bytes);
        Self(words, bytes.len())
    }

    pub fn bytes(&self) -> &[u8] {
        &bytemuck::cast_slice(&self.0)[..self.1]
    }
}

/// Reads fields in order; running out is an error that names what was being read.
#[derive(Clone, Copy)]
pub struct Fields<'a> {
    pub rest: &'a [u8],
    what: &'static str,
    big_endian: bool,
}

impl<'a> Fields<'a> {
    pub fn big(bytes: &'a [u8], what: &'static str) -> Self {
        Self { rest: bytes, what, big_endian: true }
    }

    pub fn little(bytes: &'a [u8], what: &'static str) -> Self {
        Self { rest: bytes, what, big_endian: false }
    }

    pub fn take(&mut self, len: usize) -> Result<&'a [u8]> {
        let truncated = || Problem::new(format!("{} is truncated", self.what));
        let (taken, rest) = self.rest.split_at_checked(len).ok_or_else(truncated)?;
        self.rest = rest;
        Ok(taken)
    }

    /// A reader that starts `offset` bytes further on.
    pub fn at(mut self, offset: usize) -> Result<Self> {
        self.take(offset).map(|_| self)
    }

    pub fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        self.take(N).map(|bytes| std::array::from_fn(|index| bytes[index]))
    }

    pub fn u8(&mut self) -> Result<u8> {
        self.array().map(|[byte]| byte)
    }

    pub fn u16(&mut self) -> Result<u16> {
        self.array().map(if self.big_endian { u16::from_be_bytes } else { u16::from_le_bytes })
    }

    pub fn i16(&mut self) -> Result<i16> {
        self.u16().map(|value| value as i16)
    }

    pub fn u32(&mut self) -> Result<u32> {
        self.array().map(if self.big_endian { u32::from_be_bytes } else { u32::from_le_bytes })
    }

    pub fn i32(&mut self) -> Result<i32> {
        self.u32().map(|value| value as i32)
    }

    pub fn size(&mut self) -> Result<usize> {
        self.u32().map(|value| value as usize)
    }

    /// Bytes after a byte that counts them.
    pub fn counted(&mut self) -> Result<&'a [u8]> {
        let len = self.u8()?;
        self.take(len.into())
    }

    /// The tagged chunks of a RIFF or IFF body. One that overruns gets what is left.
    pub fn chunks(mut self) -> impl Iterator<Item = Chunk<'a>> {
        std::iter::from_fn(move || {
            let (tag, declared) = (self.array().ok()?, self.size().ok()?);
            let onward = self.rest;
            let body = self.take(declared.min(self.rest.len())).ok()?;
            // Some writers leave out the byte that pads an odd chunk.
            if declared % 2 == 1 && !self.rest.first().is_some_and(u8::is_ascii_alphabetic) {
                self.take(1).ok();
            }
            Some(Chunk { tag, declared, body, onward })
        })
    }
}

pub struct Chunk<'a> {
    pub tag: [u8; 4],
    pub declared: usize,
    pub body: &'a [u8],
    /// From the body's start to the end of the file.
    pub onward: &'a [u8],
}
