//! Streams: sound that is too long to keep in memory, or that the game makes as it goes.
//!
//! Samples come in from a STRM file or from the game's feeder. They go out as PCM16 into rings,
//! which one or two reserved channels play round and round. The hardware cannot say where a channel
//! is, so the driver counts the frames that it has read, and the client tells the driver how many
//! it has written.
//!
//! - `rings.rs`: the buffers.
//! - `adpcm.rs` and `decoder.rs`: turn a STRM into samples.
//! - `stream.rs`: keeps one stream's rings full, and starts its channels.
//! - `places.rs`: the four streams that can play at once.
//!
//! # What must stay true
//!
//! - Only frames that the driver has counted as played are written over.
//! - A channel can start only at the front of its ring. Whatever stops it (a pause, a dry spell,
//!   sleep or lost ticks), the first unplayed frame is moved there, so none is lost.
//! - A failed read changes nothing, and is tried again at the next update.

mod adpcm;
mod decoder;
mod places;
mod rings;
mod stream;

pub use decoder::Decoder;
pub use places::{Streams, feed_route};
pub use stream::{FEED_SAMPLES, Feeder, Route, Stream, StreamPlan};
