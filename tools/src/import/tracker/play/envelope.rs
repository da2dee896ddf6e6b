//! A note's place in one of its instrument's envelopes.

use crate::import::tracker::module::{Envelope, Format};

#[derive(Clone, Copy, Debug, Default)]
pub struct Cursor {
    /// The frame of the envelope that was last heard; `None` before the first.
    frame: Option<u32>,
    /// Set by a command, in place of the envelope's own switch.
    switch: Option<bool>,
}

impl Cursor {
    /// Readies it for a new note. `has_forerunner` says that one was sounding to carry on from.
    pub fn restart(&mut self, envelope: Option<&Envelope>, has_forerunner: bool) {
        if !(has_forerunner && envelope.is_some_and(|envelope| envelope.carries)) {
            self.frame = None;
        }
        self.switch = None;
    }

    /// Makes `frame` the next one to be heard.
    pub fn seek(&mut self, frame: u32) {
        self.frame = frame.checked_sub(1);
    }

    pub fn switch(&mut self, is_on: bool) {
        self.switch = Some(is_on);
    }

    pub fn is_running(self, envelope: &Envelope) -> bool {
        self.switch.unwrap_or(envelope.is_on)
    }

    /// Whether it has gone past the last point.
    pub fn has_ended(self, envelope: &Envelope) -> bool {
        self.frame > Some(envelope.last_frame())
    }

    /// Moves on a frame and gives the value there. A paused envelope holds its value, and one that
    /// never ran has none.
    pub fn advance(&mut self, envelope: &Envelope, is_held: bool, format: Format) -> Option<f64> {
        if self.is_running(envelope) {
            self.frame = Some(match self.frame {
                None => 0,
                Some(frame) if format == Format::Xm => fasttracker_next(envelope, frame, is_held),
                Some(frame) => impulse_next(envelope, frame, is_held),
            });
        }
        self.frame.map(|frame| envelope.value_at(frame))
    }
}

/// A loop's last point is never heard, and a sustain is one point.
fn fasttracker_next(envelope: &Envelope, frame: u32, is_held: bool) -> u32 {
    let sustain = envelope.sustain.map(|span| span.first);
    if is_held && sustain == Some(frame) {
        return frame;
    }
    match envelope.looped {
        // Lifting the key leaves a loop that ends on the sustain point.
        Some(span) if !is_held && sustain == Some(span.last) => frame + 1,
        Some(span) if frame + 1 == span.last || frame == span.last => span.first,
        _ => frame + 1,
    }
}

/// A loop includes its last point, and a sustain is a loop too.
fn impulse_next(envelope: &Envelope, frame: u32, is_held: bool) -> u32 {
    match envelope.sustain.filter(|_| is_held).or(envelope.looped) {
        Some(span) if frame >= span.last => span.first,
        _ => frame + 1,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::import::tracker::module::Point;

    fn looped_values(format: Format) -> Vec<f64> {
        let points = vec![Point { frame: 0, value: 0 }, Point { frame: 2, value: 2 }];
        let mut envelope = Envelope::new(points, true).unwrap();
        envelope.looped = envelope.span(0, 1);
        let mut cursor = Cursor::default();
        (0..5).map(|_| cursor.advance(&envelope, true, format).unwrap()).collect()
    }

    #[test]
    fn only_impulse_tracker_plays_the_last_point_of_a_loop() {
        assert_eq!(looped_values(Format::Xm), [0.0, 1.0, 0.0, 1.0, 0.0]);
        assert_eq!(looped_values(Format::It), [0.0, 1.0, 2.0, 0.0, 1.0]);
    }
}
