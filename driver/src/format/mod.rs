//! Checked, zero-copy views of the NITRO binaries. The tools use the same definitions.
//!
//! In come bytes, from anywhere; out come references into them, or `None`. No view panics or reads
//! outside its bytes, whatever they hold, and none allocates or keeps state. Nothing is checked up
//! front: each call checks what it follows, so that a note costs only its own look-up.
//!
//! | Module | File | Holds |
//! |---|---|---|
//! | [`archive`] | SDAT | all of a game's sound, with a directory and names |
//! | [`sequence`] | SSEQ, SSAR | commands: one song, or many effects |
//! | [`bank`] | SBNK | for each program and key, a tone |
//! | [`extension`] | after an SBNK | what Septet's instruments have beyond that |
//! | [`wave`] | SWAV, SWAR | one wave, or many |
//! | [`stream`] | STRM | a long recording, in blocks |
//!
//! Banks and waves are viewed in place, so their bytes must be word aligned.
//!
//! ```
//! use septet::format::archive::{Directory, Kind};
//!
//! fn count_songs(sdat: &[u8]) -> Option<usize> {
//!     Some(Directory::of(sdat)?.numbers(Kind::Sequence).count())
//! }
//! assert_eq!(count_songs(b"not an archive"), None);
//! ```

pub mod adpcm;
pub mod archive;
pub mod bank;
mod bytes;
pub mod extension;
pub mod module;
pub mod sequence;
pub mod stream;
pub mod table;
pub mod wave;

pub use bytes::{BODY_OFFSET, array_at, declared_len, record_at, records_at, u16_at, u32_at};
