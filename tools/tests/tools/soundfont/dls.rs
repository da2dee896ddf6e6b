//! Writes small DLS banks of sine waves.

use super::builder::{chunk, list};
use testkit::support::sine;

/// Sources, controls and destinations of connections.
pub mod point {
    pub const NONE: u16 = 0;
    pub const LFO: u16 = 1;
    pub const VELOCITY: u16 = 2;
    pub const WHEEL: u16 = 0x81;
    pub const GAIN: u16 = 1;
    pub const PITCH: u16 = 3;
    pub const LFO_FREQUENCY: u16 = 0x104;
    pub const DECAY: u16 = 0x207;
    pub const RELEASE: u16 = 0x209;
    pub const SUSTAIN: u16 = 0x20A;
}

pub const DRUMS: u32 = 1 << 31;
const RATE: u32 = 22_000;

/// Its amount is in whole units of its destination.
pub struct Connection {
    pub source: u16,
    pub control: u16,
    pub destination: u16,
    pub transform: u16,
    pub amount: i32,
}

pub fn setting(destination: u16, amount: i32) -> Connection {
    Connection { source: point::NONE, control: point::NONE, destination, transform: 0, amount }
}

fn words(words: &[u32]) -> Vec<u8> {
    bytemuck::cast_slice(words).into()
}

pub fn articulation(connections: &[Connection]) -> Vec<u8> {
    let mut body = words(&[8, connections.len() as u32]);
    for &Connection { source, control, destination, transform, amount } in connections {
        body.extend_from_slice(bytemuck::cast_slice(&[source, control, destination, transform]));
        body.extend((amount << 16).to_le_bytes());
    }
    list("LIST", "lart", &[chunk("art1", &body)])
}

/// With a loop of 200 frames.
pub fn playback(root: u16, cents: i16, centibels: i32) -> Vec<u8> {
    let tuning = u32::from(root) | u32::from(cents as u16) << 16;
    chunk("wsmp", &words(&[20, tuning, (centibels << 16) as u32, 0, 1, 16, 0, 100, 200]))
}

/// Wave 0 is 440 Hz in 16 bits, and wave 1 is 660 Hz in 8. The velocities are left at 0, as in level 1.
pub fn region(keys: [u16; 2], wave: u32, more: &[Vec<u8>]) -> Vec<u8> {
    let header = chunk("rgnh", bytemuck::cast_slice(&[keys[0], keys[1], 0, 0, 0, 0]));
    list("LIST", "rgn ", &[header, more.concat(), chunk("wlnk", &words(&[0, 1, wave]))])
}

pub fn instrument(
    bank: u32,
    program: u32,
    regions: &[Vec<u8>],
    connections: &[Connection],
) -> Vec<u8> {
    let header = chunk("insh", &words(&[regions.len() as u32, bank, program]));
    list("LIST", "ins ", &[header, list("LIST", "lrgn", regions), articulation(connections)])
}

fn wave(hertz: f64, bytes_a_sample: u32) -> Vec<u8> {
    const MONO_PCM: u32 = 0x1_0001;
    let mut data = Vec::new();
    for &sample in &sine(hertz, RATE.into(), 401, None).channels[0] {
        match bytes_a_sample {
            1 => data.push((sample / 256.0 + 128.0).round() as u8),
            _ => data.extend((sample as i16).to_le_bytes()),
        }
    }
    let sizes = bytes_a_sample | (8 * bytes_a_sample) << 16;
    let format = words(&[MONO_PCM, RATE, RATE * bytes_a_sample, sizes]);
    list("LIST", "wave", &[chunk("fmt ", &format), playback(69, 0, 0), chunk("data", &data)])
}

/// The pool holds its waves in the other order than its table.
pub fn bank(instruments: &[Vec<u8>]) -> Vec<u8> {
    let waves = [wave(660.0, 1), wave(440.0, 2)];
    let chunks = [
        chunk("colh", &words(&[instruments.len() as u32])),
        list("LIST", "lins", instruments),
        chunk("ptbl", &words(&[8, 2, waves[0].len() as u32, 0])),
        list("LIST", "wvpl", &waves),
    ];
    list("RIFF", "DLS ", &chunks)
}
