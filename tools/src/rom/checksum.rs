//! The CRC that guards a ROM's header and banner.

use crc::{CRC_16_MODBUS, Crc};

/// The BIOS's CRC-16, which is also known as MODBUS.
pub fn crc16(bytes: &[u8]) -> [u8; 2] {
    const CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_MODBUS);
    CRC.checksum(bytes).to_le_bytes()
}
