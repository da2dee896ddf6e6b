//! Plays a module row by row.

use super::channel::{Channel, RowTime};
use super::flow::Flow;
use super::performance::{Frame, Place};
use super::recorder::Recorder;
use super::stage::{Random, Stage};
use crate::import::tracker::effect::Effect;
use crate::import::tracker::limits;
use crate::import::tracker::module::{Module, Order};

/// A frame's length in seconds, times the BPM.
const FRAME_SECONDS_AT_1_BPM: f64 = 2.5;

pub struct Player<'a> {
    flow: Flow<'a>,
    channels: Vec<Channel<'a>>,
    stage: Stage<'a>,
}

impl<'a> Player<'a> {
    /// Starts at `order`, and goes to `restart` after the last. Both must hold patterns.
    pub fn new(module: &'a Module, order: usize, restart: usize) -> Self {
        Self {
            flow: Flow::new(module, order, restart),
            channels: module.channels.iter().map(|&setup| Channel::new(module, setup)).collect(),
            stage: Stage::new(module),
        }
    }

    pub fn flow(&self) -> &Flow<'a> {
        &self.flow
    }

    pub fn recorder(&mut self) -> &mut Recorder {
        &mut self.stage.recorder
    }

    pub fn into_recorder(self) -> Recorder {
        self.stage.recorder
    }

    pub fn play_row(&mut self) {
        let position = self.flow.position();
        let mut cues = self.read_row();
        let row_frames = self.flow.row_frames();
        for repeat in 0..=self.flow.row_repeats() {
            for frame in 0..row_frames {
                // One row can be long enough to matter. The caller sees that the limit is passed.
                if self.stage.recorder.moment_count() > limits::NOTE_FRAMES {
                    return;
                }
                self.play_frame(RowTime { frame, row_frames, is_repeat: repeat > 0 });
                self.stage.recorder.end_frame(Frame {
                    bpm: self.flow.bpm(),
                    position,
                    starts_row: repeat == 0 && frame == 0,
                    cues: std::mem::take(&mut cues),
                });
            }
        }
        self.flow.next_row();
    }

    /// Hands out the row's cells, and returns its cues.
    fn read_row(&mut self) -> Vec<u8> {
        let module = self.stage.module;
        let position = self.flow.position();
        if let Some(Order::Pattern(number)) = module.orders.get(position.order) {
            self.stage.random = Random::seeded(number * limits::ROWS + position.row);
        }
        let pattern = module.pattern_at(position.order);
        let mut cues = Vec::new();
        for (index, channel) in self.channels.iter_mut().enumerate() {
            for effect in channel.read(pattern.cell(position.row, index)) {
                match *effect {
                    Effect::Flow(effect) => self.flow.apply(effect, index),
                    Effect::Cue(cue) => cues.push(cue),
                    _ => {}
                }
            }
        }
        cues
    }

    fn play_frame(&mut self, time: RowTime) {
        let position = self.flow.position();
        if time.frame > 0 {
            self.flow.update_tempo();
        }
        for (index, channel) in self.channels.iter_mut().enumerate() {
            self.stage.place = Place { position, channel: index };
            channel.update(time, &mut self.stage);
        }
        let seconds = FRAME_SECONDS_AT_1_BPM / f64::from(self.flow.bpm());
        for (index, channel) in self.channels.iter_mut().enumerate() {
            self.stage.place = Place { position, channel: index };
            channel.play(seconds, &mut self.stage);
        }
    }
}
