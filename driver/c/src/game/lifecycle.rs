//! Starting and ending, archives and loading.

use super::platform::{Callback, Host};
use super::types::*;
use super::{Failure, GAME, Game, answer, bytes, checked, code, with_game, with_sound};
use crate::{SEPTET_ERROR_BAD_POINTER, SeptetResult};
use core::ffi::c_void;
use septet::{
    BankId, Error, Fed, GroupId, Item, SequenceArchiveId, SequenceId, Sound, WaveArchiveId,
};

/// Gives Septet at least `SEPTET_MIN_MEMORY` bytes of main RAM, until `septet_release`, and a way
/// to the ARM7. The adapters call this for you.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn septet_init(
    memory: *mut c_void,
    size: u32,
    send: SeptetSend,
) -> SeptetResult {
    let make = || {
        send.ok_or(Failure(SEPTET_ERROR_BAD_POINTER))?;
        // SAFETY: the game hands these bytes over.
        let memory = unsafe {
            bytes(memory, size)
                .map(|_| core::slice::from_raw_parts_mut(memory.cast(), size as usize))
        }?;
        Ok(Game { sound: Sound::new(Host(send), memory)?, banks: [None; _], waves: [None; _] })
    };
    GAME.enter(|game| {
        code(if game.is_some() {
            Err(Error::AlreadyStarted.into())
        } else {
            make().map(|made| *game = Some(made))
        })
    })
}

/// Shuts down if need be, and gives back the memory and all data.
#[unsafe(no_mangle)]
pub extern "C" fn septet_release() -> SeptetResult {
    GAME.enter(|game| match game.as_mut().map(|game| game.sound.shutdown()) {
        Some(Ok(()) | Err(Error::NotStarted)) => {
            *game = None;
            crate::SEPTET_OK
        }
        other => other.and_then(Result::err).unwrap_or(Error::NotStarted) as SeptetResult,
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

/// Silences the hardware for a closed lid. Sequences, streams and looped notes keep their place.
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
    with_sound(|sound| {
        sound.update_with(&mut |stream, room| {
            let mut is_last = false;
            let frames =
                feeder(user, stream.to_bits(), room.as_mut_ptr(), room.len() as u32, &mut is_last)
                    as usize;
            if is_last { Fed::Last(frames) } else { Fed::Frames(frames) }
        })
    })
}

/// Plays from an SDAT in main RAM without copying it. It must start on a multiple of four bytes,
/// and stay until another is mounted or `septet_unmount` returns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn septet_mount(archive: *const c_void, size: u32) -> SeptetResult {
    // SAFETY: the game keeps the bytes.
    with_game(|game| Ok(game.sound.mount(unsafe { bytes(archive, size) }?)?))
}

/// Plays from an SDAT that is read as it is needed. `read` is only called from your own calls.
#[unsafe(no_mangle)]
pub extern "C" fn septet_mount_reader(read: SeptetRead, user: *mut c_void) -> SeptetResult {
    static mut READER: Callback = Callback { read: None, user: core::ptr::null_mut() };
    with_game(|game| {
        read.ok_or(Failure(SEPTET_ERROR_BAD_POINTER))?;
        game.sound.unmount()?;
        let reader = &raw mut READER;
        // SAFETY: only the mounted archive holds this, and there is none now.
        let reader = unsafe { &mut *reader };
        *reader = Callback { read, user };
        Ok(game.sound.mount_reader(reader)?)
    })
}

/// Stops every sound and unloads the archive. Once it returns, the archive's bytes are free.
#[unsafe(no_mangle)]
pub extern "C" fn septet_unmount() -> SeptetResult {
    with_sound(|sound| sound.unmount())
}

fn item(kind: u32, id: u16) -> Result<Item, Error> {
    Ok(match kind {
        SEPTET_SEQUENCE => SequenceId(id).into(),
        SEPTET_SEQUENCE_ARCHIVE => SequenceArchiveId(id).into(),
        SEPTET_BANK => BankId(id).into(),
        SEPTET_WAVE_ARCHIVE => WaveArchiveId(id).into(),
        SEPTET_GROUP => GroupId(id).into(),
        _ => return Err(Error::WrongKind),
    })
}

/// Reads an item, of a kind from `SEPTET_SEQUENCE` to `SEPTET_GROUP`, and all that it needs.
#[unsafe(no_mangle)]
pub extern "C" fn septet_load(kind: u32, id: u16) -> SeptetResult {
    with_sound(|sound| sound.load(item(kind, id)?))
}

/// Takes back `septet_load`. The memory is freed in a later update, once nothing plays from it.
#[unsafe(no_mangle)]
pub extern "C" fn septet_unload(kind: u32, id: u16) -> SeptetResult {
    with_sound(|sound| item(kind, id).map(|item| sound.unload(item)))
}

fn keep<T: PartialEq>(table: &mut [Option<T>], thing: T) -> Result<u16, Failure> {
    let free = table
        .iter_mut()
        .zip(0..)
        .find(|(place, _)| place.as_ref().is_none_or(|known| *known == thing));
    let (place, id) = free.ok_or(Error::OutOfMemory)?;
    *place = Some(thing);
    Ok(id)
}

/// Readies an SBNK and the SWARs of its first `groups` wave groups, to stay until `septet_release`.
/// A group that is not used has size 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn septet_embed_bank(
    bank: *const c_void,
    size: u32,
    waves: *const *const c_void,
    wave_sizes: *const u32,
    groups: u32,
    id: *mut u16,
) -> SeptetResult {
    // SAFETY: the game gives arrays of `groups` items, and keeps the bytes that they name.
    unsafe {
        answer(id, |game| {
            let mut archives = [&[][..]; 4];
            for (group, archive) in
                archives.get_mut(..groups as usize).ok_or(Error::OutOfRange)?.iter_mut().enumerate()
            {
                let (data, len) = (*checked(waves)?.add(group), *checked(wave_sizes)?.add(group));
                *archive = if len == 0 { &[] } else { bytes(data, len)? };
            }
            keep(&mut game.banks, game.sound.embed_bank(bytes(bank, size)?, &archives)?)
        })
    }
}

/// Readies a SWAV, to stay until `septet_release`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn septet_embed_wave(
    wave: *const c_void,
    size: u32,
    id: *mut u16,
) -> SeptetResult {
    // SAFETY: the game keeps the bytes.
    unsafe { answer(id, |game| keep(&mut game.waves, game.sound.embed_wave(bytes(wave, size)?)?)) }
}
