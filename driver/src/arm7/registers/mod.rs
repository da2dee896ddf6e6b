//! The real hardware, as a [`Machine`].
//!
//! `map.rs` declares each register once. This file turns the machine's calls into reads and writes
//! of them, and keeps no state. It checks no address, because the driver has checked each one once
//! and a tick cannot afford to do so again; [`Registers::new`] is `unsafe` for that reason.

#![allow(unsafe_code)]

mod map;

use super::machine::{CaptureUnits, Machine};
use crate::engine::{Amplitude, Hardware, Output, Waveform};
use crate::hint::rarely;
#[cfg(feature = "mixer")]
use crate::mixer::MixerMemory;
use crate::protocol::Mailbox;
use crate::{Channel, Region, Volume};
use map::*;

/// The real hardware.
pub struct Registers(());

impl Registers {
    /// # Safety
    ///
    /// - The code must be running on a DS's ARM7, and the ARM9 must be using [`crate::Sound`],
    ///   which keeps in place all memory that it names.
    /// - [`Hardware::memory`], [`Machine::mailbox`] and [`CaptureUnits::set_capture`] trust the
    ///   addresses that they are given, so only a [`Driver`](super::Driver) may call them. Do not
    ///   hand this value to code that you do not control.
    /// - There must be only one such driver, since all would share the software mixer's memory.
    /// - That driver may receive only words that the ARM9 has sent.
    pub const unsafe fn new() -> Self {
        Self(())
    }

    /// Sends two bytes over the SPI bus, and gives the answer to the second.
    #[cold]
    #[inline(never)]
    #[cfg_attr(septet_thumb, instruction_set(arm::t32))]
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
        // SAFETY: whoever made `self` vouches that the region lies within one that the client has
        // bound. The client keeps that in place until the driver has let go of it. All that it
        // changes meanwhile is whole words of a wave table, and the engine checks each that it reads.
        unsafe {
            core::slice::from_raw_parts(region.start as usize as *const u8, region.len as usize)
        }
    }

    #[inline(always)]
    fn load(&self, channel: Channel, waveform: &Waveform, output: Output) {
        let index = channel.index();
        let mix = Control::amplitude(output.amplitude) | Control::pan(output.pan);
        if let Waveform::Samples(samples) = waveform {
            let repeat = if samples.looped { Control::LOOP } else { Control::ONE_SHOT };
            SOUNDXCNT.index(index).write(mix | Control::coding(samples.coding) | repeat);
            SOUNDXSAD.index(index).write(samples.address);
            SOUNDXPNT.index(index).write(samples.lead_words);
            SOUNDXLEN.index(index).write(samples.body_words);
        } else {
            rarely();
            let duty = if let Waveform::Square { duty } = *waveform { duty } else { 0 };
            SOUNDXCNT.index(index).write(mix | Control::GENERATOR | Control::duty(duty));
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
        // The timer counts up from this value until it overflows.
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
        // SAFETY: whoever made `self` vouches that the address came from the client's signal, so it
        // is on a cache line of main RAM. Any bytes are a mailbox.
        unsafe { &*(address as usize as *const Mailbox) }
    }

    #[cfg(feature = "mixer")]
    #[inline(always)]
    fn with_mixer_memory(&self, work: &mut dyn FnMut(&mut MixerMemory, u32)) {
        // A linker script that knows this section puts it in main RAM.
        #[cfg_attr(target_os = "none", unsafe(link_section = ".bss.septet_main_ram"))]
        static mut MEMORY: MixerMemory = MixerMemory::EMPTY;
        let memory = &raw mut MEMORY;
        // SAFETY: whoever made `self` vouches that only one driver calls this. It does so from its
        // `&mut self`, and never from within `work`.
        work(unsafe { &mut *memory }, memory.addr() as u32);
    }

    fn set_master(&self, volume: Option<Volume>) {
        SOUNDCNT.write(match volume {
            Some(volume) => Mixer::ENABLE | Mixer::from_bits_retain(volume.get().into()),
            None => Mixer::empty(),
        });
    }

    fn set_dry(&self, [left, right]: [bool; 2]) {
        SOUNDCNT.apply(|mixer| {
            mixer.set(Mixer::LEFT_FROM_1_AND_3, !left);
            mixer.set(Mixer::RIGHT_FROM_1_AND_3, !right);
        });
    }

    fn set_powered(&self, on: bool) {
        POWCNT2.apply(|supply| supply.set(Supply::SOUND, on));
        if on {
            // A DSi has this register even in DS mode. On a DS nothing is at its address.
            let rate = SNDEXCNT.read() & DsiOutput::FAST_RATE;
            SNDEXCNT.write(rate | DsiOutput::ENABLE | DsiOutput::ALL_FROM_MIXER);
        }
    }

    fn set_amplifier(&self, on: bool) {
        const CONTROL: u16 = 0;
        const READ: u16 = 0x80;
        let bits = self.exchange_with_power_chip(CONTROL | READ, 0);
        let mut amplifier = Amplifier::from_bits_retain(bits);
        amplifier.set(Amplifier::ON, on);
        amplifier.set(Amplifier::MUTE, !on);
        self.exchange_with_power_chip(CONTROL, amplifier.bits());
    }

    fn bias(&self) -> u16 {
        const TEN_BITS: u16 = 0x3FF;
        SOUNDBIAS.read() & TEN_BITS
    }

    fn set_bias(&self, bias: u16) {
        SOUNDBIAS.write(bias);
    }
}
