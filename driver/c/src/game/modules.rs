//! The calls that only tracker modules have.

use super::state::{Game, with_output, with_sound};
use super::types::SeptetHandle;
use crate::result::SeptetResult;
use septet::{Error, Handle, ModulePosition};

/// A row of a module.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SeptetModulePosition {
    /// The place in the order list, from 0.
    pub order: u8,
    /// The row of that order's pattern, from 0.
    pub row: u8,
}

/// Says whether a module goes round again when it comes to its end or its loop, as it does unless
/// told. `SEPTET_ERROR_WRONG_KIND` for any other sound.
#[unsafe(no_mangle)]
pub extern "C" fn septet_set_looping(module: SeptetHandle, looping: bool) -> SeptetResult {
    with_sound(|client| client.set_looping(Handle::from_bits(module), looping))
}

/// The order and row that a module is playing. `SEPTET_ERROR_NOT_FOUND` for any other sound, and
/// once it has ended.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn septet_get_module_position(
    module: SeptetHandle,
    position: *mut SeptetModulePosition,
) -> SeptetResult {
    let query = |game: &mut Game| {
        let found = game.sound.module_position(Handle::from_bits(module)).ok_or(Error::NotFound)?;
        Ok(SeptetModulePosition { order: found.order, row: found.row })
    };
    // SAFETY: the game's pointer is to a position.
    unsafe { with_output(position, query) }
}

/// Makes a module go on from a row. `SEPTET_ERROR_OUT_OF_RANGE` if it never plays that row.
#[unsafe(no_mangle)]
pub extern "C" fn septet_seek_module(module: SeptetHandle, order: u8, row: u8) -> SeptetResult {
    let position = ModulePosition { order, row };
    with_sound(|client| client.seek_module(Handle::from_bits(module), position))
}
