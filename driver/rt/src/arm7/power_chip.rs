//! The power management chip's control register, over SPI.

use crate::registers::{Register, registers};

registers! {
    SPICNT: Register<u16> = 0x0400_01C0;
    SPIDATA: Register<u16> = 0x0400_01C2;
}

bitflags::bitflags! {
    /// Its other bits belong to the amplifier or switch the console off, so they must be kept.
    #[derive(Clone, Copy)]
    pub struct Control: u16 {
        const BACKLIGHTS = 0b11 << 2;
        const BLINK_POWER_LIGHT = 1 << 4;
    }
}

const CONTROL_REGISTER: u16 = 0;

pub fn read_control() -> Control {
    const READ: u16 = 1 << 7;
    Control::from_bits_retain(exchange(CONTROL_REGISTER | READ, 0))
}

pub fn write_control(control: Control) {
    exchange(CONTROL_REGISTER, control.bits());
}

#[cold]
#[inline(never)]
fn exchange(register: u16, value: u16) -> u16 {
    const ENABLE_AT_ONE_MEGAHERTZ: u16 = 1 << 15 | 2;
    const KEEP_SELECTED: u16 = 1 << 11;
    SPICNT.write(ENABLE_AT_ONE_MEGAHERTZ | KEEP_SELECTED);
    transfer(register);
    SPICNT.write(ENABLE_AT_ONE_MEGAHERTZ);
    transfer(value)
}

#[inline(always)]
fn transfer(byte: u16) -> u16 {
    const BUSY: u16 = 1 << 7;
    SPIDATA.write(byte);
    while SPICNT.read() & BUSY != 0 {}
    SPIDATA.read() & 0xFF
}
