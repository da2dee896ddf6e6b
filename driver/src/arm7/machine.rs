//! What the driver needs of a console beyond its channels.

use crate::engine::Hardware;
#[cfg(feature = "mixer")]
use crate::mixer::MixerMemory;
use crate::protocol::Mailbox;
use crate::{Region, Volume};

/// Channels, with the two units that record their mix.
pub trait CaptureUnits: Hardware {
    /// Makes capture unit 0 or 1 record its side of the mixer into `buffer` over and over, or stops
    /// it if that is empty.
    fn set_capture(&self, unit: usize, buffer: Region);
}

/// The sound hardware beyond its channels.
pub trait Machine: CaptureUnits {
    /// The mailbox at an address that a [`Signal`](crate::protocol::Signal) gave.
    fn mailbox(&self, address: u32) -> &Mailbox;
    /// Enables the mixer at a volume, or disables it.
    fn set_master(&self, volume: Option<Volume>);
    /// Has the left and the right speaker play the mixer, or if not dry only channels 1 and 3. It
    /// lasts until the next [`Self::set_master`].
    fn set_dry(&self, _sides: [bool; 2]) {}
    /// Switches the sound circuit's supply.
    fn set_powered(&self, on: bool);
    /// Switches the amplifier.
    fn set_amplifier(&self, on: bool);
    /// The output's resting level, of 1023.
    fn bias(&self) -> u16;
    /// Sets the output's resting level.
    fn set_bias(&self, bias: u16);
    /// Calls `work` with the software mixer's memory, and the address at which channels read it.
    /// A machine that has none does nothing, and gets no software voices.
    #[cfg(feature = "mixer")]
    fn with_mixer_memory(&self, _work: &mut dyn FnMut(&mut MixerMemory, u32)) {}
}
