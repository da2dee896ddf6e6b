//! Starting, ending, and the call of each frame.

use super::failure::Failure;
use super::platform::Host;
use super::pointers;
use super::state::{Game, with_sound, with_state};
use super::types::{SeptetFeeder, SeptetFeederPcm8, SeptetSend};
use crate::result::{SEPTET_ERROR_BAD_POINTER, SeptetResult};
use core::ffi::c_void;
use septet::{Error, Fed, Handle, Sound};

/// Gives Septet at least `SEPTET_MIN_MEMORY` bytes of main RAM, until `septet_release`, and a way
/// to the ARM7. The adapters call this for you.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn septet_init(
    memory: *mut c_void,
    size: u32,
    send: SeptetSend,
) -> SeptetResult {
    with_state(|state| {
        if state.is_some() {
            return Err(Error::AlreadyStarted.into());
        }
        let send = send.ok_or(Failure::BAD_POINTER)?;
        // SAFETY: the game hands these bytes over until `septet_release`.
        let memory = unsafe { pointers::bytes_mut(memory, size) }?;
        *state = Some(Game::new(Sound::with_owned_readers(Host { send }, memory)?));
        Ok(())
    })
}

/// Shuts down if need be, and gives back the memory and all data. Once it has returned `SEPTET_OK`
/// nothing touches them, even if `septet_start` had got no answer and the ARM7 comes late.
#[unsafe(no_mangle)]
pub extern "C" fn septet_release() -> SeptetResult {
    with_state(|state| {
        let game = state.as_mut().ok_or(Error::NotStarted)?;
        match game.sound.shutdown() {
            Ok(()) | Err(Error::NotStarted) => *state = None,
            Err(error) => return Err(error.into()),
        }
        Ok(())
    })
}

/// Finds the driver, waiting three seconds for an ARM7 that is still booting.
#[unsafe(no_mangle)]
pub extern "C" fn septet_start() -> SeptetResult {
    with_sound(|sound| sound.start())
}

/// Ends all sound and resets every setting. The archive stays, and `septet_start` starts again.
#[unsafe(no_mangle)]
pub extern "C" fn septet_shutdown() -> SeptetResult {
    with_sound(|sound| sound.shutdown())
}

/// Silences the hardware for a closed lid. Sounds keep their place, except that a wave
/// with no loop ends unless it is paused.
#[unsafe(no_mangle)]
pub extern "C" fn septet_suspend() -> SeptetResult {
    with_sound(|sound| sound.suspend())
}

/// Takes back `septet_suspend`.
#[unsafe(no_mangle)]
pub extern "C" fn septet_wake() -> SeptetResult {
    with_sound(|sound| sound.wake())
}

/// Refills streams and frees memory. Call it once a frame, from the main loop.
#[unsafe(no_mangle)]
pub extern "C" fn septet_update() -> SeptetResult {
    with_sound(|sound| sound.update())
}

/// As `septet_update`, also asking `feeder` for the samples of each `SEPTET_FEED`.
#[unsafe(no_mangle)]
pub extern "C" fn septet_update_with(feeder: SeptetFeeder, user: *mut c_void) -> SeptetResult {
    let Some(feeder) = feeder else { return SEPTET_ERROR_BAD_POINTER };
    let mut feed = |stream: Handle, room: &mut [i16]| {
        ask(|is_last| feeder(user, stream.to_bits(), room.as_mut_ptr(), room.len() as u32, is_last))
    };
    with_sound(|sound| sound.update_with(&mut feed))
}

/// As `septet_update_with`, for samples of eight bits.
#[unsafe(no_mangle)]
pub extern "C" fn septet_update_with_pcm8(
    feeder: SeptetFeederPcm8,
    user: *mut c_void,
) -> SeptetResult {
    let Some(feeder) = feeder else { return SEPTET_ERROR_BAD_POINTER };
    let mut feed = |stream: Handle, room: &mut [i8]| {
        ask(|is_last| feeder(user, stream.to_bits(), room.as_mut_ptr(), room.len() as u32, is_last))
    };
    with_sound(|sound| sound.update_with_pcm8(&mut feed))
}

/// Calls a feeder, which returns its count of frames and may set a flag.
fn ask(feeder: impl FnOnce(*mut bool) -> u32) -> Fed {
    let mut is_last = false;
    let frames = feeder(&mut is_last) as usize;
    if is_last { Fed::Last(frames) } else { Fed::Frames(frames) }
}
