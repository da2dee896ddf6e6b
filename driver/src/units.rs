//! Quantities, each with its unit in its type.
//!
//! No constructor fails: a value that is out of range becomes the nearest that is not, or for a
//! channel wraps round. So the driver can index its tables with them unchecked.

use bytemuck::{Pod, Zeroable};
use fixed::types::U8F8;

/// The bus clock, which drives the ARM7, its timers and the sound hardware.
pub const BUS_HZ: u32 = 33_513_982;
/// The clock that a channel's period divides to give its sample rate.
pub const CHANNEL_HZ: u32 = BUS_HZ / 2;
/// Bus cycles from one driver tick to the next.
pub const TICK_CYCLES: u32 = 174_592;

macro_rules! seven_bit {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u8);

        impl $name {
            /// The lowest value, 0.
            pub const MIN: Self = Self(0);
            /// The highest value, 127.
            pub const MAX: Self = Self(127);

            /// Anything above 127 counts as 127.
            pub const fn new(value: u8) -> Self {
                Self(if value > 127 { 127 } else { value })
            }

            /// The value, 0 to 127.
            pub const fn get(self) -> u8 {
                self.0 & 127
            }
        }
    };
}

seven_bit! {
    /// Linear loudness from 0 (silent) to 127 (unchanged); 64 is -6 dB.
    Volume
}
seven_bit! {
    /// A MIDI key number; 60 is middle C.
    Key
}
seven_bit! {
    /// How hard a key is struck, 0 to 127; 64 is -12 dB.
    Velocity
}
seven_bit! {
    /// Who wins when sounds compete, 0 to 127; higher wins.
    Priority
}

impl Key {
    /// Key 60, `cn4`.
    pub const MIDDLE_C: Self = Self(60);
}

impl Priority {
    /// What sounds have unless told otherwise.
    pub const NORMAL: Self = Self(64);
}

/// An instrument's number in its bank.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Program(pub u16);

/// A shift to the left (negative) or right, added to a sound's own pan.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pan(pub i8);

impl Pan {
    /// Moves a centred sound all the way left.
    pub const LEFT: Self = Self(-64);
    /// Leaves a sound where it is.
    pub const CENTRE: Self = Self(0);
    /// Moves a centred sound all the way right.
    pub const RIGHT: Self = Self(63);
}

/// A change of pitch in 64ths of a semitone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pitch(pub i16);

impl Pitch {
    /// A whole number of semitones.
    pub const fn semitones(semitones: i8) -> Self {
        Self(semitones as i16 * 64)
    }

    /// Hundredths of a semitone.
    pub const fn cents(cents: i16) -> Self {
        Self((cents as i32 * 64 / 100) as i16)
    }
}

/// Time in driver ticks, of which a second has 191.96.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ticks(pub u32);

impl Ticks {
    /// The nearest number of ticks.
    ///
    /// ```
    /// assert_eq!(septet::Ticks::from_millis(1000), septet::Ticks(192));
    /// ```
    pub const fn from_millis(millis: u32) -> Self {
        const TICKS_PER_MILLI_Q32: u64 = ((BUS_HZ as u64) << 32) / (TICK_CYCLES as u64 * 1000);
        Self(((millis as u64 * TICKS_PER_MILLI_Q32 + (1 << 31)) >> 32) as u32)
    }
}

/// Musical time in 48ths of a quarter note.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Steps(pub u32);

impl Steps {
    /// Steps in a quarter note.
    pub const PER_BEAT: u32 = 48;

    /// A whole number of quarter notes.
    pub const fn beats(beats: u32) -> Self {
        Self(beats.saturating_mul(Self::PER_BEAT))
    }
}

/// Time in a stream: one sample for each of its channels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Frames(pub u32);

/// A sample rate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Hertz(pub u32);

/// A factor on a sequence's own tempo.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TempoRatio(pub U8F8);

impl TempoRatio {
    /// As written.
    pub const NORMAL: Self = Self(U8F8::ONE);

    /// 256 is as written.
    pub const fn from_256ths(ratio: u16) -> Self {
        Self(U8F8::from_bits(ratio))
    }

    /// 100 is as written, 200 twice as fast.
    pub const fn percent(percent: u16) -> Self {
        let bits = percent as u32 * 256 / 100;
        Self(U8F8::from_bits(if bits > 0xFFFF { 0xFFFF } else { bits as u16 }))
    }
}

/// One of the 16 hardware channels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Channel(u8);

impl Channel {
    /// Takes the low four bits of `number`.
    #[inline(always)]
    pub const fn new(number: usize) -> Self {
        Self(number as u8 & 15)
    }

    /// The channel's number, 0 to 15.
    #[inline(always)]
    pub const fn index(self) -> usize {
        self.0 as usize & 15
    }
}

/// A set of hardware channels; bit n is channel n.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Channels(pub u16);

impl Channels {
    /// No channel.
    pub const NONE: Self = Self(0);
    /// Every channel.
    pub const ALL: Self = Self(0xFFFF);
    /// Channels 8 to 13, which can make square waves.
    pub const SQUARE: Self = Self(0x3F00);
    /// Channels 14 and 15, which can make noise.
    pub const NOISE: Self = Self(0xC000);
    /// Channels 1 and 3, whose timers drive the capture units.
    pub const CAPTURE: Self = Self(0b1010);
}

/// How many notes can sound at once: the hardware's 16, or up to 30 with software voices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VoiceCount(u8);

