//! Says a [`Performance`](super::play::Performance) in bank text, WAVs and a text sequence.
//!
//! Each note gets a track to itself for as long as it sounds, and that track's volume, pan and bend
//! then follow it frame by frame. A frame is two steps, which makes `tempo` the tracker's BPM.
//!
//! | Step | File |
//! |---|---|
//! | Notes as a channel can play them: mono, with silence trimmed | `note`, `waves` |
//! | Which are cut short, and which must share a track | `polyphony`, `overflow` |
//! | Which track each of the others gets | `allocation` |
//! | Key, velocity and settings for each | `course`, `programs` |
//! | A volume at which it does not clip | `level`, `resonance` |
//! | Commands for each track and pass | `track`, `arrangement` |
//! | Jumps, entry points and subroutines | `layout`, `entry`, `sharing` |

mod allocation;
mod arrangement;
mod command;
mod course;
mod entry;
mod layout;
mod level;
mod note;
mod overflow;
mod polyphony;
mod programs;
mod resonance;
mod sharing;
mod song;
mod track;
mod waves;

pub use song::{Song, convert};
pub use waves::audio_of;
