//! Loads what the game asks for, and frees what nothing needs any more.
//!
//! One walk over an item's files does both jobs. Freeing marks all that loaded items and playing
//! sounds reach and gives up the rest, so there are no counts to go wrong.

use super::heap::{Block, Tag};
use super::library::Archive;
use super::port::NO_SLOT;
use super::{Error, Item, Platform, Reader, Sound};
use crate::format::archive::{self, Directory, Extent, Kind, Layout, Parts};
use crate::format::bank::Bank;
use crate::format::{declared_len, sequence, table};
use crate::protocol::Command;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Walk {
    /// Reads what is missing.
    Load,
    /// Marks what is there.
    Mark,
}

/// How many wave numbers one pass over a bank collects.
const WAVES_PER_PASS: usize = 1024;

impl<'a, P: Platform> Sound<'a, P> {
    /// Plays from an archive in main RAM, without copying it. Nothing in it needs loading.
    ///
    /// Every sound stops, and the previous archive is unloaded.
    pub fn mount(&mut self, archive: &'static [u8]) -> Result<(), Error> {
        Directory::of(archive).ok_or(Error::BadData)?;
        self.port.share(archive)?;
        self.unmount()?;
        self.library.archive = Archive::Embedded(archive);
        Ok(())
    }

    /// Plays from an archive that is read as it is needed. See [`Self::load`].
    ///
    /// Every sound stops, and the previous archive is unloaded.
    pub fn mount_reader(&mut self, reader: &'a mut dyn Reader) -> Result<(), Error> {
        let mut header = [0; archive::HEADER_LEN];
        reader.read(0, &mut header)?;
        let layout = Layout::parse(&header).ok_or(Error::BadData)?;
        self.unmount()?;
        self.library.archive = Archive::Read(reader);
        let result = (|| {
            self.fetch(Walk::Load, Tag::INFO, layout.info)?;
            self.fetch(Walk::Load, Tag::FAT, layout.files)?;
            self.library.directory().map(drop)
        })();
        if result.is_err() {
            self.unmount()?;
        }
        result
    }

    /// Stops every sound and unloads the archive.
    pub fn unmount(&mut self) -> Result<(), Error> {
        if self.port.is_open {
            self.port.reserve_patiently(crate::engine::Slot::COUNT + 1)?;
            self.stop_all()?;
            if let Archive::Embedded(bytes) = self.library.archive {
                let region = self.port.locate(bytes)?;
                self.port
                    .send(NO_SLOT, Command::Forget { start: region.start, len: region.len })?;
                self.port.wait(|port| port.has_served(port.receipt()))?;
            }
        }
        self.library.archive = Archive::None;
        self.has_garbage = true;
        self.settle()
    }

    /// Reads an item and all that it needs into memory. What is there already is shared.
    ///
    /// Loading an item twice is the same as loading it once. If it fails, nothing is left behind.
    pub fn load(&mut self, item: impl Into<Item>) -> Result<(), Error> {
        self.load_item(item.into())
    }

    fn load_item(&mut self, item: Item) -> Result<(), Error> {
        let directory = self.library.directory()?;
        if directory.file(item.kind, item.number).is_none()
            && (item.kind != Kind::Group || directory.group(item.number).is_none())
        {
            return Err(Error::NotFound);
        }
        if matches!(self.library.archive, Archive::Embedded(_)) {
            return Ok(());
        }
        self.settle()?;
        let request = Tag::request(item.kind as u32, item.number);
        let result = self
            .walk(Walk::Load, item, Parts::all())
            .and_then(|()| self.fetch(Walk::Load, request, Extent { offset: 0, len: 0 }));
        self.has_garbage |= result.is_err();
        self.settle()?;
        result.map(drop)
    }

    /// Takes back [`Self::load`]. Memory is freed once no loaded item and no playing sound needs
    /// it and the ARM7 has let go of it, in a later [`Self::update`].
    pub fn unload(&mut self, item: impl Into<Item>) {
        let Item { kind, number } = item.into();
        if let Some(request) = self.library.heap.find(Tag::request(kind as u32, number)) {
            self.library.heap.retire(request, self.port.receipt());
            self.has_garbage = true;
        }
    }

    /// Bytes taken by loaded items, streams and the reverb, with 32 for each block's bookkeeping.
    pub fn memory_used(&self) -> usize {
        self.library.heap.used()
    }

    /// Finds a block, or when loading makes it and reads `extent` into it.
    fn fetch(&mut self, walk: Walk, tag: Tag, extent: Extent) -> Result<Block, Error> {
        let heap = &mut self.library.heap;
        if let Some(block) = heap.find(tag) {
            heap.mark(block);
            return Ok(block);
        }
        if walk == Walk::Mark {
            return Err(Error::NotLoaded);
        }
        let block = heap.allocate(tag, extent.len).ok_or(Error::OutOfMemory)?;
        if extent.len != 0
            && let Err(error) = self.library.archive.read(extent, 0, heap.bytes_mut(block))
        {
            heap.retire(block, self.port.receipt());
            return Err(error);
        }
        self.port.share(heap.bytes(block))?;
        Ok(block)
    }

