//! Pictures, as SVG: where a song's notes went, and what a program is made of.
//!
//! [`channels`] draws a finished [`Rendering`](crate::preview::Rendering). [`program`] reads a
//! bank and asks the preview for its envelope. So each shows what the engine did, and neither
//! works it out again. Only `canvas` writes markup, and it escapes every text.

mod canvas;
mod channels;
mod program;
mod zones;

pub use channels::channels;
pub use program::program;
