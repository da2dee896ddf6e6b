//! Appends little-endian fields to a file, and starts NITRO files.

/// Appends to a file in memory. The calls can be chained.
pub trait Put {
    fn u16(&mut self, value: u16) -> &mut Self;
    fn u32(&mut self, value: u32) -> &mut Self;
    fn bytes(&mut self, bytes: &[u8]) -> &mut Self;
    /// Appends zeros until the length is a multiple of `multiple`.
    fn pad_to(&mut self, multiple: usize) -> &mut Self;
    /// Overwrites the word at `offset`, for a length or an offset that was not known in time.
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

const BYTE_ORDER_MARK: u16 = 0xFEFF;
const FORMAT_VERSION: u16 = 0x0100;
const FILE_LEN_OFFSET: usize = 8;
const HEADER_LEN: usize = 0x10;

/// The 16 bytes that open every NITRO file. The file's length is left to patch.
pub fn file_header(magic: &[u8; 4], header_len: u16, blocks: u16) -> Vec<u8> {
    let mut file = magic.to_vec();
    file.u16(BYTE_ORDER_MARK).u16(FORMAT_VERSION);
    file.u32(0);
    file.u16(header_len).u16(blocks);
    file
}

/// A NITRO file of one DATA block, which `fill` appends to.
pub fn data_file(magic: &[u8; 4], fill: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
    let mut file = file_header(magic, HEADER_LEN as u16, 1);
    file.bytes(b"DATA");
    let block_len_offset = file.len();
    file.u32(0);
    fill(&mut file);
    file.pad_to(4);
    file.patch(FILE_LEN_OFFSET, file.len());
    file.patch(block_len_offset, file.len() - HEADER_LEN);
    file
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_data_file_is_padded_and_knows_its_lengths() {
        let file = data_file(b"SSEQ", |file| file.push(7));
        assert_eq!(file, b"SSEQ\xFF\xFE\0\x01\x1C\0\0\0\x10\0\x01\0DATA\x0C\0\0\0\x07\0\0\0");
    }
}
