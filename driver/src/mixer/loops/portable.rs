//! The inner loops in plain Rust. All arithmetic wraps, as the ARM7's does.

use super::workspace::{
    BlockLength, Feed, FilterKind, LONGEST_DELAY, Pass, Recursion, Sum, Workspace,
};

/// Copies as many words as both have.
pub fn copy_words(to: &mut [u32], from: &[u32]) {
    let len = to.len().min(from.len());
    to[..len].copy_from_slice(&from[..len]);
}

/// Adds one voice's block to the sums.
pub fn mix(workspace: &mut Workspace, length: BlockLength, feed: Feed, pass: &mut Pass) {
    let Workspace { sums, source, delay_line, .. } = workspace;
    let inputs =
        resample(source, feed).map(|sample| i32::from(sample).wrapping_mul(pass.gain) >> 8);
    let state = &mut pass.recursion;
    let delay = usize::from(pass.delay).clamp(1, LONGEST_DELAY);
    for (frame, (sum, input)) in sums[length.first_sum()..].iter_mut().zip(inputs).enumerate() {
        let output = match pass.kind {
            FilterKind::None => input,
            FilterKind::OnePole => one_pole(state, input),
            FilterKind::Comb => {
                let now = LONGEST_DELAY + frame;
                let output = comb(state, input, delay_line[now - delay] as i32);
                delay_line[now] = (output >> 3) as u32;
                output
            }
            FilterKind::TwoPoles => two_poles(state, input),
        };
        sum.mid = sum.mid.wrapping_add(output);
        sum.side = sum.side.wrapping_add(output.wrapping_mul(pass.pan));
    }
}

/// The sample for each frame. Like a hardware channel, it holds each until the next is due.
fn resample(source: &[u32], feed: Feed) -> impl Iterator<Item = i16> {
    let bytes: &[u8] = bytemuck::cast_slice(source);
    let step = (feed.phase & 0xFFFF) as usize | usize::from(feed.is_fast) << 16;
    let start = (feed.phase >> 16) as usize;
    (1..=BlockLength::LONG.frames()).map(move |frames| {
        let passed = (start + frames * step) >> 16;
        if feed.is_wide {
            let at = (feed.first_byte & 2) + 2 * passed;
            i16::from_le_bytes([bytes[at], bytes[at + 1]])
        } else {
            i16::from_le_bytes([0, bytes[(feed.first_byte & 3) + passed]])
        }
    })
}

fn one_pole(state: &mut Recursion, input: i32) -> i32 {
    state.output = input.wrapping_add(state.output.wrapping_mul(state.a) >> 8);
    state.output
}

/// What is fed back is in eighths, which leaves the products room for a resonance of 24 dB.
fn comb(state: &mut Recursion, input: i32, delayed: i32) -> i32 {
    let feedback =
        (state.output >> 3).wrapping_mul(state.a).wrapping_add(delayed.wrapping_mul(state.b));
    let output = input.wrapping_add(feedback >> 5);
    state.output = output & !7;
    output
}

fn two_poles(state: &mut Recursion, input: i32) -> i32 {
    let damping = i64::from(state.b) * i64::from(state.slope << 3);
    let pull = i64::from(state.a) * i64::from(input.wrapping_sub(state.output));
    let slope = i64::from(state.slope) << 32 | i64::from(state.slope_fraction);
    let slope = slope.wrapping_add(damping).wrapping_add(pull);
    state.slope = (slope >> 32) as i32;
    state.slope_fraction = slope as u32;
    state.output = state.output.wrapping_add(state.slope << 3);
    state.output
}

/// Turns sums into PCM16, two frames to a word, for as many as all three have. It leaves silence in
/// their place.
pub fn drain(sums: &mut [Sum], left: &mut [u32], right: &mut [u32]) {
    let clip = |biased: i32| (biased.clamp(0, (1 << 24) - 1) as u32 >> 8) ^ 0x8000;
    let left_of = |sum: Sum| clip(sum.mid.wrapping_sub(sum.side >> 6));
    let right_of = |sum: Sum| clip(sum.mid.wrapping_add(sum.side >> 6));
    for ((pair, left), right) in sums.chunks_exact_mut(2).zip(left).zip(right) {
        *left = left_of(pair[0]) | left_of(pair[1]) << 16;
        *right = right_of(pair[0]) | right_of(pair[1]) << 16;
        pair.fill(Sum::SILENT);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mixer::loops::UNIT_GAIN;

    /// The first two frames of each side, for voices that hold one PCM16 sample.
    fn first_frames(sample: i16, pan: i32, voices: usize) -> [i16; 2] {
        let mut workspace = Workspace::SILENT;
        workspace.source[0] = u32::from(sample as u16);
        let feed = Feed { is_wide: true, is_fast: false, first_byte: 0, phase: 0 };
        let mut pass = Pass { gain: UNIT_GAIN, pan, ..Pass::SILENT };
        for _ in 0..voices {
            mix(&mut workspace, BlockLength::LONG, feed, &mut pass);
        }
        let mut left = [0];
        let mut right = [0];
        drain(&mut workspace.sums, &mut left, &mut right);
        assert_eq!(workspace.sums[..2], [Sum::SILENT; 2]);
        [left[0] as i16, right[0] as i16]
    }

    #[test]
    fn pan_shares_a_sample_out_as_the_hardware_does() {
        assert_eq!(first_frames(-1000, -64, 1), [-1000, 0]);
        assert_eq!(first_frames(1000, 0, 1), [500, 500]);
        assert_eq!(first_frames(1000, 32, 1), [250, 750]);
    }

    #[test]
    fn a_sum_that_is_too_loud_clips_and_does_not_wrap() {
        assert_eq!(first_frames(i16::MAX, 0, 16), [i16::MAX; 2]);
        assert_eq!(first_frames(i16::MIN, 64, 7), [0, i16::MIN]);
    }
}
