//! Samples and instruments. Each format writes the fields that it has, in its own units.

use std::f64::consts::TAU;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Mod,
    S3m,
    Xm,
    It,
}

impl Kind {
    pub const ALL: [Self; 4] = [Self::Mod, Self::S3m, Self::Xm, Self::It];
}

#[derive(Clone, Default)]
pub struct Sample {
    pub name: String,
    /// One side, or two.
    pub sides: Vec<Vec<i16>>,
    pub is_16_bit: bool,
    pub looped: Option<Range<usize>>,
    pub sustain_loop: Option<Range<usize>>,
    /// Of both loops.
    pub is_ping_pong: bool,
    pub volume: u8,
    pub global_volume: u8,
    pub pan: Option<u8>,
    /// S3M and IT.
    pub rate: u32,
    /// MOD and XM.
    pub finetune: i8,
    pub transpose: i8,
    /// As the format stores its four settings.
    pub vibrato: [u8; 4],
    pub is_compressed: bool,
    pub is_adlib: bool,
}

impl Sample {
    /// Samples in a cycle of the test tones, which makes `C-5` 523 Hz.
    pub const CYCLE: usize = 16;

    /// From values between -1 and 1.
    pub fn new(values: impl Iterator<Item = f64>) -> Self {
        let sides = vec![values.map(|value| (value * 32767.0).round() as i16).collect()];
        Self { sides, volume: 64, global_volume: 64, rate: 8363, ..Self::default() }
    }

    /// A sine that holds each of `levels` for `step` samples, so that its level tells its position.
    pub fn stairs(levels: &[f64], step: usize) -> Self {
        let sine = |index: usize| (TAU * index as f64 / Self::CYCLE as f64).sin();
        Self::new((0..levels.len() * step).map(|index| levels[index / step] * sine(index)))
    }

    /// An endless sine.
    pub fn tone() -> Self {
        Self { looped: Some(32..64), ..Self::stairs(&[0.7], 64) }
    }

    pub(super) fn len(&self) -> usize {
        self.sides[0].len()
    }

    /// Each side's values, at its own depth.
    pub(super) fn values(&self) -> impl Iterator<Item = Vec<i16>> {
        let shift = if self.is_16_bit { 0 } else { 8 };
        self.sides.iter().map(move |side| side.iter().map(|value| value >> shift).collect())
    }

    /// The stored bytes, once `code` has made each value out of it and the one before.
    pub(super) fn bytes(&self, code: impl Fn(i16, i16) -> i16) -> Vec<u8> {
        let mut bytes = Vec::new();
        for side in self.values() {
            let mut previous = 0;
            for value in side {
                bytes.extend(
                    &code(value, previous).to_le_bytes()[..1 + usize::from(self.is_16_bit)],
                );
                previous = value;
            }
        }
        bytes
    }
}

#[derive(Clone, Default)]
pub struct Envelope {
    /// Frames and values. With none, it is off.
    pub points: Vec<(u16, i8)>,
    pub looped: Option<[u8; 2]>,
    pub sustain: Option<[u8; 2]>,
    /// IT's other flags: 8 to carry, and 128 to move the filter.
    pub flags: u8,
}

impl Envelope {
    pub fn through(points: &[(u16, i8)]) -> Self {
        Self { points: points.into(), ..Self::default() }
    }
}

#[derive(Clone, Default)]
pub struct Instrument {
    /// From 0.
    pub sample: usize,
    /// Another sample for the notes from `C-6` up.
    pub high_sample: Option<usize>,
    pub volume_envelope: Envelope,
    pub pan_envelope: Envelope,
    pub pitch_envelope: Envelope,
    pub fade_out: u16,
    /// IT: the new-note action, the duplicate check and its action.
    pub actions: [u8; 3],
    /// IT: below full volume, which is 128.
    pub attenuation: u8,
    pub pan: Option<u8>,
    pub pitch_pan: i8,
    /// IT: cutoff and resonance.
    pub filter: Option<[u8; 2]>,
}

impl Instrument {
    pub fn of(sample: usize) -> Self {
        Self { sample, ..Self::default() }
    }

    pub(super) fn high_sample_at(&self, note: u8) -> Option<usize> {
        self.high_sample.filter(|_| note >= 72)
    }
}

/// Appends text in a field of fixed size.
pub(super) fn put_text(file: &mut Vec<u8>, text: &str, len: usize) {
    file.extend(text.bytes().chain(std::iter::repeat(0)).take(len));
}

/// Appends little-endian numbers of `width` bytes.
pub(super) fn put(file: &mut Vec<u8>, width: usize, numbers: &[usize]) {
    for number in numbers {
        file.extend(&number.to_le_bytes()[..width]);
    }
}
