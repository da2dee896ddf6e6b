//! Memory that the game gives as it is needed.

use super::pointers;
use super::state::{Game, with_output, with_sound};
use super::types::SeptetAllocate;
use crate::result::SeptetResult;
use core::ffi::c_void;

/// Only calls that are inside the library's guard use it, so no two do at once.
static mut ALLOCATE: SeptetAllocate = None;

fn allocate(bytes: usize) -> Option<&'static mut [u8]> {
    // SAFETY: the `Sound` that calls this is inside the guard.
    let allocate = unsafe { ALLOCATE }?;
    let start = allocate(bytes as u32);
    // SAFETY: the game hands these bytes over until it has them back or calls `septet_release`.
    unsafe { pointers::bytes_mut(start, bytes as u32) }.ok()
}

/// Has `source` asked for more memory whenever what there is runs out, 64 KiB or one file at a time;
/// null ends that. Only calls that load, or that start a stream or the reverb, ask.
#[unsafe(no_mangle)]
pub extern "C" fn septet_set_memory_source(source: SeptetAllocate) -> SeptetResult {
    with_sound(|sound| {
        // SAFETY: this is inside the guard.
        unsafe { ALLOCATE = source };
        sound.set_memory_source(Some(allocate));
        Ok(())
    })
}

/// Gives back a stretch of the source's memory that nothing uses any more, or null. It waits for
/// the ARM7 to let go of what has been unloaded.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn septet_take_spare_memory(memory: *mut *mut c_void) -> SeptetResult {
    let take = |game: &mut Game| {
        let spare = game.sound.take_spare_memory()?;
        Ok(spare.map_or(core::ptr::null_mut(), |spare| spare.as_mut_ptr().cast()))
    };
    // SAFETY: the game's pointer is to a pointer.
    unsafe { with_output(memory, take) }
}
