//! Fits an archive into a size, saving bytes on the waves where that adds the least noise.
//!
//! For each wave, a `ladder` lists ever cheaper ways to store it. The `Fitter` steps down all the
//! ladders, always taking the step that adds the least noise for each byte saved, until the linked
//! archive is small enough. Only codings and rates change: no note, zone or loop is lost, and
//! every change is reported. No wave that a `software` voice will play becomes ADPCM.

mod fit;
mod ladder;
mod size;
mod software;

pub(super) use fit::Fitter;
pub use size::Budget;
