//! Follows a note through its wave, to know when it ends and where it is when its loop is left.

use super::performance::{Moment, Source};
use super::recorder::TakeId;
use super::stage::Stage;
use crate::import::tracker::module::{Module, OCTAVE, Wave};

/// A note goes on from one of this many places in a sustain loop. Each place costs a program.
const RESUME_POINTS: usize = 16;
const SHORTEST_RESUME_STEP: usize = 256;

#[derive(Clone, Copy, Debug)]
pub struct Playhead {
    source: Source,
    position: f64,
    /// `None` until its first frame.
    take: Option<TakeId>,
}

/// Where a frame left a playhead.
#[derive(PartialEq, Eq)]
pub enum Progress {
    Within,
    Looped,
    RanOut,
}

impl Playhead {
    /// `None` if there is nothing to play from `offset`.
    pub fn new(module: &Module, sample: usize, is_held: bool, offset: usize) -> Option<Self> {
        let data = module.samples.get(sample)?;
        let position = data.wave(is_held).wrap(offset as f64)?;
        let is_sustained = is_held && data.sustain_wave.is_some();
        let source = Source { sample, is_sustained, offset: position as usize };
        Some(Self { source, position, take: None })
    }

    fn wave(self, module: &Module) -> &Wave {
        module.samples[self.source.sample].wave(self.source.is_sustained)
    }

    /// Leaves any sustain loop. The hardware cannot change a loop, so that is a new note.
    pub fn released(self, module: &Module) -> Option<Self> {
        let wave = self.wave(module);
        let Some(loop_start) = wave.loop_start().filter(|_| self.source.is_sustained) else {
            return Some(self);
        };
        let position = wave.unfold(self.position) as usize;
        let origin = if position >= loop_start { loop_start } else { 0 };
        let step = (wave.forward_len() / RESUME_POINTS).max(SHORTEST_RESUME_STEP);
        let offset = origin + (position - origin + step / 2) / step * step;
        Self::new(module, self.source.sample, false, offset.min(wave.forward_len() - 1))
    }

    /// Writes down one frame of `seconds`, and moves on by as much.
    pub fn play(&mut self, mut moment: Moment, seconds: f64, stage: &mut Stage) -> Progress {
        let module = stage.module;
        let wave = self.wave(module);
        let rate = module.rate_of(&module.samples[self.source.sample]);
        let distance = seconds * rate * (f64::from(moment.pitch) / OCTAVE).exp2();
        let end = self.position + distance;
        // The console may be a little ahead of the tracker, or behind it.
        let slack = 0.3 * distance + 0.004 * self.position;
        moment.position = self.position as f32;
        moment.distance = distance as f32;
        moment.wave_peak = wave.peak(self.position - slack, end + slack);

        let recorder = &mut stage.recorder;
        let channel = stage.place.channel;
        let take = *self.take.get_or_insert_with(|| recorder.start_take(channel, self.source));
        recorder.add_moment(take, moment);
        let Some(position) = wave.wrap(end) else {
            recorder.run_out(take);
            return Progress::RanOut;
        };
        self.position = position;
        if position < end { Progress::Looped } else { Progress::Within }
    }
}
