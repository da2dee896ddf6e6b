//! All that the engine knows of the machine it plays on.

use super::amplitude::Amplitude;
use crate::format::wave::Coding;
use crate::units::{Channel, Region};

/// The sound channels and the memory they read: the ARM7's registers, or a model of them.
///
/// Methods take `&self` because registers change under everyone's feet anyway.
pub trait Hardware {
    /// The bytes of `region`, or none if there is no such memory.
    fn memory(&self, region: Region) -> &[u8];
    /// Stops a channel and sets it up for a new sound.
    fn load(&self, channel: Channel, waveform: &Waveform, output: Output);
    /// Starts a loaded channel.
    fn start(&self, channel: Channel);
    /// Stops a channel.
    fn stop(&self, channel: Channel);
    /// Changes a channel's volume.
    fn set_amplitude(&self, channel: Channel, amplitude: Amplitude);
    /// Changes a channel's sample rate to [`CHANNEL_HZ`](crate::CHANNEL_HZ) / `period`.
    fn set_period(&self, channel: Channel, period: u16);
    /// Changes a channel's pan: 0 is left, 127 right.
    fn set_pan(&self, channel: Channel, pan: u8);
    /// Makes a looping channel play on to `body_words` after its loop point, then stop.
    fn leave_loop(&self, channel: Channel, body_words: u32);
    /// Whether a started channel is still playing.
    fn is_busy(&self, channel: Channel) -> bool;
}

/// What a channel generates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Waveform {
    /// Samples from memory.
    Samples(Samples),
    /// A square wave that is high for `duty` + 1 eighths of its cycle.
    Square {
        /// 0 to 7.
        duty: u8,
    },
    /// Noise.
    Noise,
}

/// Sample data as a channel reads it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Samples {
    /// The address of the first word.
    pub address: u32,
    /// Words from the loop point to the end.
    pub body_words: u32,
    /// Words before the loop point.
    pub lead_words: u16,
    /// How they are stored.
    pub coding: Coding,
    /// Whether the body repeats.
    pub looped: bool,
}

impl Samples {
    /// A buffer of PCM16 that plays round and round.
    pub const fn ring(buffer: Region) -> Self {
        Self {
            address: buffer.start,
            body_words: buffer.len / 4,
            lead_words: 0,
            coding: Coding::Pcm16,
            looped: true,
        }
    }
}

/// The settings of a channel that can change while it plays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Output {
    /// Volume.
    pub amplitude: Amplitude,
    /// Channel clock cycles in a sample.
    pub period: u16,
    /// 0 is left, 127 right.
    pub pan: u8,
}
