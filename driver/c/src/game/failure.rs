//! Why a call failed, as a number and in words.

use crate::result::{SEPTET_ERROR_BAD_POINTER, SEPTET_ERROR_REENTERED, SEPTET_OK, SeptetResult};
use core::ffi::c_char;
use septet::Error;

/// An `Error`, or one of the faults that only C can make.
pub struct Failure(SeptetResult);

impl Failure {
    pub const BAD_POINTER: Self = Self(SEPTET_ERROR_BAD_POINTER);
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self(error as SeptetResult)
    }
}

pub fn result_code(result: Result<(), Failure>) -> SeptetResult {
    match result {
        Ok(()) => SEPTET_OK,
        Err(Failure(code)) => code,
    }
}

/// A sentence for any result.
#[unsafe(no_mangle)]
pub extern "C" fn septet_result_text(result: SeptetResult) -> *const c_char {
    let text = match result {
        SEPTET_OK => c"no error",
        SEPTET_ERROR_BAD_POINTER => c"a pointer is null or misaligned",
        SEPTET_ERROR_REENTERED => c"a call came from inside another",
        _ => {
            let error = Error::ALL.iter().find(|&&error| error as SeptetResult == result);
            error.map_or(c"unknown error", |error| error.message())
        }
    };
    text.as_ptr()
}
