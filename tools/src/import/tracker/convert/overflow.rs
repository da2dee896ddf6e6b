//! Notes beyond a sequence's 16 tracks, for a game that has more voices than that.
//!
//! They all share one track, so its settings cannot follow any of them. Each gets a program in
//! which a few straight lines stand for its volume, pitch, pan and cutoff. The notes whose lines fit
//! best are the ones chosen.

use super::course::{Onset, pan_code, wheel_code};
use super::note::{Note, energy};
use crate::import::tracker::module::SEMITONE;
use crate::import::tracker::play::{Frame, Moment};

/// An envelope has eight stages, of which the sustain and the release take two.
const POINTS: usize = 6;
/// A note longer than this may outlast what a stage can time, or never end.
const MOST_FRAMES: usize = 3000;
/// With only 16 voices these are the notes that are lost, so quiet ones are preferred.
const COST_OF_A_PERFECT_FIT: f64 = 0.01;

/// Straight lines through some of a note's values.
struct Polyline {
    values: Vec<f64>,
    /// The frames of its corners, in order.
    corners: Vec<usize>,
}

impl Polyline {
    /// Adds the worst-fitting frame as a corner, until none is out by `tolerance`.
    fn fit(values: Vec<f64>, tolerance: f64) -> Self {
        let mut line = Self { values, corners: vec![0] };
        let last = line.values.len() - 1;
        while line.corners.len() < POINTS {
            let worst = (0..=last).max_by(|&a, &b| line.error(a).total_cmp(&line.error(b)));
            let Some(worst) = worst.filter(|&frame| line.error(frame) > tolerance) else { break };
            let place = line.corners.partition_point(|&corner| corner < worst);
            line.corners.insert(place, worst);
        }
        line
    }

    fn error(&self, frame: usize) -> f64 {
        let next = self.corners.partition_point(|&corner| corner <= frame);
        let from = self.corners[next - 1];
        let rise = self.corners.get(next).map_or(0.0, |&to| {
            (self.values[to] - self.values[from]) * (frame - from) as f64 / (to - from) as f64
        });
        (self.values[from] + rise - self.values[frame]).abs()
    }

    fn constant(&self) -> Option<f64> {
        (self.corners.len() == 1).then(|| self.values[0])
    }

    /// As stages whose 100 % is `full`. `frames` are the note's own.
    fn stages(&self, full: f64, frames: &[Frame]) -> String {
        let mut stages = Vec::new();
        let mut from = 0;
        for &to in &self.corners {
            let millis: f64 =
                frames[from..to].iter().map(|frame| 2500.0 / f64::from(frame.bpm)).sum();
            let percent = 100.0 * self.values[to] / full;
            stages.push(format!("LINE {percent:.1}% {:.0}ms", millis.abs()));
            from = to;
        }
        stages.join(", ")
    }

    fn modulator(&self, target: &str, unit: &str, frames: &[Frame]) -> String {
        let corner_values = self.corners.iter().map(|&corner| self.values[corner].abs());
        let full = corner_values.fold(1.0, f64::max).ceil().min(127.0);
        format!("MODULATOR {target}, OFFSET {full}{unit}, {}", self.stages(full, frames))
    }
}

pub struct Outline {
    /// As a share of the note's peak.
    volume: Polyline,
    /// In semitones above the key.
    pitch: Polyline,
    /// From the centre.
    pan: Polyline,
    /// In semitones above the lowest.
    cutoff: Option<Polyline>,
}

impl Outline {
    pub fn of(note: &Note) -> Self {
        let peak = note.peak_amplitude();
        let onset = Onset::of(note, peak);
        let fit = |value: &dyn Fn(&Moment) -> f64, tolerance| {
            Polyline::fit(note.moments.iter().map(value).collect(), tolerance)
        };
        Self {
            volume: fit(&|moment| (moment.amplitude / peak).into(), 0.03),
            pitch: fit(&|moment| f64::from(onset.bend(moment)) / SEMITONE, 0.08),
            pan: fit(&|moment| f64::from(pan_code(moment) - 64), 4.0),
            cutoff: note.resonance.map(|_| fit(&|moment| f64::from(wheel_code(moment)) / 2.0, 1.0)),
        }
    }

    /// Roughly the energy by which a note would be wrong, were it played by its outline.
    pub fn cost(note: &Note) -> f64 {
        if note.moments.len() > MOST_FRAMES {
            return f64::MAX;
        }
        let outline = Self::of(note);
        let peak = note.peak_amplitude();
        let mut cost = 0.0;
        for (frame, moment) in note.moments.iter().enumerate() {
            let full = Moment { amplitude: peak, ..*moment };
            let mistuning = (2.0 * outline.pitch.error(frame)).min(1.0);
            let misplacing = outline.pan.error(frame) / 128.0;
            cost += energy(&full) * outline.volume.error(frame).powi(2);
            cost +=
                energy(moment) * (COST_OF_A_PERFECT_FIT + mistuning.powi(2) + misplacing.powi(2));
        }
        cost
    }

    /// The pan of its tone.
    pub fn pan(&self) -> u8 {
        (64.0 + self.pan.constant().unwrap_or(0.0)) as u8
    }

    /// The settings of its instrument. `frames` are the note's own.
    pub fn settings(&self, frames: &[Frame]) -> Vec<String> {
        let mut lines = Vec::new();
        if self.volume.constant().is_none() {
            lines.push(format!(
                "ENVELOPE {}, SUSTAIN, LAST 0% 0ms",
                self.volume.stages(1.0, frames)
            ));
        }
        match self.pitch.constant() {
            Some(0.0) => {}
            Some(semitones) => lines.push(format!("TUNE {:.1}ct", 100.0 * semitones)),
            None => lines.push(self.pitch.modulator("PITCH", "st", frames)),
        }
        if self.pan.constant().is_none() {
            lines.push(self.pan.modulator("PAN", "", frames));
        }
        lines.extend(self.cutoff.as_ref().map(|cutoff| cutoff.modulator("CUTOFF", "st", frames)));
        lines
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn corners_go_where_the_slope_changes() {
        let line = Polyline::fit(vec![0.0, 4.0, 8.0, 6.0, 4.0, 2.0, 2.0, 2.0], 0.1);
        assert!((0..8).all(|frame| line.error(frame) == 0.0), "{:?}", line.corners);
        assert_eq!(Polyline::fit(vec![3.0, 3.05], 0.1).constant(), Some(3.0));
    }
}
