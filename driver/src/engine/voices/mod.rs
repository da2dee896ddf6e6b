//! The voices: who gets one, and what happens to it from note-on to silence.
//!
//! In come [`Note`]s to [`play`], note-offs, and the [`Mix`] of each [`Owner`]. Out go register
//! values, through [`Hardware`](super::io::Hardware). Nothing here knows of sequences or streams.
//!
//! [`Voices`] is the only door. Behind it, each part keeps one kind of fact about all the voices,
//! mostly as bit sets, so that each pass of a tick visits only the voices that it concerns:
//!
//! | Part | Knows |
//! |---|---|
//! | `allocator` | which voice a new note takes, and steals if it must |
//! | `ownership` | which track or sound each voice follows |
//! | `gates` | which notes are held, timed or released |
//! | `voice` | one voice's level, pitch and pan, each a running sum of its terms |
//! | `levels`, `lfos`, `sweeps` | whose envelope, LFO or sweep is moving, and how to move it |
//! | `extended` | the staged envelopes and modulators of extended instruments |
//! | `software` | which notes get software voices, and which channels the mixer has |
//! | `playheads`, `parking` | where a channel is in its wave, and how a paused one keeps that place |
//! | `outputs` | what the channels are to be told; nothing else writes to them |
//!
//! Two things must stay true. A voice that has ended is in no part's sets, which `Voices::cut`
//! sees to. And a tick's results reach the hardware only at the start of the next tick, so that
//! load never becomes jitter.

mod allocator;
mod envelope;
mod extended;
mod gates;
mod id;
mod instruments;
mod levels;
mod lfo;
mod lfos;
mod mix;
mod note;
mod outputs;
mod ownership;
mod parking;
mod patch;
mod play;
mod playheads;
mod pool;
mod software;
mod sweeps;
mod voice;

pub use envelope::{Envelope, Phase};
#[cfg(feature = "mixer")]
pub use extended::FilterSettings;
pub use id::{VoiceId, VoiceSet};
pub use instruments::{BankRegions, Instruments, Wave};
pub use lfo::{LfoSettings, LfoTarget};
pub use mix::{GameMix, Mix};
pub use note::Note;
pub use ownership::Owner;
pub use patch::Patch;
pub use play::play;
#[cfg(feature = "mixer")]
pub use pool::SoftwareVoices;
pub use pool::{Release, Voices};
pub use sweeps::SweepClock;
