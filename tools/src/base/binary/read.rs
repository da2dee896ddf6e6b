//! Reads fields and chunks of either byte order.

use crate::base::problem::{Problem, Result};

/// A copy of a file that starts on a word, as the checked views need.
pub struct Words {
    words: Vec<u32>,
    byte_len: usize,
}

impl Words {
    pub fn new(bytes: &[u8]) -> Self {
        let mut words = vec![0; bytes.len().div_ceil(4)];
        bytemuck::cast_slice_mut(&mut words)[..bytes.len()].copy_from_slice(bytes);
        Self { words, byte_len: bytes.len() }
    }

    pub fn bytes(&self) -> &[u8] {
        &bytemuck::cast_slice(&self.words)[..self.byte_len]
    }
}

/// Reads fields in order; running out is an error that names what was being read.
#[derive(Clone, Copy)]
pub struct Fields<'a> {
    /// What has not been read yet.
    pub rest: &'a [u8],
    what: &'static str,
    big_endian: bool,
}

impl<'a> Fields<'a> {
    /// A big-endian reader. `what` completes "... is truncated".
    pub fn big(bytes: &'a [u8], what: &'static str) -> Self {
        Self { rest: bytes, what, big_endian: true }
    }

    /// A little-endian reader.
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
        self.take(offset)?;
        Ok(self)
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

    /// A 32-bit length, count or offset.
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
        std::iter::from_fn(move || self.chunk().ok())
    }

    fn chunk(&mut self) -> Result<Chunk<'a>> {
        let tag = self.array()?;
        let declared = self.size()?;
        let onward = self.rest;
        let body = self.take(declared.min(self.rest.len()))?;
        // Some writers leave out the byte that pads an odd chunk.
        let sees_padding = self.rest.first().is_some_and(|byte| !byte.is_ascii_alphabetic());
        if declared % 2 == 1 && sees_padding {
            self.take(1)?;
        }
        Ok(Chunk { tag, declared, body, onward })
    }
}

/// A tagged part of a RIFF or IFF file.
pub struct Chunk<'a> {
    pub tag: [u8; 4],
    /// The length that its header gives, which is more than the body's if the file is cut short.
    pub declared: usize,
    pub body: &'a [u8],
    /// From the body's start to the end of the file.
    pub onward: &'a [u8],
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_follow_their_byte_order_and_name_what_is_cut_short() {
        assert_eq!(Fields::big(&[1, 2], "").u16().unwrap(), 0x0102);
        assert_eq!(Fields::little(&[1, 2], "").u16().unwrap(), 0x0201);
        let problem = Fields::big(&[1, 2], "the header").u32().unwrap_err();
        assert_eq!(problem.message(), "the header is truncated");
    }

    #[test]
    fn chunks_are_found_with_or_without_padding_and_when_cut_short() {
        let file = b"one \x01\0\0\0a\0two \x01\0\0\0blast\x09\0\0\0cd";
        let bodies: Vec<_> = Fields::little(file, "").chunks().map(|chunk| chunk.body).collect();
        assert_eq!(bodies, [&b"a"[..], b"b", b"cd"]);
    }
}
