//! The checks that can be made on a pointer from C. The header says what it must be beyond them.

use super::failure::Failure;
use core::ffi::c_void;
use septet::{Error, Region};

/// Nothing is mapped below this, so a field of a null struct is caught too.
const LOWEST_ADDRESS: usize = 4096;

pub fn check<T>(pointer: *const T) -> Result<(), Failure> {
    let is_plausible = pointer.addr() >= LOWEST_ADDRESS && pointer.is_aligned();
    if is_plausible { Ok(()) } else { Err(Failure::BAD_POINTER) }
}

/// Item `index` of an array, or with 0 a single value.
///
/// # Safety
/// A pointer that passes the check must be to more than `index` values.
pub unsafe fn read<T: Copy>(array: *const T, index: usize) -> Result<T, Failure> {
    check(array)?;
    // SAFETY: the caller vouches for the values.
    Ok(unsafe { array.add(index).read() })
}

fn check_main_ram(start: *const c_void, len: u32) -> Result<(), Failure> {
    check(start)?;
    let region = Region { start: start as u32, len };
    if region.is_in_main_ram() { Ok(()) } else { Err(Error::NotInMainRam.into()) }
}

/// # Safety
/// A pointer that passes the check must be to `len` bytes that stay as they are while Septet uses
/// them.
pub unsafe fn bytes(start: *const c_void, len: u32) -> Result<&'static [u8], Failure> {
    check_main_ram(start, len)?;
    // SAFETY: the caller vouches for the bytes.
    Ok(unsafe { core::slice::from_raw_parts(start.cast(), len as usize) })
}

/// # Safety
/// A pointer that passes the check must be to `len` bytes that nothing else touches while Septet
/// uses them.
pub unsafe fn bytes_mut(start: *mut c_void, len: u32) -> Result<&'static mut [u8], Failure> {
    check_main_ram(start, len)?;
    // SAFETY: the caller vouches for the bytes.
    Ok(unsafe { core::slice::from_raw_parts_mut(start.cast(), len as usize) })
}
