//! The settings that all sounds share.

use super::pointers;
use super::state::{with_game, with_sound};
use super::types::{
    SEPTET_BUS_EFFECTS, SEPTET_BUS_MUSIC, SEPTET_LEFT, SEPTET_RIGHT, SeptetReverbSide,
};
use crate::result::SeptetResult;
use septet::{
    Bus, Channels, Error, Frames, Hertz, Pan, PlayerId, Reverb, ReverbSide, Side, Ticks, Volume,
};

/// Sets the hardware's own volume, 0 to 127.
#[unsafe(no_mangle)]
pub extern "C" fn septet_set_master_volume(volume: u8) -> SeptetResult {
    with_sound(|client| client.set_master_volume(Volume::new(volume)))
}

/// Sets the volume, 0 to 127, of `SEPTET_BUS_MUSIC`, `SEPTET_BUS_EFFECTS` or a player.
#[unsafe(no_mangle)]
pub extern "C" fn septet_set_bus_volume(bus: i32, volume: u8) -> SeptetResult {
    with_sound(|client| client.set_bus_volume(to_bus(bus), Volume::new(volume)))
}

/// Ends every sound on `SEPTET_BUS_MUSIC`, `SEPTET_BUS_EFFECTS` or a player.
#[unsafe(no_mangle)]
pub extern "C" fn septet_stop_bus(bus: i32) -> SeptetResult {
    with_sound(|client| client.stop_bus(to_bus(bus)))
}

fn to_bus(bus: i32) -> Bus {
    match bus {
        SEPTET_BUS_MUSIC => Bus::Music,
        SEPTET_BUS_EFFECTS => Bus::Effects,
        player => Bus::Player(PlayerId(player.try_into().unwrap_or(u16::MAX))),
    }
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

/// Starts or changes the reverb of `SEPTET_LEFT` or `SEPTET_RIGHT`, or with null stops it. A change
/// that keeps the delay keeps the echoes too. It ends what `septet_set_reverb` has started.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn septet_set_reverb_side(
    side: u32,
    settings: *const SeptetReverbSide,
) -> SeptetResult {
    with_game(|game| {
        let side = match side {
            SEPTET_LEFT => Side::Left,
            SEPTET_RIGHT => Side::Right,
            _ => return Err(Error::OutOfRange.into()),
        };
        if settings.is_null() {
            return Ok(game.sound.set_reverb_side(side, None)?);
        }
        // SAFETY: the game's pointer is to settings.
        let given = unsafe { pointers::read(settings, 0) }?;
        let mut echo = ReverbSide::new(Frames(given.delay_frames), Volume::new(given.depth));
        echo.rate = Hertz(given.rate.into());
        echo.pan = Some(Pan(given.pan));
        echo.dry = given.wet_only == 0;
        Ok(game.sound.set_reverb_side(side, Some(echo))?)
    })
}

/// Switches the meters of `septet_get_status`.
#[unsafe(no_mangle)]
pub extern "C" fn septet_set_meters(on: bool) -> SeptetResult {
    with_sound(|client| client.set_meters(on))
}
