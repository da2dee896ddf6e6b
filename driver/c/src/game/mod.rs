//! The ARM9's half: its state, and the checks that every call makes.

mod control;
mod lifecycle;
mod platform;
mod play;
mod types;

use crate::{Guarded, SEPTET_ERROR_BAD_POINTER, SEPTET_ERROR_REENTERED, SEPTET_OK, SeptetResult};
use core::ffi::{c_char, c_void};
use platform::Host;
use septet::{Bank, Error, Sound, Wave};
use types::SEPTET_MAX_EMBEDDED;

struct Game {
    sound: Sound<'static, Host>,
    banks: [Option<Bank>; SEPTET_MAX_EMBEDDED],
    waves: [Option<Wave>; SEPTET_MAX_EMBEDDED],
}

static GAME: Guarded<Option<Game>> = Guarded::new(None);

struct Failure(SeptetResult);

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self(error as SeptetResult)
    }
}

fn code(result: Result<(), Failure>) -> SeptetResult {
    result.map_or_else(|Failure(code)| code, |()| SEPTET_OK)
}

fn with_game(work: impl FnOnce(&mut Game) -> Result<(), Failure>) -> SeptetResult {
    GAME.enter(|game| code(game.as_mut().ok_or(Error::NotStarted.into()).and_then(work)))
}

fn with_sound(work: impl FnOnce(&mut Sound<Host>) -> Result<(), Error>) -> SeptetResult {
    with_game(|game| Ok(work(&mut game.sound)?))
}

/// Nothing is mapped in the first page, so a field of a null struct is caught too.
fn checked<T>(pointer: *const T) -> Result<*mut T, Failure> {
    (pointer.addr() >= 4096 && pointer.is_aligned())
        .then_some(pointer.cast_mut())
        .ok_or(Failure(SEPTET_ERROR_BAD_POINTER))
}

/// # Safety
/// A pointer that passes the check must be to `len` bytes that stay as they are.
unsafe fn bytes(data: *const c_void, len: u32) -> Result<&'static [u8], Failure> {
    let start = checked(data.cast::<u8>())?;
    if !(septet::Region { start: start as u32, len }).is_in_main_ram() {
        return Err(Error::NotInMainRam.into());
    }
    // SAFETY: the caller vouches for the bytes.
    Ok(unsafe { core::slice::from_raw_parts(start, len as usize) })
}

/// Stores the result of `work`, which is only done if there is somewhere to store it.
///
/// # Safety
/// A pointer that passes the check must be writable.
unsafe fn answer<T>(
    out: *mut T,
    work: impl FnOnce(&mut Game) -> Result<T, Failure>,
) -> SeptetResult {
    with_game(|game| {
        let (out, value) = (checked(out)?, work(game)?);
        // SAFETY: the caller vouches for the place.
        unsafe { out.write(value) };
        Ok(())
    })
}

/// A sentence for any result.
#[unsafe(no_mangle)]
pub extern "C" fn septet_result_text(result: SeptetResult) -> *const c_char {
    match result {
        SEPTET_OK => c"no error",
        SEPTET_ERROR_BAD_POINTER => c"a pointer is null or misaligned",
        SEPTET_ERROR_REENTERED => c"a call came from inside another",
        _ => Error::ALL
            .iter()
            .find(|&&error| error as SeptetResult == result)
            .map_or(c"unknown error", |error| error.message()),
    }
    .as_ptr()
}

/// The nearest number of ticks to a time in milliseconds.
#[unsafe(no_mangle)]
pub extern "C" fn septet_ticks_from_millis(millis: u32) -> u32 {
    septet::Ticks::from_millis(millis).0
}
