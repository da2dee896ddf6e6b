//! Mounting an archive, and loading from it.

use super::failure::Failure;
use super::platform::CallbackReader;
use super::pointers;
use super::state::{with_game, with_sound};
use super::types::{
    SEPTET_BANK, SEPTET_GROUP, SEPTET_SEQUENCE, SEPTET_SEQUENCE_ARCHIVE, SEPTET_WAVE_ARCHIVE,
    SeptetRead,
};
use crate::result::SeptetResult;
use core::ffi::c_void;
use septet::{BankId, Error, GroupId, Item, SequenceArchiveId, SequenceId, WaveArchiveId};

/// Plays from an SDAT in main RAM without copying it. It must start on a multiple of four bytes,
/// and stay until another is mounted or `septet_unmount` returns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn septet_mount(archive: *const c_void, size: u32) -> SeptetResult {
    with_game(|game| {
        // SAFETY: the game keeps the bytes while they are mounted.
        let archive = unsafe { pointers::bytes(archive, size) }?;
        Ok(game.sound.mount(archive)?)
    })
}

/// Plays from an SDAT that is read as it is needed. `read` is only called from your own calls.
#[unsafe(no_mangle)]
pub extern "C" fn septet_mount_reader(read: SeptetRead, user: *mut c_void) -> SeptetResult {
    with_game(|game| {
        let read = read.ok_or(Failure::BAD_POINTER)?;
        Ok(game.sound.mount_owned(CallbackReader { read, user })?)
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
    with_sound(|sound| {
        sound.unload(item(kind, id)?);
        Ok(())
    })
}
