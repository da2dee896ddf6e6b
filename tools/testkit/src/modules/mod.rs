//! Makes up tracker modules, and has `openmpt123` play them.
//!
//! ```
//! use testkit::modules::{Kind, Song};
//! let file = Song::new(Kind::Xm, "C-5 i1 v32 | E-5 i1 / . A01 | ===").to_bytes();
//! assert!(file.starts_with(b"Extended Module: "));
//! ```

mod cell;
mod fasttracker;
mod impulse;
mod judge;
mod parts;
mod protracker;
mod screamtracker;
mod song;

pub use judge::{openmpt, similarity};
pub use parts::{Envelope, Instrument, Kind, Sample};
pub use song::Song;

impl Song {
    /// The song as a file of its kind.
    pub fn to_bytes(&self) -> Vec<u8> {
        match self.kind {
            Kind::Mod => protracker::write(self),
            Kind::S3m => screamtracker::write(self),
            Kind::Xm => fasttracker::write(self),
            Kind::It => impulse::write(self),
        }
    }
}
