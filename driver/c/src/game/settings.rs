//! The settings that all sounds share.

use super::pointers;
use super::state::{with_game, with_sound};
use super::types::{
    SEPTET_BUS_EFFECTS, SEPTET_BUS_MUSIC, SEPTET_LEFT, SEPTET_RIGHT, SeptetReverbSide,
};
use crate::result::SeptetResult;
use septet::{
    Bus, Channels, Error, Frames, Hertz, MixerBudget, Pan, PlayerId, Reverb, ReverbSide, Side,
    Ticks, VoiceCount, Volume,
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

/// Asks for 16 to 30 voices. Those beyond 16 are mixed on the ARM7 and play only PCM, so build the
/// archive with `--voices` too. An ARM7 library without the mixer stays at 16.
#[unsafe(no_mangle)]
pub extern "C" fn septet_set_voices(voices: u8) -> SeptetResult {
    let count = VoiceCount::new(voices);
    with_sound(|client| {
        if count.get() == voices { client.set_voices(count) } else { Err(Error::OutOfRange) }
    })
}

/// Sets the percentage of the ARM7's time, 0 to 75, for live filters and for voices beyond 16. It is
/// 35 at first. Past it, the least audible notes play on hardware channels, unfiltered.
#[unsafe(no_mangle)]
pub extern "C" fn septet_set_mixer_budget(percent: u8) -> SeptetResult {
    let budget = MixerBudget::from_percent(percent);
    with_sound(|client| {
        if budget.percent() == percent {
            client.set_mixer_budget(budget)
        } else {
            Err(Error::OutOfRange)
        }
    })
}

/// Switches the meters of `septet_get_status`.
#[unsafe(no_mangle)]
pub extern "C" fn septet_set_meters(on: bool) -> SeptetResult {
    with_sound(|client| client.set_meters(on))
}
