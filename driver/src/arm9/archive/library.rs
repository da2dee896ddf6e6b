//! Mounts an archive, loads what the game asks for, and frees what nothing needs any more.

use super::catalogue::Catalogue;
use super::storage::{Reader, Storage};
use super::walk::{Goal, Walk, list_wave};
use crate::arm9::error::Error;
use crate::arm9::heap::{Contents, Cursor, Heap};
use crate::arm9::ids::Item;
use crate::arm9::platform::Platform;
use crate::arm9::shared::Shared;
use crate::format::archive::{Extent, Layout, Parts};

/// Owns every block of the heap that holds a part of the archive.
pub struct Library<'a, R> {
    storage: Storage<'a, R>,
    /// Some of those blocks may no longer be needed.
    has_garbage: bool,
}

impl<'a, R: Reader> Library<'a, R> {
    pub fn new() -> Self {
        Self { storage: Storage::None, has_garbage: false }
    }

    pub fn catalogue<'h>(&self, heap: &'h Heap) -> Result<Catalogue<'h>, Error> {
        Catalogue::new(&self.storage, heap)
    }

    /// For streams, which read the archive as they play.
    pub fn storage(&mut self) -> &mut Storage<'a, R> {
        &mut self.storage
    }

    /// The archive, if it plays where it lies.
    pub fn embedded(&self) -> Option<&'static [u8]> {
        if let Storage::Embedded(bytes) = self.storage { Some(bytes) } else { None }
    }

    /// Takes an archive, once the last has been unmounted and collected. The directory of one that
    /// is not embedded is read from where `layout` says.
    pub fn mount(
        &mut self,
        storage: Storage<'a, R>,
        layout: Layout,
        heap: &mut Heap,
        shared: &Shared<impl Platform>,
    ) -> Result<(), Error> {
        self.storage = storage;
        if self.storage.needs_loading() {
            let mut walk = Walk::new(Goal::Load, &mut self.storage, heap, shared);
            walk.block(Contents::Info, layout.info)?;
            walk.block(Contents::Fat, layout.files)?;
        }
        self.catalogue(heap).map(drop)
    }

    /// Lets go of the archive. Its blocks are freed by the next collection.
    pub fn unmount(&mut self) {
        self.storage = Storage::None;
        self.has_garbage = true;
    }

    pub fn needs_loading(&self) -> bool {
        self.storage.needs_loading()
    }

    /// Reads an item and all that it needs. What a failure leaves is freed by the next collection.
    pub fn load(
        &mut self,
        item: Item,
        heap: &mut Heap,
        shared: &Shared<impl Platform>,
    ) -> Result<(), Error> {
        const NOTHING: Extent = Extent { offset: 0, len: 0 };
        let mut walk = Walk::new(Goal::Load, &mut self.storage, heap, shared);
        let mut result = walk.item(item, Parts::all());
        if result.is_ok() {
            result = walk.block(Contents::Request(item), NOTHING).map(drop);
        }
        self.has_garbage |= result.is_err();
        result
    }

    pub fn unload(&mut self, item: Item, heap: &mut Heap) {
        if let Some(request) = heap.find(Contents::Request(item)) {
            heap.discard(request);
            self.has_garbage = true;
        }
    }

    /// Notes that a sound has stopped playing from `item`.
    pub fn sound_ended(&mut self, item: Item, heap: &Heap) {
        self.has_garbage |= self.needs_loading() && heap.find(Contents::Request(item)).is_none();
    }

    /// Discards the blocks that neither a loaded item nor one of `playing` needs.
    pub fn collect(
        &mut self,
        playing: impl Iterator<Item = Item>,
        heap: &mut Heap,
        shared: &Shared<impl Platform>,
    ) {
        if !self.has_garbage {
            return;
        }
        heap.clear_marks();
        if self.needs_loading() {
            self.mark_loaded(heap, shared);
            for item in playing {
                self.mark(item, heap, shared);
            }
        }
        sweep(heap, shared);
        self.has_garbage = false;
    }

    fn mark_loaded(&mut self, heap: &mut Heap, shared: &Shared<impl Platform>) {
        let mut cursor = Cursor::default();
        while let Some(block) = cursor.next(heap) {
            match block.contents() {
                Contents::Info | Contents::Fat => heap.mark(block),
                Contents::Request(item) => {
                    heap.mark(block);
                    self.mark(item, heap, shared);
                }
                _ => {}
            }
        }
    }

    fn mark(&mut self, item: Item, heap: &mut Heap, shared: &Shared<impl Platform>) {
        // Marking excuses every error.
        _ = Walk::new(Goal::Mark, &mut self.storage, heap, shared).item(item, Parts::all());
    }
}

/// Discards the archive's blocks that have no mark.
fn sweep(heap: &mut Heap, shared: &Shared<impl Platform>) {
    let mut cursor = Cursor::default();
    while let Some(block) = cursor.next(heap) {
        match block.contents() {
            _ if block.is_marked() => {}
            Contents::Free | Contents::Discarded | Contents::Leaving(_) | Contents::Buffers => {}
            Contents::Wave { file, index } => {
                if let Some(table) = heap.find(Contents::WaveTable { file }) {
                    list_wave(heap.bytes_mut(table), index, 0, shared);
                }
                heap.discard(block);
            }
            _ => heap.discard(block),
        }
    }
}