    fn walk(&mut self, walk: Walk, item: Item, parts: Parts) -> Result<(), Error> {
        let Item { kind, number } = item;
        let own_part = match kind {
            Kind::Sequence => Parts::SEQUENCE,
            Kind::SequenceArchive => Parts::SEQUENCE_ARCHIVE,
            Kind::Bank => Parts::BANK,
            Kind::WaveArchive => Parts::WAVES,
            _ => return self.walk_group(walk, number),
        };
        let mut results = Results(walk, Ok(()));
        if parts.contains(own_part) && self.library.loads_one_by_one(kind, number) {
            results.add(self.walk_single_waves(walk, number, None))?;
        } else if parts.contains(own_part) {
            let (file, extent) = self.library.entry(kind, number)?;
            results.add(self.fetch(walk, Tag::file(file), extent).map(drop))?;
        }
        let bank = |number| Item { kind: Kind::Bank, number };
        match kind {
            Kind::Sequence => {
                let playback = self.library.directory()?.sequence(number).ok_or(Error::BadData)?;
                results.add(self.walk(walk, bank(playback.bank), parts))?;
            }
            Kind::SequenceArchive if parts.contains(Parts::BANK) => {
                let mut previous = None;
                for index in 0..sequence::entry_count(self.library.file(kind, number)?).min(0xFFFF)
                {
                    if let Some(entry) =
                        sequence::entry(self.library.file(kind, number)?, index as u16)
                        && previous.replace(entry.playback.bank) != Some(entry.playback.bank)
                    {
                        results.add(self.walk(walk, bank(entry.playback.bank), parts))?;
                    }
                }
            }
            Kind::Bank if parts.contains(Parts::WAVES) => {
                let archives =
                    self.library.directory()?.wave_archives(number).ok_or(Error::BadData)?;
                for (group, archive) in (0..).zip(archives) {
                    let Some(archive) = archive else { continue };
                    let one_by_one = self.library.loads_one_by_one(Kind::WaveArchive, archive);
                    results.add(if one_by_one && parts.contains(Parts::BANK) {
                        self.walk_single_waves(walk, archive, Some((number, group)))
                    } else {
                        self.walk(walk, Item { kind: Kind::WaveArchive, number: archive }, parts)
                    })?;
                }
            }
            _ => {}
        }
        results.1
    }

    fn walk_group(&mut self, walk: Walk, group: u16) -> Result<(), Error> {
        let mut results = Results(walk, Ok(()));
        for index in 0.. {
            let member =
                self.library.directory()?.group(group).and_then(|mut members| members.nth(index));
            let Some(member) = member else { break };
            results.add(self.walk(
                walk,
                Item { kind: member.kind, number: member.number },
                member.parts,
            ))?;
        }
        results.1
    }

    /// The table of a wave archive, and the waves that one wave group of a bank uses, or them all.
    fn walk_single_waves(
        &mut self,
        walk: Walk,
        archive: u16,
        user: Option<(u16, u16)>,
    ) -> Result<(), Error> {
        let (file, extent) = self.library.entry(Kind::WaveArchive, archive)?;
        let table = self.fetch_wave_table(walk, file, extent)?;
        let count = table::count(self.library.heap.bytes(table)).unwrap_or(0) as usize;
        let mut results = Results(walk, Ok(()));
        for first in (0..count).step_by(WAVES_PER_PASS) {
            let mut wanted = [if user.is_some() { 0 } else { u32::MAX }; WAVES_PER_PASS / 32];
            if let Some((bank, group)) = user {
                Bank(self.library.file(Kind::Bank, bank)?).for_each_wave_tone(|tone| {
                    let place = usize::from(tone.wave).wrapping_sub(first);
                    if let Some(word) = wanted.get_mut(place / 32).filter(|_| tone.group == group) {
                        *word |= 1 << (place % 32);
                    }
                });
            }
            for place in (0..WAVES_PER_PASS.min(count - first))
                .filter(|it| wanted[it / 32] >> (it % 32) & 1 != 0)
            {
                results.add(self.fetch_wave(
                    walk,
                    (file, extent),
                    table,
                    (first + place) as u16,
                ))?;
            }
        }
        results.1
    }

    fn fetch_wave_table(&mut self, walk: Walk, file: u32, extent: Extent) -> Result<Block, Error> {
        let tag = Tag::wave_table(file);
        if walk == Walk::Mark || self.library.heap.find(tag).is_some() {
            return self.fetch(Walk::Mark, tag, extent);
        }
        let mut header = crate::Aligned([0; table::ENTRIES_OFFSET]);
        self.library.archive.read(extent, 0, &mut header.0)?;
        let count = declared_len(&header.0, b"SWAR").and(table::count(&header.0));
        let len = table::ENTRIES_OFFSET as u32
            + 4 * count.filter(|&it| it <= 0xFFFF).ok_or(Error::BadData)?;
        let block = self.library.heap.allocate(tag, len).ok_or(Error::OutOfMemory)?;
        let bytes = self.library.heap.bytes_mut(block);
        bytes
            .iter_mut()
            .zip(header.0.into_iter().chain(core::iter::repeat(0)))
            .for_each(|(to, from)| *to = from);
        self.port.share(bytes)?;
        Ok(block)
    }

