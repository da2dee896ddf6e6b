//! The engine's two ways out, and what passes through them.
//!
//! [`Hardware`] is all that the engine knows of the machine: sixteen channels, and the memory that
//! holds sound data. [`Listener`] is told what happens. The ARM7 implements them with its registers
//! and its mailbox, and the host's preview with models of both. That is why a preview is exact.
//!
//! Nothing here has state. The engine is generic over [`Io`], so on the console each of these calls
//! compiles to a register access, and a notification that nobody listens to compiles to nothing.

mod amplitude;
mod event;
mod hardware;
mod joined;
mod listener;
mod slot;
mod software_voice;

pub use amplitude::Amplitude;
pub use event::{EventKind, Fault};
pub use hardware::{Hardware, Output, Samples, Waveform};
pub use joined::{Io, Joined};
pub use listener::{Listener, NoteOrigin};
pub use slot::Slot;
pub use software_voice::SoftwareVoice;
