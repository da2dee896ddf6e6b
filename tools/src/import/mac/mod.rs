//! SoundMusicSys, and its successor Beatnik. `docs/beatnik.md` says what becomes of each field.
//!
//! A set of Macintosh resources comes in, or a MIDI file with such a set as its bank. Out come bank
//! text, a WAV for each sound, a MIDI file for each song, and the `.sarc` that joins them.
//!
//! The two generations share their resource types but read some bits differently, so the work has
//! two halves. `read` decodes what is stored and gives it no meaning. `bank` and `midi` give it the
//! meaning that it has under the file's `rules`. `songs` and `archive` put the results together.
//!
//! What must stay true: the rewritten MIDI data selects instruments by the numbers in `programs`,
//! and the bank defines exactly those, so the two only work together.

mod archive;
mod bank;
mod midi;
mod programs;
mod read;
mod rules;
mod songs;

pub use archive::import;
pub use read::wrappers::recognises;
