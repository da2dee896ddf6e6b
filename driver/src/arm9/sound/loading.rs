//! Mounting an archive, and loading from it.

use super::Sound;
use crate::arm9::archive::{Reader, Storage};
use crate::arm9::error::Error;
use crate::arm9::heap::MemorySource;
use crate::arm9::ids::Item;
use crate::arm9::platform::Platform;
use crate::engine::Slot;
use crate::format::archive::{Directory, HEADER_LEN, Layout};

impl<'a, P: Platform, R: Reader> Sound<'a, P, R> {
    /// Plays from an archive in main RAM, without copying it. Nothing in it needs loading.
    ///
    /// Every sound stops, and the previous archive is unloaded.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started();
    /// sound.mount(archive())?;
    /// sound.play(SEQ_TOWN)?;
    /// assert_eq!(sound.mount(b"not an archive"), Err(Error::BadData));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::BadData`], [`Error::NotInMainRam`] or [`Error::Misaligned`], and the previous archive
    /// stays; or an error of [`Self::unmount`].
    pub fn mount(&mut self, archive: &'static [u8]) -> Result<(), Error> {
        let layout = Directory::of(archive).and(Layout::parse(archive)).ok_or(Error::BadData)?;
        self.port.shared().share(archive)?;
        self.mount_storage(Storage::Embedded(archive), layout)
    }

    /// Plays from an archive that is read as it is needed. See [`Self::load`].
    ///
    /// Every sound stops, and the previous archive is unloaded. The reader stays borrowed for as
    /// long as this `Sound` lives; [`Self::mount_owned`] is for one that comes and goes.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// let mut file = File::open("sound.sdat");
    /// let mut sound = Sound::new(platform(), memory(64 << 10))?;
    /// sound.start()?;
    /// sound.mount_reader(&mut file)?;
    /// assert_eq!(sound.play(SEQ_TOWN), Err(Error::NotLoaded));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::ReadFailed`], [`Error::BadData`], or [`Error::OutOfMemory`] if the archive's
    /// directory does not fit; or an error of [`Self::unmount`].
    pub fn mount_reader(&mut self, reader: &'a mut dyn Reader) -> Result<(), Error> {
        let layout = read_layout(reader)?;
        self.mount_storage(Storage::Borrowed(reader), layout)
    }

    /// As [`Self::mount_reader`], but keeps the reader, and drops it when the archive is unmounted.
    /// A game can so open an archive for each level.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// let mut sound = Sound::with_owned_readers(platform(), memory(64 << 10))?;
    /// sound.start()?;
    /// for level in ["meadow.sdat", "cave.sdat"] {
    ///     sound.mount_owned(File::open(level))?;
    ///     sound.load(SEQ_TOWN)?;
    ///     sound.play(SEQ_TOWN)?;
    /// }
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Self::mount_reader`].
    pub fn mount_owned(&mut self, mut reader: R) -> Result<(), Error> {
        let layout = read_layout(&mut reader)?;
        self.mount_storage(Storage::Owned(reader), layout)
    }

    fn mount_storage(&mut self, storage: Storage<'a, R>, layout: Layout) -> Result<(), Error> {
        self.unmount()?;
        let result = self.library.mount(storage, layout, &mut self.heap, self.port.shared());
        if result.is_err() {
            self.unmount()?;
        }
        result
    }

    /// Stops every sound and unloads the archive. It returns once the ARM7 has let go of it.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started();
    /// sound.unmount()?;
    /// assert_eq!(sound.play(SEQ_TOWN), Err(Error::NoArchive));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoAnswer`] if the ARM7 has stopped.
    pub fn unmount(&mut self) -> Result<(), Error> {
        if self.port.is_open() {
            self.port.reserve_patiently(Slot::COUNT + 1)?;
            self.stop_each(|_, _| true)?;
            if let Some(archive) = self.library.embedded() {
                let region = self.port.shared().locate(archive)?;
                self.port.send_forget(region)?;
                self.port.wait_until_served()?;
            }
        }
        self.library.unmount();
        self.free_all_memory()
    }

    /// Reads an item and all that it needs into memory. What is there already is shared.
    ///
    /// Loading an item twice is the same as loading it once. An embedded archive needs no loading.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut sound = started_on_a_reader();
    /// let empty = sound.memory_used();
    /// sound.load(SEQ_TOWN)?;
    /// assert!(sound.memory_used() > empty);
    ///
    /// sound.unload(SEQ_TOWN);
    /// sound.update()?;
    /// assert_eq!(sound.memory_used(), empty);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoArchive`], [`Error::NotFound`], [`Error::OutOfMemory`], [`Error::ReadFailed`] or
    /// [`Error::BadData`], and nothing is left behind; [`Error::NoAnswer`] if the ARM7 has stopped.
    pub fn load(&mut self, item: impl Into<Item>) -> Result<(), Error> {
        self.load_item(item.into())
    }

    /// Apart from [`Self::load`], so that there is one copy for all kinds of id.
    fn load_item(&mut self, item: Item) -> Result<(), Error> {
        if !self.library.catalogue(&self.heap)?.has(item) {
            return Err(Error::NotFound);
        }
        if !self.library.needs_loading() {
            return Ok(());
        }
        self.free_all_memory()?;
        let result = self.library.load(item, &mut self.heap, self.port.shared());
        self.free_all_memory()?;
        result
    }

    /// Takes back [`Self::load`]. Memory is freed once no loaded item and no playing sound needs
    /// it and the ARM7 has let go of it, in a later [`Self::update`].
    pub fn unload(&mut self, item: impl Into<Item>) {
        self.library.unload(item.into(), &mut self.heap);
    }

    /// Bytes taken by loaded items, streams and the reverb, with 32 for each block's bookkeeping.
    pub fn memory_used(&self) -> usize {
        self.heap.used()
    }

    /// Has `source` asked for more memory whenever what there is runs out, 64 KiB or one file at a
    /// time. It is for a game that has an allocator and does not know how much it will load.
    /// The source is called only from the calls that load, or that start a stream or the reverb.
    ///
    /// ```
    /// # use septet::*;
    /// # use rig::game::*;
    /// # let mut file = File::open("sound.sdat");
    /// let mut sound = Sound::new(platform(), memory(MIN_MEMORY))?;
    /// sound.set_memory_source(Some(|bytes| Some(allocate(bytes))));
    /// sound.start()?;
    /// sound.mount_reader(&mut file)?;
    /// sound.load(SEQ_TOWN)?;
    ///
    /// sound.unmount()?;
    /// while let Some(memory) = sound.take_spare_memory()? {
    ///     free(memory);
    /// }
    /// # Ok::<(), Error>(())
    /// ```
    pub fn set_memory_source(&mut self, source: Option<MemorySource>) {
        self.heap.set_source(source);
    }

    /// Gives back a stretch of the [source](Self::set_memory_source)'s memory that nothing uses any
    /// more, less any bytes that shared a cache line with other memory. It waits for the ARM7 to let
    /// go of what has been unloaded.
    ///
    /// # Errors
    /// [`Error::NoAnswer`] if the ARM7 has stopped.
    pub fn take_spare_memory(&mut self) -> Result<Option<&'static mut [u8]>, Error> {
        self.free_all_memory()?;
        Ok(self.heap.take_spare_arena())
    }
}

fn read_layout(reader: &mut dyn Reader) -> Result<Layout, Error> {
    let mut header = [0; HEADER_LEN];
    reader.read(0, &mut header)?;
    Layout::parse(&header).ok_or(Error::BadData)
}
