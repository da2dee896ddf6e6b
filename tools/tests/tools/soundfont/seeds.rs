//! Files that use much of each reader, for the tests of damage and the fuzzer to start from.

use super::builder::generator::*;
use super::builder::{DRUM_BANK, Font, Zone, input, rmid};
use super::dls::{self, Connection, point, setting};
use testkit::support::midi;

fn varied() -> Font {
    let swept = Zone::sine(440)
        .with(CUTOFF, 6000)
        .with(ENVELOPE_TO_CUTOFF, 999)
        .with(HOLD, 1)
        .with(DECAY, 1)
        .with(SUSTAIN, 99)
        .modulated(input::WHEEL, VIBRATO_TO_PITCH, 9)
        .modulated(input::VELOCITY, ATTACK, 500)
        .with_range(KEYS, 60, 61);
    let layer = Zone::sine(660).with(PAN, 200).with_range(KEYS, 59, 60);
    Font::of(&[swept, layer]).preset(DRUM_BANK, 0, &[Zone::sine(110).with(EXCLUSIVE_CLASS, 1)])
}

pub fn sf2() -> Vec<u8> {
    varied().to_bytes()
}

pub fn sf3() -> Vec<u8> {
    varied().to_sf3(|_| true)
}

pub fn dls() -> Vec<u8> {
    let vibrato =
        Connection { source: point::LFO, control: point::WHEEL, ..setting(point::PITCH, 50) };
    let own = [dls::playback(60, 9, -30), dls::articulation(&[vibrato])];
    let regions = [dls::region([0, 60], 0, &own), dls::region([61, 127], 1, &[])];
    dls::bank(&[dls::instrument(0, 0, &regions, &[setting(point::RELEASE, -1200)])])
}

/// A General MIDI song on two ports, with a loop and a bank of its own.
pub fn song_with_bank() -> Vec<u8> {
    let xg_on = [0xF0, 8, 0x43, 0x10, 0x4C, 0, 0, 0x7E, 0, 0xF7];
    let drum_part = [0xF0, 10, 0x41, 0x10, 0x42, 0x12, 0x40, 0x11, 0x15, 1, 0x19, 0xF7];
    let song = midi(&[
        &[
            (0, &xg_on),
            (0, &[0x90, 60, 99]),
            (2, b"\xFF\x06\x01["),
            (9, &[0xB0, 66, 127]),
            (20, &[120, 0]),
        ],
        &[
            (0, b"\xFF\x21\x01\x01"),
            (1, &drum_part),
            (3, &[0xB0, 101, 0]),
            (3, &[100, 1]),
            (3, &[6, 70]),
            (5, &[0x90, 60, 99]),
            (30, &[0xE0, 1, 2]),
        ],
    ]);
    rmid(&song, &dls(), Some(0))
}
