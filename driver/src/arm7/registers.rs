//! The ARM7's sound registers, by their names in GBATEK.

#![allow(unsafe_code)]

use super::{CaptureUnits, Machine};
use crate::engine::{Amplitude, Hardware, Output, Waveform};
use crate::hint::rarely;
use crate::protocol::Mailbox;
use crate::{Channel, Region, Volume};
use bitflags::bitflags;
use voladdress::{Safe, VolAddress, VolSeries};

type PerChannel<T, R = ()> = VolSeries<T, R, Safe, 16, 0x10>;
type PerCaptureUnit<T> = VolSeries<T, (), Safe, 2, 8>;
type Register<T> = VolAddress<T, Safe, Safe>;

macro_rules! registers {
    ($($name:ident: $type:ty = $address:literal;)*) => {$(
        // SAFETY: on the ARM7 this is a register of that width, and only `Registers` uses it,
        // whose maker vouches for the CPU.
        const $name: $type = unsafe { <$type>::new($address) };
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
    #[derive(Clone, Copy)]
    #[repr(transparent)]
    struct Control: u32 {
        const LOOP = 1 << 27;
        const ONE_SHOT = 2 << 27;
        const GENERATOR = 3 << 29;
        const BUSY = 1 << 31;
    }

    #[derive(Clone, Copy)]
    #[repr(transparent)]
    struct Mixer: u16 {
        const ENABLE = 1 << 15;
    }

    #[derive(Clone, Copy)]
    #[repr(transparent)]
    struct Capture: u8 {
        const RUN = 1 << 7;
    }

    #[derive(Clone, Copy)]
    #[repr(transparent)]
    struct Supply: u16 {
        const SOUND = 1;
    }

    #[derive(Clone, Copy)]
    #[repr(transparent)]
    struct Spi: u16 {
        const ONE_MEGAHERTZ = 2;
        const BUSY = 1 << 7;
        const HOLD = 1 << 11;
        const ENABLE = 1 << 15;
    }

    #[derive(Clone, Copy)]
    #[repr(transparent)]
    struct DsiOutput: u16 {
        const ALL_FROM_MIXER = 8;
        const FAST_RATE = 1 << 13;
        const ENABLE = 1 << 15;
    }

    /// Register 0 of the power management chip. Its other bits light the screens and switch the
    /// console off, so they must be kept.
    #[derive(Clone, Copy)]
    struct Amplifier: u16 {
        const ON = 1;
        const MUTE = 2;
    }
}

impl Control {
    #[inline(always)]
    const fn field(value: u32, lowest_bit: u32) -> Self {
        Self::from_bits_retain(value << lowest_bit)
    }

    /// The byte that starts and stops a channel without touching its volume and pan.
    #[inline(always)]
    const fn mode(self) -> u8 {
        (self.bits() >> 24) as u8
    }
}

/// The real hardware.
pub struct Registers(());

impl Registers {
    /// # Safety
    /// The code must be running on a DS's ARM7, and the ARM9 must be using [`crate::Sound`], which
    /// keeps in place all memory that it names.
    pub const unsafe fn new() -> Self {
        Self(())
    }

    fn exchange_with_power_chip(&self, register: u16, value: u16) -> u16 {
        let wait = || while SPICNT.read().contains(Spi::BUSY) {};
        for (hold, byte) in [(Spi::HOLD, register), (Spi::empty(), value)] {
            wait();
            SPICNT.write(Spi::ENABLE | Spi::ONE_MEGAHERTZ | hold);
            SPIDATA.write(byte);
        }
        wait();
        SPIDATA.read() & 0xFF
    }
}

impl Hardware for Registers {
    #[inline(always)]
    fn memory(&self, region: Region) -> &[u8] {
        // SAFETY: the driver takes only regions inside main RAM, and the engine only narrows them.
        // The client does not change what it has bound until the driver has let go of it.
        unsafe {
            core::slice::from_raw_parts(region.start as usize as *const u8, region.len as usize)
        }
    }

    #[inline(always)]
    fn load(&self, channel: Channel, waveform: &Waveform, output: Output) {
        let index = channel.index();
        let mix = Control::field(output.amplitude.bits().into(), 0)
            | Control::field(output.pan.into(), 16);
        if let Waveform::Samples(samples) = waveform {
            let repeat = if samples.looped { Control::LOOP } else { Control::ONE_SHOT };
            SOUNDXCNT.index(index).write(mix | Control::field(samples.coding as u32, 29) | repeat);
            SOUNDXSAD.index(index).write(samples.address);
            SOUNDXPNT.index(index).write(samples.lead_words);
            SOUNDXLEN.index(index).write(samples.body_words);
        } else {
            rarely();
            let duty = if let Waveform::Square { duty } = *waveform { duty } else { 0 };
            SOUNDXCNT
                .index(index)
                .write(mix | Control::GENERATOR | Control::field(duty.into(), 24));
        }
        self.set_period(channel, output.period);
    }

    #[inline(always)]
    fn start(&self, channel: Channel) {
        let mode = SOUNDXCNT_MODE.index(channel.index());
        mode.write(mode.read() | Control::BUSY.mode());
    }

    #[inline(always)]
    fn stop(&self, channel: Channel) {
        SOUNDXCNT.index(channel.index()).write(Control::empty());
    }

    #[inline(always)]
    fn set_amplitude(&self, channel: Channel, amplitude: Amplitude) {
        SOUNDXCNT_VOLUME.index(channel.index()).write(amplitude.bits());
    }

    #[inline(always)]
    fn set_period(&self, channel: Channel, period: u16) {
        SOUNDXTMR.index(channel.index()).write(period.wrapping_neg());
    }

    #[inline(always)]
    fn set_pan(&self, channel: Channel, pan: u8) {
        SOUNDXCNT_PAN.index(channel.index()).write(pan);
    }

    fn leave_loop(&self, channel: Channel, body_words: u32) {
        SOUNDXLEN.index(channel.index()).write(body_words);
        // A looping channel cannot end by itself, so its start bit is safe to write back.
        let mode = SOUNDXCNT_MODE.index(channel.index());
        mode.write(mode.read() & !Control::LOOP.mode() | Control::ONE_SHOT.mode());
    }

    #[inline(always)]
    fn is_busy(&self, channel: Channel) -> bool {
        SOUNDXCNT_MODE.index(channel.index()).read() & Control::BUSY.mode() != 0
    }
}

impl CaptureUnits for Registers {
    fn set_capture(&self, unit: usize, buffer: Region) {
        let unit = unit % 2;
        SNDCAPXCNT.index(unit).write(Capture::empty());
        if buffer.len != 0 {
            SNDCAPXDAD.index(unit).write(buffer.start);
            SNDCAPXLEN.index(unit).write((buffer.len / 4) as u16);
            SNDCAPXCNT.index(unit).write(Capture::RUN);
        }
    }
}

impl Machine for Registers {
    #[inline(always)]
    fn mailbox(&self, address: u32) -> &Mailbox {
        // SAFETY: a signal can only name an aligned place in main RAM, any bytes are a mailbox, and
        // nothing is written to one that lacks the magic word.
        unsafe { &*(address as usize as *const Mailbox) }
    }

    fn set_master(&self, volume: Option<Volume>) {
        SOUNDCNT.write(
            volume.map_or(Mixer::empty(), |it| {
                Mixer::ENABLE | Mixer::from_bits_retain(it.get().into())
            }),
        );
    }

    fn set_powered(&self, on: bool) {
        POWCNT2.apply(|supply| supply.set(Supply::SOUND, on));
        if on {
            // Outside DSi mode nothing is at this address.
            SNDEXCNT.write(
                SNDEXCNT.read() & DsiOutput::FAST_RATE
                    | DsiOutput::ENABLE
                    | DsiOutput::ALL_FROM_MIXER,
            );
        }
    }

    fn set_amplifier(&self, on: bool) {
        const READ: u16 = 0x80;
        let mut amplifier = Amplifier::from_bits_retain(self.exchange_with_power_chip(READ, 0));
        amplifier.set(Amplifier::ON, on);
        amplifier.set(Amplifier::MUTE, !on);
        self.exchange_with_power_chip(0, amplifier.bits());
    }

    fn bias(&self) -> u16 {
        SOUNDBIAS.read() & 0x3FF
    }

    fn set_bias(&self, bias: u16) {
        SOUNDBIAS.write(bias);
    }
}
