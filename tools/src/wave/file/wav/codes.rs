//! The numbers and tags that WAV files use.

/// Our chunk for the record that a sound was unpacked from; the digit is its version.
pub const ORIGIN: &[u8; 4] = b"spt1";

// The format tags.
pub const PCM: u16 = 1;
pub const MICROSOFT_ADPCM: u16 = 2;
pub const FLOAT: u16 = 3;
pub const A_LAW: u16 = 6;
pub const MU_LAW: u16 = 7;
pub const IMA_ADPCM: u16 = 0x11;
pub const EXTENSIBLE: u16 = 0xFFFE;

// The directions of a loop.
pub const FORWARDS: u32 = 0;
pub const BACK_AND_FORTH: u32 = 1;
