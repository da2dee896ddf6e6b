//! The sequencer: it runs SSEQ commands, and turns them into notes and mixes for the voices.
//!
//! In come a sequence's commands, read through [`Hardware::memory`](super::io::Hardware::memory),
//! and the game's controls. Out go calls on [`Voices`](super::voices::Voices), and events. It
//! never touches a channel.
//!
//! Each of 16 *players* holds one playing sequence, and takes up to 16 *tracks* from a pool of 32.
//! Time passes in *steps*, 48 to a quarter note. A player knows the next step at which it has
//! anything to do, so most ticks cost it one comparison. From the outside in:
//!
//! | File | Does |
//! |---|---|
//! | `players` | [`Sequencer`]: the calls that the engine makes |
//! | `playback` | a tick of one player: its steps, its seeks, and opening and closing its tracks |
//! | `interpreter` | one track's commands, up to its next rest. A new command goes here |
//! | `decode` | from bytes to a command |
//! | `player`, `track` and the rest | the state, in small types that each keep one rule |
//!
//! Tracks run in the order of their numbers, and draw random numbers in the order that the retail
//! driver does. Commands may be any bytes: what is wrong with them ends one track, with an event.
//! All work is paid for from the tick's budget. A sequence that runs out stops between two
//! commands, and catches up in later ticks.

mod backlog;
mod call_stack;
mod clock;
mod decode;
mod interpreter;
mod interruption;
mod loop_counter;
mod playback;
mod player;
mod players;
mod roster;
mod settings;
mod setup;
mod shared;
mod track;
mod track_mixer;
mod track_pool;
mod variables;

pub use players::Sequencer;
pub use setup::SequenceSetup;
pub use shared::Shared;
pub use track::TrackFlow;
