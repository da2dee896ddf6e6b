//! What the driver reports.

use crate::engine::EventKind;
use crate::protocol::Handle;
use crate::{Frames, Steps, Ticks};

/// Something that happened to a sound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Event {
    /// Which sound.
    pub sound: Handle,
    /// When, on the clock of [`Sound::now`](crate::Sound::now). A sequence's notes are heard one tick after.
    pub tick: Ticks,
    /// What.
    pub kind: EventKind,
}

/// Where a sound has got to. Time spent paused does not count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    /// How much of a sequence has run. It goes on growing through loops, as [`Sound::seek`](crate::Sound::seek) counts.
    Steps(Steps),
    /// The frame of a stream. It goes back at a loop.
    Frames(Frames),
    /// How long a note or a wave has played.
    Ticks(Ticks),
}

/// What the ARM7 is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Meters {
    /// Each channel's volume setting in 2048ths of full scale; `None` if it is free.
    pub loudness: [Option<u16>; 16],
    /// The bus cycles that the last tick took, of [`TICK_CYCLES`](crate::TICK_CYCLES).
    pub tick_cycles: u32,
}
