//! What nearly every call returns. The header adds a number for each of `septet::Error`'s variants.

/// `SEPTET_OK`, or one of `SEPTET_ERROR_*`.
pub type SeptetResult = i32;

/// The call worked.
pub const SEPTET_OK: SeptetResult = 0;
/// A pointer is null, misaligned or outside memory.
#[cfg_attr(arm7, expect(dead_code))]
pub const SEPTET_ERROR_BAD_POINTER: SeptetResult = 100;
/// The call came from inside another, by an interrupt, a thread or a callback.
pub const SEPTET_ERROR_REENTERED: SeptetResult = 101;
