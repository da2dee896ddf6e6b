//! Reverb: the capture units record the mixer, and channels 1 and 3 play it back late.

use super::machine::CaptureUnits;
use crate::engine::{Amplitude, Output, Samples, Waveform};
use crate::{Channel, Region, Volume};

/// A capture unit, and the channel whose timer the hardware drives it with.
struct Side {
    unit: usize,
    channel: Channel,
    pan: u8,
}

const SIDES: [Side; 2] = [
    Side { unit: 0, channel: Channel::new(1), pan: 0 },
    Side { unit: 1, channel: Channel::new(3), pan: 127 },
];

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

    /// Starts the channels and the capture units, unless the buffers are empty.
    pub fn start(&self, machine: &impl CaptureUnits) {
        let amplitude = Amplitude::linear(self.depth.get().min(Self::DEEPEST));
        for (side, &buffer) in SIDES.iter().zip(&self.buffers) {
            if buffer.len == 0 {
                continue;
            }
            let output = Output { amplitude, period: Self::PERIOD, pan: side.pan };
            machine.load(side.channel, &Waveform::Samples(Samples::ring(buffer)), output);
            // The channel reads just ahead of the unit, so it finds the previous lap's sound.
            machine.start(side.channel);
            machine.set_capture(side.unit, buffer);
        }
    }

    /// Stops what [`Self::start`] started.
    pub fn stop(&self, machine: &impl CaptureUnits) {
        if self.buffers[0].len == 0 {
            return;
        }
        for side in &SIDES {
            machine.set_capture(side.unit, Region::EMPTY);
            machine.stop(side.channel);
        }
    }
}
