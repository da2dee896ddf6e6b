//! Undoes the scrambling and compression of sounds and MIDI data.

use super::container::Tag;
use crate::base::binary::Fields;
use crate::base::problem::Result;

pub fn descramble(bytes: &[u8]) -> impl Iterator<Item = u8> {
    bytes.iter().scan(56549u16, |state, &stored| {
        let plain = stored ^ (*state >> 8) as u8;
        *state = state.wrapping_add(stored.into()).wrapping_mul(52845).wrapping_add(22719);
        Some(plain)
    })
}

/// The plain contents of a resource of this type.
pub fn unpack(tag: Tag, bytes: &[u8]) -> Result<Vec<u8>> {
    match &tag {
        b"esnd" | b"emid" => Ok(descramble(bytes).collect()),
        b"ecmi" => expand(&descramble(bytes).collect::<Vec<_>>()),
        b"cmid" => expand(bytes),
        b"csnd" => expand(bytes).and_then(|expanded| undo_delta(bytes[0], expanded)),
        _ => Ok(bytes.into()),
    }
}

/// LZSS.
fn expand(bytes: &[u8]) -> Result<Vec<u8>> {
    /// Some real streams end a few bytes early.
    const SHORTFALL: usize = 16;
    let mut stream = Fields::big(bytes, "its compressed data");
    let (len, mut out, mut control) = (stream.size()? & 0xFF_FFFF, Vec::new(), 1u16);
    while out.len() < len {
        if control == 1 {
            control = stream.u8().map_or(0x100, |bits| 0x100 | u16::from(bits));
        }
        if control & 1 != 0 {
            let Ok(literal) = stream.u8() else { break };
            out.push(literal);
        } else {
            let Ok(word) = stream.u16() else { break };
            let back = 4096 - usize::from(word % 4096);
            (0..word / 4096 + 3)
                .for_each(|_| out.push(out.len().checked_sub(back).map_or(0, |from| out[from])));
        }
        control >>= 1;
    }
    if out.len() + SHORTFALL < len {
        return Err(format!(
            "its compressed data is truncated: it gives {} of {len} bytes",
            out.len()
        )
        .into());
    }
    out.resize(len, 0);
    Ok(out)
}

fn undo_delta(mode: u8, mut bytes: Vec<u8>) -> Result<Vec<u8>> {
    let back = usize::from(mode % 2) + 1;
    match mode {
        0 | 1 => {
            (back..bytes.len()).for_each(|at| bytes[at] = bytes[at].wrapping_add(bytes[at - back]))
        }
        2 | 3 => {
            let words = bytes.as_chunks_mut::<2>().0;
            for at in back..words.len() {
                words[at] = u16::from_be_bytes(words[at])
                    .wrapping_add(u16::from_be_bytes(words[at - back]))
                    .to_be_bytes();
            }
        }
        255 => {}
        _ => return Err(format!("it has the unknown delta mode {mode}").into()),
    }
    Ok(bytes)
}
