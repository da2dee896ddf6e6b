//! A module as all four loaders give it, and as the player reads it.
//!
//! Patterns keep each format's own command bytes, since what a command means can depend on what
//! came before it. Everything else is in common units:
//!
//! | Quantity | Unit |
//! |---|---|
//! | Note | semitones; 60 plays a sample at its own rate |
//! | Pitch | 64ths of a semitone |
//! | Volume | 0 to 64; global volume 0 to 128 |
//! | Pan | 0 (left) to 256 |
//! | Time | frames, the tracker's own ticks, of 2.5 s / BPM |

mod instrument;
mod pattern;
mod sample;
mod song;

pub use instrument::{Action, DuplicateCheck, Envelope, Instrument, KeyMapping, NOTES, Point};
pub use pattern::{Cell, Note, Pattern};
pub use sample::{AutoVibrato, Defect, Loop, Pcm, Sample, Wave, Waveform};
pub use song::{
    CENTRE, ChannelSetup, FULL_GLOBAL_VOLUME, FULL_VOLUME, Format, MIDDLE_NOTE, Macros, Module,
    OCTAVE, Order, Position, RIGHT, SEMITONE,
};
