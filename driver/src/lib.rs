//! A sound driver for Nintendo DS homebrew.
//!
//! A game talks to [`Sound`] on the ARM9, while [`arm7::Driver`] plays on the ARM7. Neither
//! allocates, installs an interrupt vector or owns the FIFO, so both can live beside an SDK.
//!
//! ```
//! use septet::{Options, Pan, Sound, Ticks};
//! # use rig::game::*;
//!
//! let mut sound = Sound::new(platform(), memory(64 << 10))?;
//! sound.start()?;
//! sound.mount(archive())?;
//!
//! let music = sound.play(SEQ_TOWN)?;
//! sound.play_with(SE_COIN, Options::new().pan(Pan::LEFT))?;
//! sound.fade_out(music, Ticks::from_millis(2000))?;
//! while sound.is_playing(music) {
//!     wait_for_vblank();
//!     sound.update()?;
//! }
//! # Ok::<(), septet::Error>(())
//! ```
//!
//! The examples in these pages run on a model of the console. In a game, the [`Platform`] and the
//! memory come from `septet-rt` or an SDK, and the archive and its ids from [`include_archive!`].
//!
//! A game needs only the items at the top of this crate. The modules are for ARM7 programs and for
//! tools, and each uses only those above it:
//!
//! | Module | Is |
//! |---|---|
//! | [`mod@format`] | checked views of the binaries |
//! | [`engine`] | the sequencer and the voices, which know no hardware |
//! | [`protocol`] | what passes between the CPUs |
//! | [`arm7`] | the driver and the registers |

#![cfg_attr(not(test), no_std)]

pub mod arm7;
mod arm9;
pub mod engine;
pub mod format;
mod hint;
#[cfg(feature = "mixer")]
pub mod mixer;
pub mod protocol;
mod units;

pub use arm9::*;
pub use engine::{EventKind, Fault};
pub use units::*;
