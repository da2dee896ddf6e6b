//! The instruments of XM and IT: key maps, envelopes, and what a new note does to an old one.

/// Notes in a key map.
pub const NOTES: usize = 120;

/// What a key plays.
#[derive(Clone, Copy, Debug)]
pub struct KeyMapping {
    /// Counts from 0.
    pub sample: usize,
    pub note: u8,
}

/// What becomes of a note that another displaces.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Action {
    #[default]
    Cut,
    Continue,
    Off,
    Fade,
}

/// What an earlier note of an instrument must share with a new one to count as its duplicate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DuplicateCheck {
    Note,
    Sample,
    Instrument,
}

#[derive(Clone, Copy, Debug)]
pub struct Point {
    pub frame: u32,
    /// 0 to 64 for volume, and else -32 to 32.
    pub value: i32,
}

/// The frames of two points of an envelope.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub first: u32,
    pub last: u32,
}

/// Straight lines through one point or more.
#[derive(Clone, Debug)]
pub struct Envelope {
    points: Vec<Point>,
    pub looped: Option<Span>,
    /// Repeats while the key is held.
    pub sustain: Option<Span>,
    /// A new note goes on from where the last one was.
    pub carries: bool,
    /// Whether it runs unless a command says otherwise.
    pub is_on: bool,
}

impl Envelope {
    /// `None` if there are no points. One that comes before its forerunner is moved up to it.
    pub fn new(mut points: Vec<Point>, is_on: bool) -> Option<Self> {
        points.first_mut()?.frame = 0;
        for index in 1..points.len() {
            points[index].frame = points[index].frame.max(points[index - 1].frame);
        }
        Some(Self { points, looped: None, sustain: None, carries: false, is_on })
    }

    /// The span between two points, if they exist and are in order.
    pub fn span(&self, first: u8, last: u8) -> Option<Span> {
        let first = self.points.get(usize::from(first))?.frame;
        let last = self.points.get(usize::from(last))?.frame;
        (first <= last).then_some(Span { first, last })
    }

    pub fn last_frame(&self) -> u32 {
        self.points[self.points.len() - 1].frame
    }

    pub fn value_at(&self, frame: u32) -> f64 {
        let next = self.points.partition_point(|point| point.frame <= frame);
        let from = self.points[next - 1];
        let Some(to) = self.points.get(next) else { return from.value.into() };
        let progress = f64::from(frame - from.frame) / f64::from(to.frame - from.frame);
        f64::from(from.value) + progress * f64::from(to.value - from.value)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Instrument {
    /// By note.
    pub keys: Vec<Option<KeyMapping>>,
    pub volume_envelope: Option<Envelope>,
    pub pan_envelope: Option<Envelope>,
    /// In half semitones, unless `envelope_moves_filter`.
    pub pitch_envelope: Option<Envelope>,
    pub envelope_moves_filter: bool,
    /// The share of full volume that a fading note loses in a frame.
    pub fade_step: f64,
    /// The share of full volume that it lacks.
    pub attenuation: f64,
    pub pan: Option<i32>,
    /// Pan for each semitone above `pitch_pan_centre`.
    pub pitch_pan: f64,
    pub pitch_pan_centre: u8,
    /// The most by which a note's volume varies at random, as a share of it.
    pub volume_swing: f64,
    pub pan_swing: f64,
    pub new_note_action: Action,
    pub duplicate_check: Option<DuplicateCheck>,
    pub duplicate_action: Action,
    pub cutoff: Option<u8>,
    pub resonance: Option<u8>,
    /// Its notes are meant for a MIDI device or a plug-in.
    pub is_external: bool,
    /// The file ends before it.
    pub is_missing: bool,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_envelope_joins_its_points_and_holds_the_last() {
        let points =
            [(3, 0), (4, 64), (2, 32), (8, 0)].map(|(frame, value)| Point { frame, value });
        let envelope = Envelope::new(points.into(), true).unwrap();
        let values = [0, 2, 4, 6, 8, 99].map(|frame| envelope.value_at(frame));
        assert_eq!(values, [0.0, 32.0, 32.0, 16.0, 0.0, 0.0]);
        assert_eq!(envelope.span(1, 3), Some(Span { first: 4, last: 8 }));
        assert_eq!(envelope.span(3, 1), None);
        assert_eq!(envelope.span(0, 4), None);
    }
}
