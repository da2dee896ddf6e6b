//! Advice to the compiler.

/// Moves a branch out of the way of the usual one, which saves the ARM7 a jump.
///
/// `core::hint::cold_path` has no effect when optimising for size.
#[cold]
#[inline(always)]
pub fn rarely() {}
