//! Decodes a stream's ADPCM with one table look-up for each sample.
//!
//! [`State::after_in_stream`] is the definition, and takes the ARM9 several times as long.

use crate::format::adpcm::{STEPS, State};

/// A code is a sign and one of this many sizes.
const SIZES: usize = 8;
const SIGN: u32 = 8;
/// An entry has the next row's start in this many low bits, and the sample's change above them.
const ROW_BITS: u32 = 10;

/// A row for each step index, with an entry for each size of code.
static MOVES: [u32; STEPS.len() * SIZES] = {
    const INDEX_MOVES: [isize; SIZES] = [-1, -1, -1, -1, 2, 4, 6, 8];
    let mut table = [0; _];
    let mut entry = 0;
    while entry < table.len() {
        let index = entry / SIZES;
        let size = entry % SIZES;
        let step = STEPS[index] as usize;
        // Each term is truncated on its own.
        let change =
            step / 8 + (size & 1) * (step / 4) + (size >> 1 & 1) * (step / 2) + (size >> 2) * step;
        let next = index.saturating_add_signed(INDEX_MOVES[size]);
        let next = if next < STEPS.len() { next } else { STEPS.len() - 1 };
        table[entry] = (change as u32) << ROW_BITS | (next * SIZES) as u32;
        entry += 1;
    }
    table
};

/// [`State`] in whole words, which stay in registers.
struct Running {
    sample: i32,
    row: u32,
}

impl Running {
    /// Takes the code in the low four bits.
    #[inline(always)]
    fn next(&mut self, code: u32) -> i16 {
        let size = code % SIZES as u32;
        let entry = MOVES.get((self.row + size) as usize).copied().unwrap_or(0);
        let change = (entry >> ROW_BITS) as i32;
        self.row = entry % (1 << ROW_BITS);
        let moved = if code & SIGN == 0 { self.sample + change } else { self.sample - change };
        self.sample = moved.clamp(i16::MIN.into(), i16::MAX.into());
        self.sample as i16
    }
}

/// Fills `samples` from `codes`, low nibble first, or from the first byte's high nibble if
/// `starts_high`. Gives the state after the last sample.
#[inline(never)]
pub fn decode(state: State, mut codes: &[u8], starts_high: bool, mut samples: &mut [i16]) -> State {
    let row = u32::from(state.index) * SIZES as u32;
    let mut running = Running { sample: state.predictor.into(), row };
    if starts_high
        && let Some(&byte) = codes.split_off_first()
        && let Some(sample) = samples.split_off_first_mut()
    {
        *sample = running.next(u32::from(byte) >> 4);
    }
    let (pairs, odd) = samples.as_chunks_mut::<2>();
    for ([first, second], &byte) in pairs.iter_mut().zip(codes) {
        *first = running.next(byte.into());
        *second = running.next(u32::from(byte) >> 4);
    }
    if let [last] = odd
        && let Some(&byte) = codes.get(pairs.len())
    {
        *last = running.next(byte.into());
    }
    State { predictor: running.sample as i16, index: (running.row / SIZES as u32) as u8 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_code_at_every_step_decodes_as_the_definition_says() {
        for index in 0..STEPS.len() as u8 {
            for predictor in [i16::MIN, -1, 12_345, i16::MAX] {
                for code in 0..16 {
                    let state = State { predictor, index };
                    let mut sample = [0];
                    let after = decode(state, &[code], false, &mut sample);
                    assert_eq!(after, state.after_in_stream(code));
                    assert_eq!(sample, [after.predictor]);
                }
            }
        }
    }

    #[test]
    fn decoding_may_stop_and_go_on_at_any_nibble() {
        let codes = [0x71, 0xF3, 0x28, 0x9C];
        let mut whole = [0; 8];
        decode(State::default(), &codes, false, &mut whole);
        for split in 0..whole.len() {
            let mut parts = [0; 8];
            let state = decode(State::default(), &codes, false, &mut parts[..split]);
            decode(state, &codes[split / 2..], split % 2 == 1, &mut parts[split..]);
            assert_eq!(parts, whole, "{split}");
        }
    }
}
