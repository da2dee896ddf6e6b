//! Reverb: the capture units record the mixer, and channels 1 and 3 play it back late.

use crate::engine::{Amplitude, Hardware, Output, Samples, Waveform};
use crate::{Channel, Region, Volume};

const SIDES: [(Channel, u8); 2] = [(Channel::new(1), 0), (Channel::new(3), 127)];

/// Channels, with the two units that record their mix.
pub trait CaptureUnits: Hardware {
    /// Makes capture unit 0 or 1 record its side of the mixer into `buffer` over and over, or stops
    /// it if that is empty.
    fn set_capture(&self, unit: usize, buffer: Region);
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

    /// Starts the channels and the capture units, unless the buffers are empty.
    pub fn start(&self, machine: &impl CaptureUnits) {
        let amplitude = Amplitude::linear(self.depth.get().min(Self::DEEPEST));
        for (unit, (buffer, (channel, pan))) in self.buffers.into_iter().zip(SIDES).enumerate() {
            if buffer.len != 0 {
                let samples = Samples::ring(buffer);
                machine.load(
                    channel,
                    &Waveform::Samples(samples),
                    Output { amplitude, period: Self::PERIOD, pan },
                );
                // The channel reads just ahead of the unit, so it finds the previous lap's sound.
                machine.start(channel);
                machine.set_capture(unit, buffer);
            }
        }
    }

    /// Stops what [`Self::start`] started.
    pub fn stop(&self, machine: &impl CaptureUnits) {
        if self.buffers[0].len != 0 {
            for (unit, (channel, _)) in SIDES.into_iter().enumerate() {
                machine.set_capture(unit, Region::EMPTY);
                machine.stop(channel);
            }
        }
    }
}
