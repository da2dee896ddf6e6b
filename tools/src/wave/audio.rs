//! Sound in memory.

use std::ops::Range;

/// The size of the loudest sample.
pub const FULL_SCALE: f32 = 32768.0;

/// Sound as a file holds it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Audio {
    /// Each channel's samples; full scale is 32768.
    pub channels: Vec<Vec<f32>>,
    /// Samples a second.
    pub rate: f64,
    /// The frames that repeat.
    pub looped: Option<Range<usize>>,
    /// The wave record or STRM that it was unpacked from, to be used again if nothing has changed.
    pub(crate) origin: Option<Vec<u8>>,
}

/// One channel of sound.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Mono {
    pub samples: Vec<f32>,
    /// Samples a second.
    pub rate: f64,
    pub looped: Option<Range<usize>>,
}

impl Audio {
    /// Sound with no history.
    pub fn new(channels: Vec<Vec<f32>>, rate: f64, looped: Option<Range<usize>>) -> Self {
        Self { channels, rate, looped, origin: None }
    }

    /// The length.
    pub fn frames(&self) -> usize {
        self.channels.first().map_or(0, Vec::len)
    }

    /// The mean of the channels.
    pub(crate) fn into_mono(self) -> Mono {
        let share = 1.0 / self.channels.len() as f32;
        let mix =
            |frame: usize| self.channels.iter().map(|channel| channel[frame]).sum::<f32>() * share;
        let samples = (0..self.frames()).map(mix).collect();
        Mono { samples, rate: self.rate, looped: self.looped }
    }

    /// Turns a loop that goes back and forth into one twice as long that goes forwards, as the
    /// hardware's do. One more pass forwards follows it, so that what comes after still joins on.
    pub(crate) fn write_out_way_back(&mut self) {
        let Some(looped) = &mut self.looped else { return };
        if looped.len() <= 2 {
            return;
        }
        // The frames at which it turns are played once.
        let between_turns = looped.start + 1..looped.end - 1;
        for channel in &mut self.channels {
            let mut added = channel[between_turns.clone()].to_vec();
            added.reverse();
            added.extend_from_slice(&channel[looped.clone()]);
            channel.splice(looped.end..looped.end, added);
        }
        looped.end += between_turns.len();
    }
}

impl From<Mono> for Audio {
    fn from(mono: Mono) -> Self {
        Self::new(vec![mono.samples], mono.rate, mono.looped)
    }
}

impl Mono {
    /// Goes round the loop until at least `len` samples have passed, then plays on to the end.
    pub fn unrolled(&self, len: usize) -> Vec<f32> {
        let Some(looped) = &self.looped else { return self.samples.clone() };
        let mut samples = self.samples[..looped.end].to_vec();
        while samples.len() < len {
            samples.extend_from_slice(&self.samples[looped.clone()]);
        }
        samples.extend_from_slice(&self.samples[looped.end..]);
        samples
    }

    /// Makes a loop that has a tail out of as many passes as come to `len` samples.
    pub fn lengthen_loop_before_tail(&mut self, len: usize) {
        let Some(looped) = self.looped.clone() else { return };
        let tail_len = self.samples.len() - looped.end;
        if tail_len != 0 {
            self.samples = self.unrolled(looped.start + len);
            self.looped = Some(looped.start..self.samples.len() - tail_len);
        }
    }
}

/// Rounds, and clips what is over full scale.
pub fn to_i16(sample: f32) -> i16 {
    sample.round() as i16
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ramp() -> Audio {
        Audio::new(vec![vec![0.0, 1.0, 2.0, 3.0, 4.0]], 8000.0, Some(1..4))
    }

    #[test]
    fn a_loop_that_turns_plays_its_ends_once() {
        let mut audio = ramp();
        audio.write_out_way_back();
        assert_eq!(audio.channels[0], [0.0, 1.0, 2.0, 3.0, 2.0, 1.0, 2.0, 3.0, 4.0]);
        assert_eq!(audio.looped, Some(1..5));
    }

    #[test]
    fn a_loop_before_a_tail_is_lengthened_by_whole_passes() {
        let mut sound = ramp().into_mono();
        sound.lengthen_loop_before_tail(4);
        assert_eq!(sound.looped, Some(1..7));
        assert_eq!(sound.samples[6..], [3.0, 4.0]);
    }

    #[test]
    fn unrolling_makes_whole_passes_and_keeps_the_tail() {
        assert_eq!(ramp().into_mono().unrolled(5), [0.0, 1.0, 2.0, 3.0, 1.0, 2.0, 3.0, 4.0]);
    }
}
