//! Takes an SDAT, or one of its files, apart into sources that build to the same sound.
//!
//! A file that comes alone is first wrapped in an archive (`loose`), so there is one way to take
//! things apart. `definition` then writes a line of the `.sarc` for each item, with `labels` for its
//! name and `unpack` for its file.
//!
//! What must stay true: items keep their numbers, shared files stay shared, and a file that text
//! could not say exactly is kept as a binary. One damaged item is left out with a warning, and does
//! not stop the rest.

mod bank;
mod definition;
mod labels;
mod loose;
mod unpack;

use super::input::Input;
use super::sources::Sources;
use crate::base::problem::Result;
use crate::sdat::catalogue::Catalogue;
use septet::format::declared_len;

pub fn recognises(bytes: &[u8]) -> bool {
    const MAGICS: [&[u8; 4]; 7] = [b"SDAT", b"SSEQ", b"SSAR", b"SBNK", b"SWAR", b"SWAV", b"STRM"];
    MAGICS.iter().any(|magic| declared_len(bytes, magic).is_some())
}

/// `companion` is a sequence's bank or a bank's waves.
pub fn import(sources: &mut Sources, input: Input, companion: Option<Input>) -> Result<()> {
    if input.bytes.starts_with(b"SDAT") && companion.is_none() {
        return definition::write(sources, Catalogue::new(input.bytes)?);
    }
    let archive = loose::wrap(sources.job(), input, companion)?;
    definition::write(sources, Catalogue::new(&archive)?)
}
