//! Undoes the scrambling and compression of sounds and MIDI data.

use super::resources::Resource;
use crate::base::binary::Fields;
use crate::base::problem::Result;

/// Gives plain bytes for scrambled ones, which must come in order from the start.
pub struct Descrambler {
    key: u16,
}

impl Descrambler {
    pub fn new() -> Self {
        Self { key: 56549 }
    }

    pub fn plain(&mut self, stored: u8) -> u8 {
        let plain = stored ^ (self.key >> 8) as u8;
        self.key = self.key.wrapping_add(stored.into()).wrapping_mul(52845).wrapping_add(22719);
        plain
    }
}

pub fn descramble(stored: &[u8]) -> Vec<u8> {
    let mut bytes = stored.to_vec();
    let mut descrambler = Descrambler::new();
    for byte in &mut bytes {
        *byte = descrambler.plain(*byte);
    }
    bytes
}

/// The plain contents of a sound or of MIDI data.
pub fn unpack(resource: &Resource) -> Result<Vec<u8>> {
    let stored = &resource.bytes;
    match &resource.tag {
        b"esnd" | b"emid" => Ok(descramble(stored)),
        b"ecmi" => expand_lzss(&descramble(stored)),
        b"cmid" => expand_lzss(stored),
        b"csnd" => {
            let mut bytes = expand_lzss(stored)?;
            undo_delta(stored[0], &mut bytes)?;
            Ok(bytes)
        }
        _ => Ok(stored.clone()),
    }
}

fn expand_lzss(packed: &[u8]) -> Result<Vec<u8>> {
    /// Some real streams end a few bytes early.
    const MOST_MISSING: usize = 16;
    let mut stream = Fields::big(packed, "its compressed data");
    // The top byte is the mode of the delta.
    let len = stream.size()? & 0xFF_FFFF;
    let mut bytes = Vec::new();
    while bytes.len() < len && expand_eight_items(&mut stream, &mut bytes).is_ok() {}
    if bytes.len() + MOST_MISSING < len {
        let got = bytes.len();
        return Err(
            format!("its compressed data is truncated: it gives {got} of {len} bytes").into()
        );
    }
    bytes.resize(len, 0);
    Ok(bytes)
}

/// One bit of a control byte says whether each item is a byte, or a copy of earlier bytes.
fn expand_eight_items(stream: &mut Fields, bytes: &mut Vec<u8>) -> Result<()> {
    const WINDOW: usize = 4096;
    const SHORTEST_COPY: usize = 3;
    let control = stream.u8()?;
    for bit in 0..8 {
        if (control >> bit) & 1 != 0 {
            bytes.push(stream.u8()?);
            continue;
        }
        let word = usize::from(stream.u16()?);
        let distance = WINDOW - word % WINDOW;
        for _ in 0..word / WINDOW + SHORTEST_COPY {
            let source = bytes.len().checked_sub(distance);
            bytes.push(source.map_or(0, |source| bytes[source]));
        }
    }
    Ok(())
}

fn undo_delta(mode: u8, bytes: &mut [u8]) -> Result<()> {
    // The odd modes are for stereo.
    let distance = usize::from(mode % 2) + 1;
    match mode {
        0 | 1 => {
            for index in distance..bytes.len() {
                bytes[index] = bytes[index].wrapping_add(bytes[index - distance]);
            }
        }
        2 | 3 => {
            let (words, _) = bytes.as_chunks_mut::<2>();
            for index in distance..words.len() {
                let earlier = u16::from_be_bytes(words[index - distance]);
                words[index] = u16::from_be_bytes(words[index]).wrapping_add(earlier).to_be_bytes();
            }
        }
        255 => {}
        _ => return Err(format!("it has the unknown delta mode {mode}").into()),
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_stored_bytes_feed_the_key() {
        assert_eq!(descramble(&[0xDC, 0x11, 0x75, 0xCA]), [0x00, 0x00, 0xE2, 0x74]);
    }

    #[test]
    fn a_copy_may_overlap_what_it_writes() {
        let two_bytes_then_five_from_two_back = [0, 0, 0, 7, 0b011, b'a', b'b', 0x2F, 0xFE];
        assert_eq!(expand_lzss(&two_bytes_then_five_from_two_back).unwrap(), b"abababa");
    }

    #[test]
    fn deltas_are_of_bytes_or_words_in_mono_or_stereo() {
        let undone = |mode| {
            let mut bytes = [0, 200, 0, 100, 0, 1];
            undo_delta(mode, &mut bytes).map(|()| bytes).ok()
        };
        assert_eq!(undone(0), Some([0, 200, 200, 44, 44, 45]));
        assert_eq!(undone(1), Some([0, 200, 0, 44, 0, 45]));
        assert_eq!(undone(2), Some([0, 200, 1, 44, 1, 45]));
        assert_eq!(undone(3), Some([0, 200, 0, 100, 0, 201]));
        assert_eq!(undone(4), None);
    }
}
