//! What to play.

use septet::{Key, Program};

/// What to play.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Subject {
    /// A sequence by name or number; or by name a stream or an entry of a sequence archive; or
    /// such an entry as `ARCHIVE:ENTRY`.
    Named(String),
    /// One note, held for a second.
    Note {
        /// The bank's name or number.
        bank: String,
        /// The instrument.
        program: Program,
        /// The key.
        key: Key,
    },
}

impl From<&str> for Subject {
    fn from(name: &str) -> Self {
        Self::Named(name.into())
    }
}
