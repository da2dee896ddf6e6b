//! Sound hardware that makes no sound. It keeps its registers, and knows when each wave ends.

use super::loaded::bytes_at;
use crate::base::binary::Words;
use septet::engine::{Amplitude, Hardware, Output, Waveform};
use septet::{Channel, Region, TICK_CYCLES};
use std::cell::{RefCell, RefMut};

/// What a channel has been told.
#[derive(Clone, Copy)]
pub struct Registers {
    pub waveform: Waveform,
    pub output: Output,
    pub is_playing: bool,
    /// It was started since the last [`Recorder::snapshot`].
    pub was_started: bool,
    /// Samples played, with no delay at the start.
    position: f64,
}

impl Registers {
    pub const STOPPED: Self = Self {
        waveform: Waveform::Noise,
        output: Output { amplitude: Amplitude::SILENT, period: 1, pan: 0 },
        is_playing: false,
        was_started: false,
        position: 0.0,
    };

    fn run_for_a_tick(&mut self) {
        let Waveform::Samples(samples) = self.waveform else { return };
        let count = |words: u32| f64::from(words) * f64::from(samples.coding.samples_per_word());
        let words = u32::from(samples.lead_words) + samples.body_words;
        let end = count(words.saturating_sub(samples.coding.header_words()));
        // The channel clock runs at half the rate of the bus.
        self.position += f64::from(TICK_CYCLES / 2) / f64::from(self.output.period);
        if self.position < end {
            return;
        }
        if samples.looped {
            let loop_start = end - count(samples.body_words);
            self.position = loop_start + (self.position - end) % count(samples.body_words.max(1));
        } else {
            self.is_playing = false;
        }
    }
}

pub struct Recorder {
    memory: Words,
    channels: RefCell<[Registers; 16]>,
}

impl Recorder {
    /// With `memory` at the start of main RAM.
    pub fn new(memory: &[u8]) -> Self {
        Self { memory: Words::new(memory), channels: RefCell::new([Registers::STOPPED; 16]) }
    }

    /// Lets a tick's time pass, in which waves may end.
    pub fn run_for_a_tick(&mut self) {
        for channel in self.channels.get_mut().iter_mut().filter(|channel| channel.is_playing) {
            channel.run_for_a_tick();
        }
    }

    /// The channels as they are now. Starts are counted afresh from here.
    pub fn snapshot(&mut self) -> [Registers; 16] {
        let snapshot = *self.channels.get_mut();
        for channel in self.channels.get_mut() {
            channel.was_started = false;
        }
        snapshot
    }

    fn channel(&self, channel: Channel) -> RefMut<'_, Registers> {
        RefMut::map(self.channels.borrow_mut(), |channels| &mut channels[channel.index()])
    }
}

impl Hardware for Recorder {
    fn memory(&self, region: Region) -> &[u8] {
        bytes_at(self.memory.bytes(), region)
    }

    fn load(&self, channel: Channel, &waveform: &Waveform, output: Output) {
        let mut registers = self.channel(channel);
        *registers = Registers { waveform, output, is_playing: false, position: 0.0, ..*registers };
    }

    fn start(&self, channel: Channel) {
        let mut registers = self.channel(channel);
        registers.is_playing = true;
        registers.was_started = true;
    }

    fn stop(&self, channel: Channel) {
        self.channel(channel).is_playing = false;
    }

    fn set_amplitude(&self, channel: Channel, amplitude: Amplitude) {
        self.channel(channel).output.amplitude = amplitude;
    }

    fn set_period(&self, channel: Channel, period: u16) {
        self.channel(channel).output.period = period;
    }

    fn set_pan(&self, channel: Channel, pan: u8) {
        self.channel(channel).output.pan = pan;
    }

    fn leave_loop(&self, channel: Channel, body_words: u32) {
        if let Waveform::Samples(samples) = &mut self.channel(channel).waveform {
            samples.looped = false;
            samples.body_words = body_words;
        }
    }

    fn is_busy(&self, channel: Channel) -> bool {
        self.channel(channel).is_playing
    }
}
