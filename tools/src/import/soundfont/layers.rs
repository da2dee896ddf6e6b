//! Chooses what one channel plays of the voices that a note would sound together.

use super::font::Font;
use super::voice::Voice;
use std::f64::consts::FRAC_PI_4;

/// What stands for all the voices of a cell.
pub struct Layer<'a> {
    /// The loudest voice, then the other side of its stereo pair if it has one.
    pub sides: Vec<&'a Voice<'a>>,
    /// Decibels that make the loudest as loud as all of them.
    pub gain: f64,
    /// In steps from the middle.
    pub pan: i8,
}

struct Weighed<'a> {
    voice: &'a Voice<'a>,
    power: f64,
}

impl<'a> Layer<'a> {
    /// `None` if there are no voices.
    pub fn choose(font: &Font, voices: &[&'a Voice<'a>], key: f64) -> Option<Self> {
        let weigh = |&voice: &&'a Voice| Weighed { voice, power: voice.power(font, key) };
        let all: Vec<_> = voices.iter().map(weigh).collect();
        // Reversed, so that the first of equals wins.
        let loudest = all.iter().rev().max_by(|left, right| left.power.total_cmp(&right.power))?;
        let mut sides = vec![loudest.voice];
        sides.extend(voices.iter().find(|other| are_a_pair(loudest.voice, other, key)));

        let total_power: f64 = all.iter().map(|weighed| weighed.power).sum();
        let pull: f64 = all.iter().map(|weighed| weighed.voice.pan() * weighed.power).sum();
        // A font pans at constant power, and the console at constant amplitude.
        let (right, left) = ((pull / total_power + 1.0) * FRAC_PI_4).sin_cos();
        let pan_decibels = 20.0 * ((left + right) / 2f64.sqrt()).log10();
        let gain = 10.0 * (total_power / loudest.power).log10() + pan_decibels;
        Some(Self { sides, gain, pan: (128.0 * right / (left + right) - 64.0).round() as i8 })
    }

    /// The voice whose settings it has.
    pub fn voice(&self) -> &'a Voice<'a> {
        self.sides[0]
    }
}

/// Whether two voices are on opposite sides, and can be mixed frame by frame.
fn are_a_pair(one: &Voice, other: &Voice, key: f64) -> bool {
    one.pan() * other.pan() < 0.0
        && one.stretch.frames.len() == other.stretch.frames.len()
        && one.stretch.looped == other.stretch.looped
        && one.sample.rate == other.sample.rate
        && one.interval(key) == other.interval(key)
}
