//! A bank's curves, drawn through a row of voices.

use super::voice::Voice;
use crate::bank::shape::{Curve, MAX_POINTS, Scaled, Source};
use std::ops::RangeInclusive;

/// Something of a voice, at each of a few values of a source.
pub struct Row {
    source: Source,
    /// Each value of the source, with what was measured there.
    points: Vec<(u8, f64)>,
}

impl Row {
    pub fn by_velocity(
        voice: &Voice,
        range: &RangeInclusive<u8>,
        measure: impl Fn(&Voice) -> f64,
    ) -> Self {
        let softest = (*range.start()).max(1).min(*range.end());
        let point = |velocity| (velocity, measure(&voice.with_velocity(velocity)));
        Self {
            source: Source::Velocity,
            points: spread(softest, *range.end()).map(point).collect(),
        }
    }

    /// A track has half of a General MIDI song's wheel.
    pub fn by_wheel(voice: &Voice, measure: impl Fn(&Voice) -> f64) -> Self {
        const TOP: u8 = 63;
        let point = |depth: u8| {
            (depth, measure(&voice.with_wheel(127.0 * f64::from(depth) / f64::from(TOP))))
        };
        Self { source: Source::Wheel, points: spread(0, TOP).map(point).collect() }
    }

    fn values(&self) -> impl Iterator<Item = f64> {
        self.points.iter().map(|&(_, value)| value)
    }

    pub fn first(&self) -> f64 {
        self.points[0].1
    }

    pub fn lowest(&self) -> f64 {
        self.values().fold(f64::MAX, f64::min)
    }

    pub fn highest(&self) -> f64 {
        self.values().fold(f64::MIN, f64::max)
    }

    pub fn span(&self) -> f64 {
        self.highest() - self.lowest()
    }

    /// The value that is farthest from 0.
    pub fn extreme(&self) -> f64 {
        if -self.lowest() > self.highest() { self.lowest() } else { self.highest() }
    }

    /// The curve of `convert` of each value. Points that lie on a straight line are left out.
    pub fn curve(&self, scaled: Scaled, convert: impl Fn(f64) -> f64) -> Curve {
        let all: Vec<_> =
            self.points.iter().map(|&(input, value)| (input, convert(value))).collect();
        let slope = |from: (u8, f64), to: (u8, f64)| (to.1 - from.1) / f64::from(to.0 - from.0);
        let mut points = vec![all[0]];
        for &[before, point, after] in all.array_windows() {
            let turn = slope(point, after) - slope(before, point);
            if turn.abs() > 0.02 * slope(before, point).abs() {
                points.push(point);
            }
        }
        points.extend(all[1..].last());
        Curve { source: self.source, scaled, points }
    }
}

/// As many even steps from `first` to `last` as a curve can hold.
fn spread(first: u8, last: u8) -> impl Iterator<Item = u8> {
    let width = usize::from(last - first);
    let steps = width.min(MAX_POINTS - 1);
    (0..=steps).map(move |step| first + (step * width / steps.max(1)) as u8)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_spread_reaches_both_ends_and_never_repeats() {
        assert!(spread(0, 63).eq([0, 9, 18, 27, 36, 45, 54, 63]));
        assert!(spread(5, 7).eq([5, 6, 7]));
        assert!(spread(9, 9).eq([9]));
    }

    #[test]
    fn a_curve_keeps_only_its_corners() {
        let row = Row {
            source: Source::Key,
            points: vec![(0, 0.0), (1, 1.0), (2, 2.0), (3, 2.0), (4, 2.0)],
        };
        assert_eq!(
            row.curve(Scaled::Gain, |value| value / 2.0).points,
            [(0, 0.0), (2, 1.0), (4, 1.0)]
        );
    }
}
