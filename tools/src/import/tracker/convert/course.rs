//! A note in the sequence's own terms: a key and a velocity, then settings relative to those.
//!
//! Being relative, the settings are the same for every note that moves the same way, and so can be
//! shared. Steps too small to hear are left out of a slide, but where it comes to rest is exact.

use super::command::Setting;
use super::note::Note;
use crate::import::tracker::module::{MIDDLE_NOTE, SEMITONE};
use crate::import::tracker::play::Moment;

/// The wheel position of a filtered program at which it is wide open. The others are cutoffs.
pub const OPEN_WHEEL: u8 = 127;
/// A value that lasts this many frames has come to rest.
const RESTING_FRAMES: usize = 4;
/// One that lasts this long is given exactly, however small the step to it.
const FINAL_FRAMES: usize = 32;

/// The volume or velocity that gives a share of full amplitude.
pub fn loudness_code(share: f32) -> u8 {
    (127.0 * share.sqrt()).round().min(127.0) as u8
}

/// The share of full amplitude that a volume or velocity gives.
pub fn share_of(code: i16) -> f32 {
    (f32::from(code) / 127.0).powi(2)
}

pub fn pan_code(moment: &Moment) -> i16 {
    (128.0 * moment.pan).round().min(127.0) as i16
}

pub fn wheel_code(moment: &Moment) -> i16 {
    moment.filter.map_or(OPEN_WHEEL, |filter| filter.cutoff.min(OPEN_WHEEL - 1)).into()
}

/// How a note starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Onset {
    pub key: u8,
    pub velocity: u8,
}

impl Onset {
    /// `loudest` is the amplitude that full velocity stands for.
    pub fn of(note: &Note, loudest: f32) -> Self {
        let semitones = (f64::from(note.moments[0].pitch) / SEMITONE).round();
        Self {
            key: (f64::from(MIDDLE_NOTE) + semitones).clamp(0.0, 127.0) as u8,
            velocity: loudness_code(note.peak_amplitude() / loudest).max(1),
        }
    }

    /// How far a moment's pitch is above the key.
    pub fn bend(self, moment: &Moment) -> i32 {
        moment.pitch - (i32::from(self.key) - i32::from(MIDDLE_NOTE)) * SEMITONE as i32
    }
}

/// A setting's value on each frame of a note.
pub struct Curve {
    pub setting: Setting,
    pub values: Vec<i16>,
}

pub struct Course {
    pub onset: Onset,
    /// `None` if it never bends, so that any will do.
    pub bend_range: Option<i16>,
    pub volume: Curve,
    pub pan: Curve,
    bend: Curve,
    wheel: Option<Curve>,
}

impl Course {
    pub fn of(note: &Note, loudest: f32) -> Self {
        let onset = Onset::of(note, loudest);
        let peak = note.peak_amplitude();
        let widest = note.moments.iter().map(|moment| onset.bend(moment).unsigned_abs()).max();
        // The narrowest range bends in 64ths of a semitone, and each doubling halves that.
        let unit = (widest.unwrap_or(0).div_ceil(127).next_power_of_two() as i32).min(64);
        let range = (2 * unit).min(127);
        let bend_code = |moment: &Moment| {
            let code = f64::from(2 * onset.bend(moment)) / f64::from(range);
            code.round().clamp(-128.0, 127.0) as i16
        };
        let volume_code = |moment: &Moment| loudness_code(moment.amplitude / peak).into();
        // A step in volume counts from 1 dB, or more far below the peak; in pitch from 5 cents, and in pan from 3 %.
        let volume_step = |held: i16| (held / 18).max(5);
        Self {
            onset,
            bend_range: (widest != Some(0)).then_some(range as i16),
            volume: Curve::of(Setting::Volume, note, volume_code, volume_step),
            pan: Curve::of(Setting::Pan, note, pan_code, |_| 4),
            bend: Curve::of(Setting::Bend, note, bend_code, |_| (3 / unit).max(1) as i16),
            wheel: note.resonance.map(|_| Curve::of(Setting::Wheel, note, wheel_code, |_| 2)),
        }
    }

    pub fn curves(&self) -> impl Iterator<Item = &Curve> {
        [&self.pan, &self.volume, &self.bend].into_iter().chain(&self.wheel)
    }
}

impl Curve {
    fn of(
        setting: Setting,
        note: &Note,
        code: impl Fn(&Moment) -> i16,
        smallest_step: impl Fn(i16) -> i16,
    ) -> Self {
        let mut values: Vec<_> = note.moments.iter().map(code).collect();
        thin(&mut values, smallest_step);
        Self { setting, values }
    }
}

/// Turns slides into stairs. Each tread lies midway between the values that it stands for, unless
/// it is the first or begins at a rest.
fn thin(values: &mut [i16], smallest_step: impl Fn(i16) -> i16) {
    let mut start = 0;
    while start < values.len() {
        let first = values[start];
        let is_exact = start == 0 || stays(values, start, RESTING_FRAMES);
        let ends_tread = |&index: &usize| {
            let has_arrived =
                stays(values, index, if is_exact { FINAL_FRAMES } else { RESTING_FRAMES });
            (values[index] - first).abs() >= smallest_step(first)
                || values[index] != first && has_arrived
        };
        let end = (start..values.len()).find(ends_tread).unwrap_or(values.len());
        let tread = &mut values[start..end];
        let lowest = tread.iter().copied().fold(first, i16::min);
        let highest = tread.iter().copied().fold(first, i16::max);
        tread.fill(if is_exact { first } else { lowest.midpoint(highest) });
        start = end;
    }
}

/// Whether a value rests, and then stays for `frames` or to the note's end.
fn stays(values: &[i16], index: usize, frames: usize) -> bool {
    let onward = &values[index..];
    onward.len() >= RESTING_FRAMES && onward.iter().take(frames).all(|&next| next == onward[0])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slide_loses_its_small_steps_but_arrives() {
        let mut values = [0, 1, 2, 3, 4, 5, 6, 7, 7, 7, 7];
        thin(&mut values, |_| 3);
        assert_eq!(values, [0, 0, 0, 4, 4, 4, 6, 7, 7, 7, 7]);
    }

    #[test]
    fn half_the_code_is_a_quarter_of_the_amplitude() {
        assert_eq!([1.0, 0.25, 0.0].map(loudness_code), [127, 64, 0]);
        assert_eq!(loudness_code(share_of(50)), 50);
    }
}
