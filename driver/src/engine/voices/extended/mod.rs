//! Extended instruments: zones, curves, staged envelopes, modulators and pitch tables.
//!
//! A note of one is first an ordinary note, with the tone of its zone. A shaper is then set over
//! its voice. Each tick the shaper reads the zone's [`Shape`](crate::format::extension::Shape) from
//! the bank, and gives the voice a gain and one term each of its pitch and its pan.
//!
//! A shaper keeps only offsets into the bank, and checks each as it follows it, so a damaged bank
//! can only sound wrong. Plain voices never come here, and pay nothing.

mod balance;
mod curves;
mod filter;
mod modulator;
mod shaper;
mod shapers;
mod stages;
mod zone;

pub use filter::FilterSettings;
pub use shapers::Shapers;
pub use zone::{ShapedNote, skip_samples};
