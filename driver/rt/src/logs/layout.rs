//! Where the rings are.

/// The ARM9's text, from `log!` and panics.
pub const TEXT_ADDRESS: u32 = 0x023F_0000;
/// The ARM7's defmt frames.
pub const DEFMT_ADDRESS: u32 = 0x023F_8020;
/// The size of each ring.
pub const RING_BYTES: u32 = 0x4000;
