//! Why a call failed.

use core::fmt;

macro_rules! errors {
    ($($name:ident = $code:literal: $text:literal,)*) => {
        /// Why a call failed. The numbers are the C library's codes, and never change.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Error {
            $(#[doc = $text] $name = $code,)*
        }

        impl Error {
            /// Every error.
            pub const ALL: &[Self] = &[$(Self::$name),*];

            /// The message, for C.
            pub const fn message(self) -> &'static core::ffi::CStr {
                match self {
                    $(Self::$name => const {
                        match core::ffi::CStr::from_bytes_with_nul(concat!($text, "\0").as_bytes()) {
                            Ok(message) => message,
                            Err(_) => c"",
                        }
                    },)*
                }
            }
        }

        impl fmt::Display for Error {
            fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
                formatter.write_str(match self { $(Self::$name => $text,)* })
            }
        }
    };
}

errors! {
    NotStarted = 1: "sound has not been started",
    AlreadyStarted = 2: "sound has already been started",
    NoAnswer = 3: "the ARM7 driver does not answer",
    VersionMismatch = 4: "the ARM7 driver is of another version",
    QueueFull = 5: "the command queue is full; try again next frame",
    NotInMainRam = 6: "the memory is out of the ARM7's reach, such as on a stack in DTCM",
    Misaligned = 7: "the data does not start on a multiple of four bytes",
    BadData = 8: "the data is damaged or of another kind",
    NoArchive = 9: "no archive is mounted",
    NotFound = 10: "the archive has no such item",
    NotLoaded = 11: "the item, its bank or its waves are not loaded",
    OutOfMemory = 12: "the memory given to sound is full",
    ReadFailed = 13: "the reader failed",
    Outranked = 14: "sounds of higher priority hold every place",
    ChannelsBusy = 15: "the channels are reserved, or used by a stream or the reverb",
    WrongKind = 16: "this kind of sound has no such control",
    OutOfRange = 17: "a value is out of range",
}

impl core::error::Error for Error {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_count_from_one_and_c_gets_the_same_words() {
        for (code, &error) in (1..).zip(Error::ALL) {
            assert_eq!(error as i32, code);
            assert_eq!(error.message().to_str(), Ok(error.to_string().as_str()));
        }
    }
}