impl VoiceCount {
    /// The 16 channels, which is what a game has unless it asks for more.
    pub const HARDWARE: Self = Self(16);
    /// 14 channels and 16 software voices.
    pub const MAX: Self = Self(30);

    /// Anything below 16 counts as 16, and anything above 30 as 30.
    pub const fn new(voices: u8) -> Self {
        Self(if voices < 16 {
            16
        } else if voices > 30 {
            30
        } else {
            voices
        })
    }

    /// 16 to 30.
    pub const fn get(self) -> u8 {
        self.0
    }
}

impl Default for VoiceCount {
    fn default() -> Self {
        Self::HARDWARE
    }
}

/// The share of the ARM7's time that software voices may take.
///
/// Up to the default, no tick is ever late. Above it, that is for the game to see to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MixerBudget(u8);

impl MixerBudget {
    /// No software voices: every note plays on a channel, unfiltered.
    pub const NONE: Self = Self(0);
    /// 35%.
    pub const DEFAULT: Self = Self(35);
    /// 75%. A block must be ready somewhat before its tick, since channels read ahead.
    pub const MAX: Self = Self(75);

    /// Anything above 75 counts as 75.
    pub const fn from_percent(percent: u8) -> Self {
        if percent > Self::MAX.0 { Self::MAX } else { Self(percent) }
    }

    /// 0 to 75.
    pub const fn percent(self) -> u8 {
        self.0
    }
}

impl Default for MixerBudget {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// Bytes of main RAM, by the address that the ARM7 and the channels use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct Region {
    /// The first byte's address.
    pub start: u32,
    /// The length in bytes.
    pub len: u32,
}

impl Region {
    /// No bytes.
    pub const EMPTY: Self = Self { start: Self::MAIN_RAM.start, len: 0 };
    /// The address range of main RAM: 4 MiB and its mirrors on a DS, 16 MiB on a DSi.
    pub const MAIN_RAM: Self = Self { start: 0x0200_0000, len: 0x0100_0000 };

    /// Whether `address` is one of these bytes.
    #[inline(always)]
    pub const fn contains(self, address: u32) -> bool {
        address.wrapping_sub(self.start) < self.len
    }

    /// What is left after the first `offset` bytes.
    #[inline(always)]
    pub const fn skip(self, offset: u32) -> Option<Self> {
        match self.len.checked_sub(offset) {
            Some(len) => Some(Self { start: self.start.wrapping_add(offset), len }),
            None => None,
        }
    }

    /// The `len` bytes at `offset`, if they are all inside.
    pub const fn part(self, offset: u32, len: u32) -> Option<Self> {
        match self.skip(offset) {
            Some(rest) if len <= rest.len => Some(Self { start: rest.start, len }),
            _ => None,
        }
    }

    /// Whether every byte is in main RAM.
    pub const fn is_in_main_ram(self) -> bool {
        Self::MAIN_RAM.part(self.start.wrapping_sub(Self::MAIN_RAM.start), self.len).is_some()
    }

    /// The start, if every byte is in main RAM and none is hidden by the ARM9's DTCM, which SDKs
    /// map over a mirror of it. `dtcm` is the value of that memory's region register.
    pub const fn outside_dtcm(self, dtcm: u32) -> Option<u32> {
        const DTCM_LEN: u32 = 16 << 10;
        let start = dtcm & !0xFFF;
        let mapped_len = 512u32.wrapping_shl(dtcm >> 1 & 31);
        // DeSmuME does not keep the size, so it is taken to be at least all that there is.
        let hidden = Self { start, len: if mapped_len < DTCM_LEN { DTCM_LEN } else { mapped_len } };
        let overlaps = hidden.contains(self.start) || self.contains(hidden.start);
        if self.is_in_main_ram() && !overlaps { Some(self.start) } else { None }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_out_of_range_become_the_nearest() {
        assert_eq!(Volume::new(200), Volume::MAX);
        assert_eq!(TempoRatio::percent(u16::MAX), TempoRatio::from_256ths(u16::MAX));
        assert_eq!(Steps::beats(u32::MAX), Steps(u32::MAX));
        assert_eq!(Pitch::cents(-1200), Pitch::semitones(-12));
    }

    #[test]
    fn a_part_of_a_region_never_leaves_it() {
        let region = Region { start: 0x0200_0100, len: 16 };
        assert_eq!(region.part(4, 12), Some(Region { start: 0x0200_0104, len: 12 }));
        assert_eq!(region.part(4, 13), None);
        assert_eq!(region.part(u32::MAX, 2), None);
        assert!(!Region { start: 0x01FF_FFFF, len: 2 }.is_in_main_ram());
        assert!(!Region { start: 0x02FF_FFFF, len: 2 }.is_in_main_ram());
    }

    #[test]
    fn memory_under_the_dtcm_is_refused() {
        const DTCM_OF_16_KIB: u32 = 0x02FF_000A;
        let start_of = |start, len| Region { start, len }.outside_dtcm(DTCM_OF_16_KIB);
        assert_eq!(start_of(0x02FE_FF00, 0x100), Some(0x02FE_FF00));
        assert_eq!(start_of(0x02FE_FF00, 0x101), None);
        assert_eq!(start_of(0x02FF_3FFF, 1), None);
        assert_eq!(start_of(0x02FF_4000, 1), Some(0x02FF_4000));
    }
}
