//! The ADPCM encoder: a beam search against the decoder that will play the result.

use septet::format::adpcm::{STEPS, State};

/// How many rival codings are kept alive.
const BEAM: usize = 12;
/// Samples after which the best so far is settled on, which bounds the memory.
const WINDOW: usize = 1 << 14;

#[derive(Clone, Copy, Default)]
struct Path {
    error: u64,
    state: State,
    /// The place of the path that it extends, times 16, plus its last code.
    link: u8,
}

/// The best paths so far, in order of error, no two in the same state.
#[derive(Clone, Copy, Default)]
struct Beam {
    paths: [Path; BEAM],
    len: usize,
}

impl Beam {
    fn worst(&self) -> u64 {
        if self.len == BEAM { self.paths[BEAM - 1].error } else { u64::MAX }
    }

    fn offer(&mut self, path: Path) {
        let mut place = match self.paths[..self.len].iter().position(|it| it.state == path.state) {
            Some(twin) if self.paths[twin].error <= path.error => return,
            Some(twin) => twin,
            None => {
                self.len = (self.len + 1).min(BEAM);
                self.len - 1
            }
        };
        while place > 0 && self.paths[place - 1].error > path.error {
            self.paths[place] = self.paths[place - 1];
            place -= 1;
        }
        self.paths[place] = path;
    }

    fn extend(&self, sample: i16, decode: impl Fn(State, u8) -> State) -> Self {
        let mut next = Self::default();
        // The nearest codes go first, so that most of the others fall at the first test.
        for detour in [0, 1, -1] {
            for (place, path) in self.paths[..self.len].iter().enumerate() {
                if path.error >= next.worst() {
                    break;
                }
                let gap = i32::from(sample) - i32::from(path.state.predictor);
                let sign = if gap < 0 { 8 } else { 0 };
                let code = match (4 * gap.abs() / path.state.step()).min(7) + detour {
                    -1 => sign ^ 8,
                    8 => continue,
                    magnitude => sign | magnitude as u8,
                };
                let state = decode(path.state, code);
                let error = path.error + u64::from(sample.abs_diff(state.predictor)).pow(2);
                if error < next.worst() {
                    next.offer(Path { error, state, link: (place as u8) << 4 | code });
                }
            }
        }
        next
    }
}

/// The opening word, then a code for each sample, low nibble first.
pub fn encode(samples: &[i16], decode: impl Fn(State, u8) -> State + Copy) -> Vec<u8> {
    // A step before the first sample, so that a wave that starts on a slope starts with a fitting step.
    let predictor = samples.first_chunk().map_or(0, |&[first, second]: &[i16; 2]| {
        first.saturating_sub(second.saturating_sub(first)).max(-32767)
    });
    let openings: [State; BEAM] =
        std::array::from_fn(|place| State { predictor, index: (place * STEPS.len() / BEAM) as u8 });
    let mut beam =
        Beam { paths: openings.map(|state| Path { state, ..Path::default() }), len: BEAM };
    let (mut codes, mut opening) = (Vec::with_capacity(samples.len()), None);
    for window in samples.chunks(WINDOW) {
        let mut links = Vec::with_capacity(window.len());
        for &sample in window {
            beam = beam.extend(sample, decode);
            links.push(beam.paths.map(|path| path.link));
        }
        let (mut place, start) = (0, codes.len());
        for links in links.iter().rev() {
            codes.push(links[place] & 15);
            place = usize::from(links[place] >> 4);
        }
        codes[start..].reverse();
        opening.get_or_insert(openings[place]);
        beam.len = 1;
    }
    let packed = codes.chunks(2).map(|pair| pair[0] | pair.get(1).unwrap_or(&0) << 4);
    opening.unwrap_or_default().to_header().into_iter().chain(packed).collect()
}

/// The samples of `codes`, low nibble first.
pub fn decode(state: &mut State, codes: &[u8], decode: impl Fn(State, u8) -> State) -> Vec<f32> {
    let mut next = |code| {
        *state = decode(*state, code);
        f32::from(state.predictor)
    };
    codes.iter().flat_map(|byte| [byte & 15, byte >> 4]).map(&mut next).collect()
}
