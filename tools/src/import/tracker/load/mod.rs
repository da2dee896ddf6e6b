//! Reads a MOD, S3M, XM or IT file into a [`Module`].
//!
//! A damaged header or pattern is an error that names the part. What trackers really save is let
//! through: loops that overrun, patterns that are not there, bytes after the end. A sample that the
//! file's end cuts off is only marked, since it matters only if the song plays it.

mod common;
mod fasttracker;
mod fasttracker_instrument;
mod impulse;
mod impulse_instrument;
mod impulse_packing;
mod pcm;
mod protracker;
mod screamtracker;

use super::module::{Format, Module, Order};
use crate::base::problem::Result;

/// The format that a file's contents show, whatever its name.
pub fn format_of(bytes: &[u8]) -> Option<Format> {
    if impulse::recognises(bytes) {
        Some(Format::It)
    } else if fasttracker::recognises(bytes) {
        Some(Format::Xm)
    } else if screamtracker::recognises(bytes) {
        Some(Format::S3m)
    } else {
        protracker::recognises(bytes).then_some(Format::Mod)
    }
}

pub fn load(bytes: &[u8]) -> Result<Module> {
    let module = match format_of(bytes).ok_or("is not a MOD, S3M, XM or IT module")? {
        Format::Mod => protracker::load(bytes)?,
        Format::S3m => screamtracker::load(bytes)?,
        Format::Xm => fasttracker::load(bytes)?,
        Format::It => impulse::load(bytes)?,
    };
    if !module.orders.iter().any(|order| matches!(order, Order::Pattern(_))) {
        return Err("has no pattern in its order list".into());
    }
    Ok(module)
}
