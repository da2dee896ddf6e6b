//! The ARM9's side: what a game calls.

mod control;
mod error;
mod heap;
mod ids;
#[cfg(feature = "libnds")]
mod libnds;
mod library;
mod loading;
mod mixer;
mod platform;
mod play;
mod port;
mod ring;
mod sound;
mod status;
mod streaming;
mod strm;

pub use crate::protocol::Handle;
pub use error::Error;
pub use ids::*;
#[cfg(feature = "libnds")]
pub use libnds::Libnds;
pub use library::{ReadError, Reader};
pub use mixer::{Bus, Reverb};
pub use platform::{Aligned, Platform};
pub use play::{Bank, Note, Options, Source, Wave};
pub use sound::{MIN_MEMORY, Sound};
pub use status::{Event, Meters, Position};
pub use streaming::{Fed, Feed};
