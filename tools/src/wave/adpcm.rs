//! The ADPCM encoder: a beam search against the decoder that will play the result.
//!
//! A code sets both the next sample and the size of later steps, so the code that comes nearest now
//! is often not the best. The search keeps several rival codings and chooses once it has seen how
//! each turned out.

use septet::format::adpcm::{STEPS, State};

/// How many rival codings are kept alive.
const BEAM_WIDTH: usize = 12;
/// Samples after which the best so far is settled on, which bounds the memory.
const WINDOW_SAMPLES: usize = 1 << 14;

// A code is a sign and a magnitude.
const NEGATIVE: u8 = 8;
const LARGEST_MAGNITUDE: i32 = 7;

/// The last step of a coding. It is one byte, since one is kept for each coding at each sample.
#[derive(Clone, Copy, Default)]
struct Link(u8);

impl Link {
    fn new(parent: usize, code: u8) -> Self {
        Self((parent as u8) << 4 | code)
    }

    /// The rank, in the beam before, of the coding that this one extends.
    fn parent(self) -> usize {
        usize::from(self.0 >> 4)
    }

    fn code(self) -> u8 {
        self.0 & 15
    }
}

/// One coding of the samples so far.
#[derive(Clone, Copy, Default)]
struct Candidate {
    squared_error: u64,
    state: State,
    link: Link,
}

/// The best codings so far, in order of error, no two in the same state.
#[derive(Clone, Copy, Default)]
struct Beam {
    candidates: [Candidate; BEAM_WIDTH],
    len: usize,
}

impl Beam {
    /// The error that a newcomer must be under.
    fn error_to_beat(&self) -> u64 {
        if self.len == BEAM_WIDTH {
            self.candidates[BEAM_WIDTH - 1].squared_error
        } else {
            u64::MAX
        }
    }

    fn offer(&mut self, newcomer: Candidate) {
        let rivals = &self.candidates[..self.len];
        let mut rank = match rivals.iter().position(|rival| rival.state == newcomer.state) {
            Some(twin) if rivals[twin].squared_error <= newcomer.squared_error => return,
            Some(twin) => twin,
            None => {
                self.len = (self.len + 1).min(BEAM_WIDTH);
                self.len - 1
            }
        };
        while rank > 0 && self.candidates[rank - 1].squared_error > newcomer.squared_error {
            self.candidates[rank] = self.candidates[rank - 1];
            rank -= 1;
        }
        self.candidates[rank] = newcomer;
    }

    fn extended_by(&self, sample: i16, decoder: impl Fn(State, u8) -> State) -> Self {
        let mut next = Self::default();
        // The nearest codes go first, so that most of the others fall at the first test.
        for detour in [0, 1, -1] {
            for (rank, parent) in self.candidates[..self.len].iter().enumerate() {
                if parent.squared_error >= next.error_to_beat() {
                    break;
                }
                let Some(code) = code_near(sample, parent.state, detour) else { continue };
                let state = decoder(parent.state, code);
                let miss = u64::from(sample.abs_diff(state.predictor));
                let squared_error = parent.squared_error + miss * miss;
                if squared_error < next.error_to_beat() {
                    next.offer(Candidate { squared_error, state, link: Link::new(rank, code) });
                }
            }
        }
        next
    }
}

/// The code that goes `detour` steps further than the one that comes nearest to `sample`.
fn code_near(sample: i16, state: State, detour: i32) -> Option<u8> {
    let gap = i32::from(sample) - i32::from(state.predictor);
    let sign = if gap < 0 { NEGATIVE } else { 0 };
    let nearest = (4 * gap.abs() / state.step()).min(LARGEST_MAGNITUDE);
    match nearest + detour {
        // Short of the smallest step lies the smallest step the other way.
        ..0 => Some(sign ^ NEGATIVE),
        magnitude @ 0..=LARGEST_MAGNITUDE => Some(sign | magnitude as u8),
        _ => None,
    }
}

/// States to start from, with steps of every size.
fn openings(samples: &[i16]) -> [State; BEAM_WIDTH] {
    // A step before the first sample, so that a wave that starts on a slope gets a fitting step.
    let predictor = match *samples {
        [first, second, ..] => first.saturating_sub(second.saturating_sub(first)).max(-i16::MAX),
        _ => 0,
    };
    std::array::from_fn(|rank| State { predictor, index: (rank * STEPS.len() / BEAM_WIDTH) as u8 })
}

/// The opening word, then a code for each sample, low nibble first.
pub fn encode(samples: &[i16], decoder: impl Fn(State, u8) -> State + Copy) -> Vec<u8> {
    let openings = openings(samples);
    let candidates = openings.map(|state| Candidate { state, ..Candidate::default() });
    let mut beam = Beam { candidates, len: BEAM_WIDTH };
    let mut opening = None;
    let mut codes = Vec::with_capacity(samples.len());
    for window in samples.chunks(WINDOW_SAMPLES) {
        let mut history = Vec::with_capacity(window.len());
        for &sample in window {
            beam = beam.extended_by(sample, decoder);
            history.push(beam.candidates.map(|candidate| candidate.link));
        }
        // Follow the winner back to the window's start.
        let window_start = codes.len();
        let mut rank = 0;
        for links in history.iter().rev() {
            codes.push(links[rank].code());
            rank = links[rank].parent();
        }
        codes[window_start..].reverse();
        opening.get_or_insert(openings[rank]);
        beam.len = 1;
    }
    let mut bytes = opening.unwrap_or_default().to_header().to_vec();
    bytes.extend(codes.chunks(2).map(|pair| pair[0] | pair.get(1).unwrap_or(&0) << 4));
    bytes
}

/// The samples of `codes`, low nibble first.
pub fn decode(state: &mut State, codes: &[u8], decoder: impl Fn(State, u8) -> State) -> Vec<f32> {
    let mut samples = Vec::with_capacity(2 * codes.len());
    for code in codes.iter().flat_map(|byte| [byte & 15, byte >> 4]) {
        *state = decoder(*state, code);
        samples.push(state.predictor.into());
    }
    samples
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wave_is_followed_from_its_first_sample_and_across_windows() {
        let sine = |index| (10_000.0 * (index as f64 / 20.0).sin()) as i16;
        let samples: Vec<i16> = (0..WINDOW_SAMPLES + 1000).map(sine).collect();
        let bytes = encode(&samples, State::after);
        let (&opening, codes) = bytes.split_first_chunk().unwrap();
        let decoded = decode(&mut State::from_header(opening), codes, State::after);
        assert_eq!(decoded.len(), samples.len());
        for (index, heard) in decoded.into_iter().enumerate() {
            assert!((heard - f32::from(samples[index])).abs() < 100.0, "sample {index}");
        }
    }
}
