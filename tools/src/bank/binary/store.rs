//! The bytes of the extension data, in which equal records are stored once.

use crate::base::binary::Put;
use bytemuck::{Pod, cast_slice};
use std::collections::HashMap;

pub struct Store {
    bytes: Vec<u8>,
    offsets: HashMap<Vec<u8>, u32>,
}

impl Store {
    /// Leaves room at the start for a head of `head_len` bytes, which is known only at the end.
    pub fn after(head_len: usize) -> Self {
        Self { bytes: vec![0; head_len], offsets: HashMap::new() }
    }

    /// The offset, on a word boundary, at which `records` lie one after another.
    pub fn add<T: Pod>(&mut self, records: &[T]) -> u32 {
        let bytes: &[u8] = cast_slice(records);
        if let Some(&offset) = self.offsets.get(bytes) {
            return offset;
        }
        let offset = self.bytes.len() as u32;
        self.bytes.bytes(bytes).pad_to(4);
        self.offsets.insert(bytes.to_vec(), offset);
        offset
    }

    pub fn finish(mut self, head: &[u8]) -> Vec<u8> {
        self.bytes[..head.len()].copy_from_slice(head);
        self.bytes
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_records_share_an_aligned_place() {
        let mut store = Store::after(4);
        assert_eq!([store.add(&[1u8]), store.add(&[2u16]), store.add(&[1u8])], [4, 8, 4]);
        assert_eq!(store.finish(b"head"), b"head\x01\0\0\0\x02\0\0\0");
    }
}
