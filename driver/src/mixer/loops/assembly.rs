//! The inner loops in ARM assembly, behind the same safe calls as `portable`'s.

#![allow(unsafe_code)]

use super::workspace::{BlockLength, Feed, LONGEST_DELAY, Pass, Sum, Workspace};

core::arch::global_asm!(include_str!("assembly.s"), options(raw));

unsafe extern "C" {
    fn septet_mixer_copy(to: *mut u32, from: *const u32, words: usize);
    fn septet_mixer_mix(
        sums: *mut Sum,
        source: *const u8,
        phase: u32,
        pass: *mut Pass,
        routine: usize,
        delay_line: *mut u32,
    );
    fn septet_mixer_drain(sums: *mut Sum, left: *mut u32, right: *mut u32, pairs: usize);
}

/// Copies as many words as both have.
#[inline(always)]
pub fn copy_words(to: &mut [u32], from: &[u32]) {
    // SAFETY: it touches that many words of each, and both have them.
    unsafe { septet_mixer_copy(to.as_mut_ptr(), from.as_ptr(), to.len().min(from.len())) }
}

/// Adds one voice's block to the sums.
#[inline(always)]
pub fn mix(workspace: &mut Workspace, length: BlockLength, feed: Feed, pass: &mut Pass) {
    let routine =
        4 * pass.kind as usize + 2 * usize::from(feed.is_wide) + usize::from(feed.is_fast);
    let first_byte = feed.first_byte & if feed.is_wide { 2 } else { 3 };
    let workspace: *mut Workspace = workspace;
    // SAFETY: all stays inside the workspace. The sums are gone through in whole groups of eight, up
    // to the private mark after them, which is never written; the last load runs on into `source`.
    // At under two samples a frame, `SOURCE_WORDS` covers the block. The assembly holds the delay
    // to `LONGEST_DELAY`, and writes one word of the line for each frame.
    unsafe {
        let sums = (&raw mut (*workspace).sums).cast::<Sum>().add(length.first_sum());
        let source = (&raw const (*workspace).source).cast::<u8>().add(first_byte);
        let delay_line = (&raw mut (*workspace).delay_line).cast::<u32>().add(LONGEST_DELAY);
        septet_mixer_mix(sums, source, feed.phase, pass, routine, delay_line);
    }
}

/// Turns sums into PCM16, two frames to a word, for as many as all three have. It leaves silence in
/// their place.
#[inline(always)]
pub fn drain(sums: &mut [Sum], left: &mut [u32], right: &mut [u32]) {
    let pairs = (sums.len() / 2).min(left.len()).min(right.len());
    // SAFETY: it touches two sums and a word of each side for each pair, and all three have them.
    unsafe { septet_mixer_drain(sums.as_mut_ptr(), left.as_mut_ptr(), right.as_mut_ptr(), pairs) }
}

const _: () = assert!(LONGEST_DELAY == 96 && core::mem::offset_of!(Pass, delay) == 28);
