//! The ARM7's sound registers in address order, by their names in GBATEK.

use crate::engine::Amplitude;
use crate::format::wave::Coding;
use bitflags::bitflags;
use voladdress::{Safe, VolAddress, VolSeries};

pub type PerChannel<T, R = ()> = VolSeries<T, R, Safe, 16, 0x10>;
pub type PerCaptureUnit<T> = VolSeries<T, (), Safe, 2, 8>;
pub type Register<T> = VolAddress<T, Safe, Safe>;

macro_rules! registers {
    ($($name:ident: $type:ty = $address:literal;)*) => {$(
        // SAFETY: on the ARM7 this is a register of that width. Only `Registers` uses it, whose
        // maker vouches for the CPU and for the addresses that the capture units write to.
        pub const $name: $type = unsafe { <$type>::new($address) };
    )*};
}

registers! {
    SPICNT: Register<Spi> = 0x0400_01C0;
    SPIDATA: Register<u16> = 0x0400_01C2;
    POWCNT2: Register<Supply> = 0x0400_0304;
    SOUNDXCNT: PerChannel<Control> = 0x0400_0400;
    SOUNDXCNT_VOLUME: PerChannel<u16> = 0x0400_0400;
    SOUNDXCNT_PAN: PerChannel<u8> = 0x0400_0402;
    SOUNDXCNT_MODE: PerChannel<u8, Safe> = 0x0400_0403;
    SOUNDXSAD: PerChannel<u32> = 0x0400_0404;
    SOUNDXTMR: PerChannel<u16> = 0x0400_0408;
    SOUNDXPNT: PerChannel<u16> = 0x0400_040A;
    SOUNDXLEN: PerChannel<u32> = 0x0400_040C;
    SOUNDCNT: Register<Mixer> = 0x0400_0500;
    SOUNDBIAS: Register<u16> = 0x0400_0504;
    SNDCAPXCNT: VolSeries<Capture, (), Safe, 2, 1> = 0x0400_0508;
    SNDCAPXDAD: PerCaptureUnit<u32> = 0x0400_0510;
    SNDCAPXLEN: PerCaptureUnit<u16> = 0x0400_0514;
    SNDEXCNT: Register<DsiOutput> = 0x0400_4700;
}

bitflags! {
    /// SOUNDxCNT.
    #[derive(Clone, Copy)]
    #[repr(transparent)]
    pub struct Control: u32 {
        const LOOP = 1 << 27;
        const ONE_SHOT = 2 << 27;
        const GENERATOR = 3 << 29;
        const BUSY = 1 << 31;
    }

    /// SOUNDCNT, whose low seven bits are the master volume.
    #[derive(Clone, Copy)]
    #[repr(transparent)]
    pub struct Mixer: u16 {
        const LEFT_FROM_1_AND_3 = 3 << 8;
        const RIGHT_FROM_1_AND_3 = 3 << 10;
        const ENABLE = 1 << 15;
    }

    /// SNDCAPxCNT.
    #[derive(Clone, Copy)]
    #[repr(transparent)]
    pub struct Capture: u8 {
        const RUN = 1 << 7;
    }

    /// POWCNT2.
    #[derive(Clone, Copy)]
    #[repr(transparent)]
    pub struct Supply: u16 {
        const SOUND = 1;
    }

    /// SPICNT.
    #[derive(Clone, Copy)]
    #[repr(transparent)]
    pub struct Spi: u16 {
        const ONE_MEGAHERTZ = 2;
        const BUSY = 1 << 7;
        const HOLD = 1 << 11;
        const ENABLE = 1 << 15;
    }

    /// SNDEXCNT.
    #[derive(Clone, Copy)]
    #[repr(transparent)]
    pub struct DsiOutput: u16 {
        const ALL_FROM_MIXER = 8;
        const FAST_RATE = 1 << 13;
        const ENABLE = 1 << 15;
    }

    /// Register 0 of the power management chip. Its other bits light the screens and switch the
    /// console off, so they must be kept.
    #[derive(Clone, Copy)]
    pub struct Amplifier: u16 {
        const ON = 1;
        const MUTE = 2;
    }
}

impl Control {
    /// The multiplier and the divider.
    #[inline(always)]
    pub const fn amplitude(amplitude: Amplitude) -> Self {
        Self::from_bits_retain(amplitude.bits() as u32)
    }

    /// 0 is left, 127 right.
    #[inline(always)]
    pub const fn pan(pan: u8) -> Self {
        Self::from_bits_retain((pan as u32) << 16)
    }

    /// A square wave is high for `duty` + 1 eighths of its cycle.
    #[inline(always)]
    pub const fn duty(duty: u8) -> Self {
        Self::from_bits_retain((duty as u32) << 24)
    }

    /// How samples are stored.
    #[inline(always)]
    pub const fn coding(coding: Coding) -> Self {
        Self::from_bits_retain((coding as u32) << 29)
    }

    /// The byte that starts and stops a channel without touching its volume and pan.
    #[inline(always)]
    pub const fn mode(self) -> u8 {
        (self.bits() >> 24) as u8
    }
}