    fn fetch_wave(
        &mut self,
        walk: Walk,
        (file, extent): (u32, Extent),
        table: Block,
        index: u16,
    ) -> Result<(), Error> {
        let tag = Tag::wave(file, index);
        if walk == Walk::Mark || self.library.heap.find(tag).is_some() {
            return self.fetch(Walk::Mark, tag, extent).map(drop);
        }
        // A wave runs up to the next, so that it comes with any tail.
        let mut bounds = [0, extent.len];
        let is_last = Some(u32::from(index) + 1) == table::count(self.library.heap.bytes(table));
        let entries = bytemuck::cast_slice_mut(&mut bounds[..if is_last { 1 } else { 2 }]);
        self.library.archive.read(
            extent,
            table::ENTRIES_OFFSET as u32 + 4 * u32::from(index),
            entries,
        )?;
        let [start, next] = bounds;
        let len =
            (if next > start { next } else { extent.len }).min(extent.len).saturating_sub(start);
        let block =
            self.fetch(walk, tag, Extent { offset: extent.offset.wrapping_add(start), len })?;
        let address = self.port.locate(self.library.heap.bytes(block))?.start;
        self.library.list_wave(table, index, address, &self.port);
        Ok(())
    }

    /// Does as much freeing as can be done without waiting. Says whether any is left to do.
    pub(super) fn collect(&mut self) -> bool {
        if self.has_garbage {
            self.mark();
            self.has_garbage = !self.sweep();
            self.has_leaving = true;
        }
        if self.has_leaving {
            self.has_leaving = self.library.heap.reclaim(|receipt| self.port.has_served(receipt));
        }
        self.has_garbage || self.has_leaving
    }

    /// Frees all that can be freed, waiting for the ARM7 if need be.
    pub(super) fn settle(&mut self) -> Result<(), Error> {
        self.reap();
        while self.collect() {
            self.port.wait(|port| port.has_served(port.receipt()))?;
        }
        Ok(())
    }

    fn mark(&mut self) {
        let heap = &mut self.library.heap;
        heap.clear_marks();
        let is_read = matches!(self.library.archive, Archive::Read(_));
        let rings = self.streams.iter().flatten().map(|stream| Tag::rings(stream.handle.to_bits()));
        let directory = [Tag::INFO, Tag::FAT].into_iter().filter(|_| is_read);
        for tag in rings.chain(directory).chain([Tag::REVERB]) {
            if let Some(block) = heap.find(tag) {
                heap.mark(block);
            }
        }
        if !is_read {
            return;
        }
        // What is missing needs no mark, so these walks' errors mean nothing.
        let mut place = None;
        while let Some(block) = self.library.heap.after(place) {
            if let Some((kind, number)) = block.tag.as_request()
                && let Some(&kind) = Kind::ALL.get(kind as usize)
            {
                self.library.heap.mark(block);
                _ = self.walk(Walk::Mark, Item { kind, number }, Parts::all());
            }
            place = Some(block);
        }
        for slot in 0..self.playing.len() {
            if let Some(item) = self.playing[slot].and_then(|playing| playing.item) {
                _ = self.walk(Walk::Mark, item, Parts::all());
            }
        }
    }

    /// Retires unmarked blocks. Says whether the queue had room for them all.
    fn sweep(&mut self) -> bool {
        let mut place = None;
        while let Some(block) = self.library.heap.after(place) {
            place = Some(block);
            if !block.is_garbage() {
                continue;
            }
            if self.port.reserve(1) == Err(Error::QueueFull) {
                return false;
            }
            if let Some((file, index)) = block.tag.as_wave()
                && let Some(table) = self.library.heap.find(Tag::wave_table(file))
            {
                self.library.list_wave(table, index, 0, &self.port);
            }
            if let Ok(region) = self.port.locate(self.library.heap.bytes(block)) {
                // With no driver there is nobody to tell.
                _ = self
                    .port
                    .send(NO_SLOT, Command::Forget { start: region.start, len: region.len });
            }
            self.library.heap.retire(block, self.port.receipt());
        }
        true
    }
}

/// Loading ends at the first error. Marking must go on past it, or memory in use would be freed.
struct Results(Walk, Result<(), Error>);

impl Results {
    fn add(&mut self, result: Result<(), Error>) -> Result<(), Error> {
        self.1 = self.1.and(result);
        if self.0 == Walk::Load { result } else { Ok(()) }
    }
}
