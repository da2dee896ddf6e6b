//! A model of the DS's sound hardware: main RAM, 16 channels, their sum and the capture units.

use super::capture::CaptureUnit;
use super::channel::{ChannelModel, FRACTION_BITS};
use super::loaded::bytes_at;
use septet::arm7::CaptureUnits;
use septet::engine::{Amplitude, Hardware, Output, Waveform};
use septet::{Channel, Region};
use std::cell::{Cell, RefCell, RefMut};

/// A sum of channels as the speakers get it.
pub(super) fn clip(sum: i32) -> i16 {
    sum.clamp(i16::MIN.into(), i16::MAX.into()) as i16
}

/// Main RAM and the sound hardware. It is a [`Hardware`], so an engine can play on it.
pub struct Mixer {
    /// Words, because the engine's views of files need that alignment.
    memory: Vec<u32>,
    channels: RefCell<[ChannelModel; 16]>,
    /// For the left and the right.
    captures: [Cell<CaptureUnit>; 2],
    sums: Vec<[i32; 2]>,
}

impl Mixer {
    /// With `memory` at the start of main RAM.
    pub fn new(memory: &[u8]) -> Self {
        let mut mixer = Self {
            memory: vec![0; memory.len().div_ceil(4)],
            channels: RefCell::new([ChannelModel::STOPPED; 16]),
            captures: [const { Cell::new(CaptureUnit::new(Region::EMPTY)) }; 2],
            sums: Vec::new(),
        };
        mixer.memory_mut()[..memory.len()].copy_from_slice(memory);
        mixer
    }

    /// Main RAM.
    pub fn memory_mut(&mut self) -> &mut [u8] {
        bytemuck::cast_slice_mut(&mut self.memory)
    }

    /// The next `frames` of output, left and right, before they are clipped to 16 bits.
    ///
    /// No more than a tick's worth may be asked for while the reverb is on.
    pub fn mix(&mut self, frames: usize) -> &[[i32; 2]] {
        self.sums.clear();
        self.sums.resize(frames, [0; 2]);
        let ram: &mut [u8] = bytemuck::cast_slice_mut(&mut self.memory);
        for channel in self.channels.get_mut().iter_mut().filter(|channel| channel.is_busy()) {
            channel.mix(ram, &mut self.sums);
        }
        for sum in self.sums.as_flattened_mut() {
            *sum >>= FRACTION_BITS;
        }
        for (side, capture) in self.captures.iter_mut().enumerate() {
            capture.get_mut().record(self.sums.iter().map(|frame| clip(frame[side])), ram);
        }
        &self.sums
    }

    fn channel(&self, channel: Channel) -> RefMut<'_, ChannelModel> {
        RefMut::map(self.channels.borrow_mut(), |channels| &mut channels[channel.index()])
    }
}

impl Hardware for Mixer {
    fn memory(&self, region: Region) -> &[u8] {
        bytes_at(bytemuck::cast_slice(&self.memory), region)
    }

    fn load(&self, channel: Channel, waveform: &Waveform, output: Output) {
        *self.channel(channel) = ChannelModel::loaded(*waveform, output);
    }

    fn start(&self, channel: Channel) {
        self.channel(channel).set_busy(true);
    }

    fn stop(&self, channel: Channel) {
        self.channel(channel).set_busy(false);
    }

    fn set_amplitude(&self, channel: Channel, amplitude: Amplitude) {
        self.channel(channel).set_amplitude(amplitude);
    }

    fn set_period(&self, channel: Channel, period: u16) {
        self.channel(channel).set_period(period);
    }

    fn set_pan(&self, channel: Channel, pan: u8) {
        self.channel(channel).set_pan(pan);
    }

    fn leave_loop(&self, channel: Channel, body_words: u32) {
        self.channel(channel).leave_loop(body_words);
    }

    fn is_busy(&self, channel: Channel) -> bool {
        self.channel(channel).is_busy()
    }
}

impl CaptureUnits for Mixer {
    fn set_capture(&self, unit: usize, buffer: Region) {
        self.captures[unit % 2].set(CaptureUnit::new(buffer));
    }
}
