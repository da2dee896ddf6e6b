//! From sound files to wave records.

mod encoding;
mod files;
mod stored;
