//! IMA ADPCM as the console decodes it.

/// The step size for each index.
pub const STEPS: [u16; 89] = [
    7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 23, 25, 28, 31, 34, 37, 41, 45, 50, 55, 60, 66,
    73, 80, 88, 97, 107, 118, 130, 143, 157, 173, 190, 209, 230, 253, 279, 307, 337, 371, 408, 449,
    494, 544, 598, 658, 724, 796, 876, 963, 1060, 1166, 1282, 1411, 1552, 1707, 1878, 2066, 2272,
    2499, 2749, 3024, 3327, 3660, 4026, 4428, 4871, 5358, 5894, 6484, 7132, 7845, 8630, 9493,
    10442, 11487, 12635, 13899, 15289, 16818, 18500, 20350, 22385, 24623, 27086, 29794, 32767,
];

const LAST_INDEX: u8 = STEPS.len() as u8 - 1;

/// What the decoder remembers between codes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct State {
    /// The last sample.
    pub predictor: i16,
    /// The place in [`STEPS`].
    pub index: u8,
}

impl State {
    /// Reads the word that opens a wave or a stream block.
    pub fn from_header([low, high, index, _]: [u8; 4]) -> Self {
        Self { predictor: i16::from_le_bytes([low, high]), index: (index & 0x7F).min(LAST_INDEX) }
    }

    /// The word that opens a wave or a stream block.
    pub fn to_header(self) -> [u8; 4] {
        let [low, high] = self.predictor.to_le_bytes();
        [low, high, self.index, 0]
    }

    /// The present step size.
    #[inline]
    pub fn step(self) -> i32 {
        STEPS[usize::from(self.index.min(LAST_INDEX))].into()
    }

    /// The state after `code` in a hardware channel, which never steps down to -32768.
    #[inline]
    pub fn after(self, code: u8) -> Self {
        self.advance(code, -32767)
    }

    /// The state after `code` in a stream, which is decoded in software.
    #[inline]
    pub fn after_in_stream(self, code: u8) -> Self {
        self.advance(code, -32768)
    }

    #[inline]
    fn advance(self, code: u8, floor: i32) -> Self {
        const INDEX_MOVES: [i8; 8] = [-1, -1, -1, -1, 2, 4, 6, 8];
        let step = self.step();
        let bit = |place: u8| i32::from(code >> place & 1);
        // Each term is truncated on its own; (2n + 1) * step / 8 would drift.
        let delta = (step >> 3) + bit(0) * (step >> 2) + bit(1) * (step >> 1) + bit(2) * step;
        let predictor = i32::from(self.predictor);
        let predictor = if code & 8 == 0 {
            (predictor + delta).min(32767)
        } else {
            (predictor - delta).max(floor)
        };
        let index = self.index.saturating_add_signed(INDEX_MOVES[usize::from(code & 7)]);
        Self { predictor: predictor as i16, index: index.min(LAST_INDEX) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_term_of_a_step_is_truncated_alone() {
        // With a step of 7, (2 * 7 + 1) * 7 / 8 would be 13.
        assert_eq!(State::default().after(7), State { predictor: 11, index: 8 });
    }

    #[test]
    fn only_a_stream_reaches_the_lowest_sample() {
        let state = State { predictor: -32000, index: LAST_INDEX };
        assert_eq!(state.after(15), State { predictor: -32767, index: LAST_INDEX });
        assert_eq!(state.after_in_stream(15).predictor, -32768);
    }
}
