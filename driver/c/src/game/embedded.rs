//! Banks and waves that are in no archive.

use super::pointers;
use super::state::{Game, with_output};
use crate::result::SeptetResult;
use core::ffi::c_void;
use septet::Error;

/// How many wave archives a bank can draw on.
const WAVE_GROUPS: usize = 4;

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
    let embed = |game: &mut Game| {
        let mut archives = [&[][..]; WAVE_GROUPS];
        let used = archives.get_mut(..groups as usize).ok_or(Error::OutOfRange)?;
        for (group, archive) in used.iter_mut().enumerate() {
            // SAFETY: the game gives arrays of `groups` items.
            let start = unsafe { pointers::read(waves, group) }?;
            // SAFETY: as above.
            let len = unsafe { pointers::read(wave_sizes, group) }?;
            if len != 0 {
                // SAFETY: the game keeps the bytes until `septet_release`.
                *archive = unsafe { pointers::bytes(start, len) }?;
            }
        }
        // SAFETY: the game keeps the bytes until `septet_release`.
        let bytes = unsafe { pointers::bytes(bank, size) }?;
        let bank = game.sound.embed_bank(bytes, &archives)?;
        Ok(game.banks.add(bank)?)
    };
    // SAFETY: the game's pointer is to an id.
    unsafe { with_output(id, embed) }
}

/// Readies a SWAV, to stay until `septet_release`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn septet_embed_wave(
    wave: *const c_void,
    size: u32,
    id: *mut u16,
) -> SeptetResult {
    let embed = |game: &mut Game| {
        // SAFETY: the game keeps the bytes until `septet_release`.
        let bytes = unsafe { pointers::bytes(wave, size) }?;
        let wave = game.sound.embed_wave(bytes)?;
        Ok(game.waves.add(wave)?)
    };
    // SAFETY: the game's pointer is to an id.
    unsafe { with_output(id, embed) }
}
