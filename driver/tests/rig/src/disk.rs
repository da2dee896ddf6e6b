//! A reader that a test can watch and break.

use septet::{ReadError, Reader};
use std::cell::Cell;
use std::rc::Rc;

/// Clones share one archive, one count and one switch.
#[derive(Clone)]
pub struct Disk(Rc<State>);

struct State {
    bytes: Vec<u8>,
    bytes_read: Cell<usize>,
    is_failing: Cell<bool>,
}

impl Disk {
    pub fn new(bytes: &[u8]) -> Self {
        let bytes = bytes.to_vec();
        Self(Rc::new(State { bytes, bytes_read: Cell::new(0), is_failing: Cell::new(false) }))
    }

    /// How many bytes have been asked for since the last call.
    pub fn take_count(&self) -> usize {
        self.0.bytes_read.take()
    }

    pub fn set_failing(&self, is_failing: bool) {
        self.0.is_failing.set(is_failing);
    }

    /// Whether any other clone is alive.
    pub fn is_open_elsewhere(&self) -> bool {
        Rc::strong_count(&self.0) > 1
    }
}

impl Reader for Disk {
    fn read(&mut self, offset: u32, buffer: &mut [u8]) -> Result<(), ReadError> {
        self.0.bytes_read.update(|count| count + buffer.len());
        if self.0.is_failing.get() {
            return Err(ReadError);
        }
        self.0.bytes.as_slice().read(offset, buffer)
    }
}
