//! The mounted archive, and which of its files are in memory.
//!
//! Items to load come in, and regions for the driver to play go out. An embedded archive is used
//! where it lies. Any other is read into the heap a file at a time, and a wave archive that asks
//! for it a wave at a time.
//!
//! - `storage.rs`: where the archive's bytes come from.
//! - `catalogue.rs`: finds an item's bytes, if they are in memory.
//! - `walk.rs`: visits all the files that an item needs, to load them or to mark them.
//! - `library.rs`: mounts, loads and frees.
//!
//! Nothing is counted. Freeing marks all that the loaded items and the playing sounds reach, and
//! discards the rest, so a file stays for exactly as long as something needs it.

mod catalogue;
mod library;
mod storage;
mod walk;

pub use catalogue::Catalogue;
pub use library::Library;
pub use storage::{ReadError, Reader, Storage};
