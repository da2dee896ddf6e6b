//! Reverb: the capture units record the mixer, and channels 1 and 3 play it back late.

use super::machine::CaptureUnits;
use crate::engine::{Amplitude, Output, Samples, Waveform};
use crate::{Channel, Region, Volume};

/// Left and right. Each has the capture unit of its number.
pub const SIDES: usize = 2;

/// The channel whose timer the hardware drives a side's capture unit with.
fn channel(side: usize) -> Channel {
    Channel::new(1 + 2 * side)
}

/// One side's delay line.
#[derive(Clone, Copy)]
pub struct Line {
    /// PCM16; its length is the delay. The line is off if it is empty.
    pub buffer: Region,
    /// How it is played back.
    pub output: Output,
    /// Whether this side's speaker also plays what has not been through the line.
    pub is_dry_heard: bool,
}

impl Line {
    pub const OFF: Self = Echo::OFF.line(0);

    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn start(&self, side: usize, machine: &impl CaptureUnits) {
        if self.buffer.len != 0 {
            machine.load(
                channel(side),
                &Waveform::Samples(Samples::ring(self.buffer)),
                self.output,
            );
            // The channel reads just ahead of the unit, so it finds the previous lap's sound.
            machine.start(channel(side));
            machine.set_capture(side, self.buffer);
        }
    }

    /// Gives a running line this one's output, keeping the sound that is in it.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn retune(&self, side: usize, machine: &impl CaptureUnits) {
        if self.buffer.len != 0 {
            machine.set_amplitude(channel(side), self.output.amplitude);
            machine.set_period(channel(side), self.output.period);
            machine.set_pan(channel(side), self.output.pan);
        }
    }

    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn stop(&self, side: usize, machine: &impl CaptureUnits) {
        if self.buffer.len != 0 {
            machine.set_capture(side, Region::EMPTY);
            machine.stop(channel(side));
        }
    }
}

/// The two delay lines of the reverb.
#[derive(Clone, Copy, Debug)]
pub struct Echo {
    /// Left and right, in PCM16; their length is the delay.
    pub buffers: [Region; 2],
    /// How much of each echo comes round again.
    pub depth: Volume,
}

impl Echo {
    /// No reverb.
    pub const OFF: Self = Self { buffers: [Region::EMPTY; 2], depth: Volume::MIN };
    /// The lines run at the mixer's own rate.
    pub const PERIOD: u16 = 512;
    /// Deeper, and echoes would hardly fade.
    const DEEPEST: u8 = 112;

    pub(super) const fn line(&self, side: usize) -> Line {
        let depth = if self.depth.get() < Self::DEEPEST { self.depth.get() } else { Self::DEEPEST };
        let pan = if side == 0 { 0 } else { 127 };
        Line {
            buffer: self.buffers[side % SIDES],
            output: Output { amplitude: Amplitude::linear(depth), period: Self::PERIOD, pan },
            is_dry_heard: true,
        }
    }

    /// Starts the channels and the capture units, unless the buffers are empty.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn start(&self, machine: &impl CaptureUnits) {
        for side in 0..SIDES {
            self.line(side).start(side, machine);
        }
    }

    /// Stops what [`Self::start`] started.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
    pub fn stop(&self, machine: &impl CaptureUnits) {
        for side in 0..SIDES {
            self.line(side).stop(side, machine);
        }
    }
}
