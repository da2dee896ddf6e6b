//! An ARM7 program that runs the mixer's assembly and its Rust twin on the same random blocks.
//!
//! It leaves two words in main RAM: how many blocks it has tried, and in how many they differed.

#![no_std]
#![no_main]
#![allow(unsafe_code)]

use septet::mixer::loops::{
    BlockLength, Feed, FilterKind, LONGEST_DELAY, Pass, Recursion, UNIT_GAIN, Workspace, assembly,
    portable,
};
use voladdress::{Safe, VolBlock};

septet_rt::arm7_main!(main);

// SAFETY: the ARM9's program is far smaller than main RAM.
const RESULTS: VolBlock<u32, Safe, Safe, 2> = unsafe { VolBlock::new(0x0238_0000) };
const KINDS: [FilterKind; 4] =
    [FilterKind::None, FilterKind::OnePole, FilterKind::Comb, FilterKind::TwoPoles];

struct Random(u32);

impl Random {
    fn word(&mut self) -> u32 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 17;
        self.0 ^= self.0 << 5;
        self.0
    }

    /// Within as many bits, and a sign.
    fn signed(&mut self, bits: u32) -> i32 {
        self.word() as i32 >> (31 - bits)
    }

    fn pass(&mut self, kind: FilterKind) -> Pass {
        let coefficient_bits = if kind == FilterKind::TwoPoles { 31 } else { 8 };
        let recursion = Recursion {
            output: self.signed(23),
            a: self.signed(coefficient_bits),
            b: self.signed(coefficient_bits),
            slope: self.signed(20),
            slope_fraction: self.word(),
        };
        let delay = (self.word() % 128) as u8;
        Pass {
            gain: self.signed(15).abs().min(UNIT_GAIN),
            pan: self.signed(6),
            recursion,
            delay,
            kind,
        }
    }
}

/// Two voices, with the routine that `round` picks, and then the way out.
fn agree(round: u32, random: &mut Random, [ours, twins]: &mut [Workspace; 2]) -> bool {
    let length = if round & 16 == 0 { BlockLength::SHORT } else { BlockLength::LONG };
    let mut same = true;
    for _ in 0..2 {
        twins.source.fill_with(|| random.word());
        twins.delay_line[..LONGEST_DELAY].fill_with(|| random.signed(20) as u32);
        ours.source = twins.source;
        let copied = (random.word() % 64) as usize;
        ours.delay_line = twins.delay_line;
        assembly::copy_words(&mut ours.delay_line[..copied], &ours.source);
        portable::copy_words(&mut twins.delay_line[..copied], &twins.source);

        let feed = Feed {
            is_wide: round & 1 != 0,
            is_fast: round & 2 != 0,
            first_byte: random.word() as usize % 4,
            phase: random.word(),
        };
        let mut our_pass = random.pass(KINDS[round as usize / 4 % 4]);
        let mut twin_pass = our_pass;
        assembly::mix(ours, length, feed, &mut our_pass);
        portable::mix(twins, length, feed, &mut twin_pass);
        same &= our_pass == twin_pass && ours == twins;
    }
    let mut rings = [[0; BlockLength::LONG.frames() / 2]; 4];
    let [our_left, our_right, twin_left, twin_right] = &mut rings;
    assembly::drain(&mut ours.sums, our_left, our_right);
    portable::drain(&mut twins.sums, twin_left, twin_right);
    same && our_left == twin_left && our_right == twin_right && ours == twins
}

fn main() -> ! {
    // The stack has all the work RAM that this small program leaves.
    let mut workspaces = [Workspace::SILENT; 2];
    let mut random = Random(0x5E97_E700);
    let mut differences = 0;
    let mut rounds = 0;
    loop {
        differences += u32::from(!agree(rounds, &mut random, &mut workspaces));
        rounds += 1;
        RESULTS.index(0).write(rounds);
        RESULTS.index(1).write(differences);
    }
}
