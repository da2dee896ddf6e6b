//! Made-up Macintosh files: each container, and each SONG and INST field by its effect.

mod cases;
mod containers;
mod fixture;
mod instruments;
mod songs;
mod writing;

pub use fixture::Fixture;
pub use writing::{fork, wrappers};
