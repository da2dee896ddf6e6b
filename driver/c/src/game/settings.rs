//! The settings that all sounds share.

use super::state::with_sound;
use super::types::{SEPTET_BUS_EFFECTS, SEPTET_BUS_MUSIC};
use crate::result::SeptetResult;
use septet::{Bus, Channels, PlayerId, Reverb, Ticks, Volume};

/// Sets the hardware's own volume, 0 to 127.
#[unsafe(no_mangle)]
pub extern "C" fn septet_set_master_volume(volume: u8) -> SeptetResult {
    with_sound(|client| client.set_master_volume(Volume::new(volume)))
}

/// Sets the volume, 0 to 127, of `SEPTET_BUS_MUSIC`, `SEPTET_BUS_EFFECTS` or a player.
#[unsafe(no_mangle)]
pub extern "C" fn septet_set_bus_volume(bus: i32, volume: u8) -> SeptetResult {
    let bus = match bus {
        SEPTET_BUS_MUSIC => Bus::Music,
        SEPTET_BUS_EFFECTS => Bus::Effects,
        player => Bus::Player(PlayerId(player.try_into().unwrap_or(u16::MAX))),
    };
    with_sound(|client| client.set_bus_volume(bus, Volume::new(volume)))
}

/// Keeps the driver off the channels whose bits are set, and gives it back all others.
#[unsafe(no_mangle)]
pub extern "C" fn septet_reserve_channels(channels: u16) -> SeptetResult {
    with_sound(|client| client.reserve_channels(Channels(channels)))
}

/// Starts the reverb on channels 1 and 3, with a depth of 0 to 112 and a delay of up to 192 ticks.
/// A delay of 0 stops it.
#[unsafe(no_mangle)]
pub extern "C" fn septet_set_reverb(depth: u8, delay_ticks: u32) -> SeptetResult {
    let reverb = Reverb { depth: Volume::new(depth), delay: Ticks(delay_ticks) };
    with_sound(|client| client.set_reverb((delay_ticks != 0).then_some(reverb)))
}

/// Switches the meters of `septet_get_status`.
#[unsafe(no_mangle)]
pub extern "C" fn septet_set_meters(on: bool) -> SeptetResult {
    with_sound(|client| client.set_meters(on))
}
