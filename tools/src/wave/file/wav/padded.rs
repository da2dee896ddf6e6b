//! Samples of 24 bits in 4 bytes each.
//!
//! The header cannot say which end is padding. The format asks for the low byte, and recorders
//! that write ALSA's layout use the high one, so the samples themselves must show it.

use crate::base::problem::Result;
use crate::wave::file::pcm::{Layout, Number};
use crate::wave::file::reading::contradiction;

pub struct Padded {
    pub channels: usize,
    pub big_endian: bool,
}

impl Padded {
    pub fn decode(&self, data: &[u8], max_samples: usize) -> Result<Vec<Vec<f32>>> {
        let (cells, _) = data.as_chunks();
        let read = if self.big_endian { i32::from_be_bytes } else { i32::from_le_bytes };
        let words = || cells.iter().map(|&cell| read(cell));
        // The high byte is padded with the sign, or with zeros. Where the low byte is empty too, the
        // sound had 16 bits before it was padded; the other reading would leave it all but silent.
        let has_sign_on_top = words().all(|word| word << 8 >> 8 == word);
        let has_zeros_on_top = words().all(|word| word >> 24 == 0);
        let shift = if has_sign_on_top || has_zeros_on_top {
            8
        } else if words().all(|word| word & 0xFF == 0) {
            0
        } else {
            return Err(contradiction("it gives 24 bits in 4 bytes, but its samples use all 32"));
        };
        let widened: Vec<u8> = words().flat_map(|word| (word << shift).to_le_bytes()).collect();
        let layout =
            Layout { number: Number::Signed, bytes: 4, big_endian: false, channels: self.channels };
        layout.decode(&widened, max_samples)
    }
}
