//! One item of an archive.

use std::sync::Arc;

#[derive(Clone, Default)]
pub struct Entry {
    pub name: Option<String>,
    /// Players and groups have none.
    pub file: Option<Arc<[u8]>>,
    /// Its INFO record, after the file's number if it has one. [`record`] makes these.
    pub record: Vec<u8>,
    /// For a wave archive, whether a bank loads only the waves that it names.
    pub loads_individually: bool,
    /// For a sequence archive, the names of its own entries.
    pub inner_names: Vec<Option<String>>,
}
