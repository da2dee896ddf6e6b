//! A sound driver for Nintendo DS homebrew.
//!
//! A game talks to [`Sound`] on the ARM9, while [`arm7::Driver`] plays on the ARM7. Neither
//! allocates, installs an interrupt vector or owns the FIFO, so both can live beside an SDK.
//!
//! ```
//! use septet::{Error, Platform, SequenceId, Sound, Ticks};
//!
//! fn title_screen(sound: &mut Sound<impl Platform>, theme: SequenceId) -> Result<(), Error> {
//!     let music = sound.play(theme)?;
//!     sound.fade_out(music, Ticks::from_millis(2000))?;
//!     while sound.is_playing(music) {
//!         sound.update()?;
//!     }
//!     Ok(())
//! }
//! ```

#![cfg_attr(not(test), no_std)]

pub mod arm7;
mod arm9;
pub mod engine;
pub mod format;
mod hint;
pub mod protocol;
mod units;

pub use arm9::*;
pub use engine::{EventKind, Fault};
pub use units::*;
