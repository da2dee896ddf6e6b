//! Takes an SDAT, or one of its files, apart into sources that build to the same sound.
//!
//! A file that comes alone is first wrapped in an archive (`loose`), so there is one way to take
//! things apart. `definition` then writes a line of the `.sarc` for each item of the
//! `choice`, with `labels` for its
//! name and `unpack` for its file.
//!
//! What must stay true: items keep their numbers, shared files stay shared, and a file that text
//! could not say exactly is kept as a binary. One damaged item is left out with a warning, and does
//! not stop the rest.

mod bank;
mod choice;
mod definition;
mod labels;
mod loose;
mod unpack;

use super::input::{Input, Part, Scope};
use super::sources::Sources;
use crate::base::problem::Result;
use crate::sdat::catalogue::Catalogue;
use septet::format::declared_len;

pub fn recognises(bytes: &[u8]) -> bool {
    const MAGICS: [&[u8; 4]; 7] = [b"SDAT", b"SSEQ", b"SSAR", b"SBNK", b"SWAR", b"SWAV", b"STRM"];
    MAGICS.iter().any(|magic| declared_len(bytes, magic).is_some())
}

/// `companion` is a sequence's bank or a bank's waves.
pub fn import(
    sources: &mut Sources,
    input: Input,
    companion: Option<Input>,
    Part { scope, item: bank }: Part,
) -> Result<()> {
    let is_archive = input.bytes.starts_with(b"SDAT") && companion.is_none();
    let wrapped = if is_archive { None } else { Some(loose::wrap(sources, input, companion)?) };
    let catalogue = Catalogue::new(wrapped.as_deref().unwrap_or(input.bytes))?;
    let items = if scope == Scope::Instruments || bank.is_some() {
        choice::one_bank(sources, catalogue, bank)?
    } else {
        choice::everything(catalogue)
    };
    definition::write(sources, catalogue, &items)
}
