//! Visits all the files that an item needs. Loading and marking share it, so they cannot disagree.

use super::catalogue::{Catalogue, File};
use super::storage::{Reader, Storage};
use crate::arm9::error::Error;
use crate::arm9::heap::{Block, Contents, Heap};
use crate::arm9::ids::{BankId, Item, WaveArchiveId};
use crate::arm9::platform::{Aligned, Platform};
use crate::arm9::shared::Shared;
use crate::format::archive::{Extent, Kind, Parts};
use crate::format::bank::Bank;
use crate::format::{declared_len, sequence, table};

/// What a walk does at each file. Either way, a file that is in memory gets marked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// Reads what is missing, and ends at the first error.
    Load,
    /// Passes over what is missing or damaged. Stopping there would let memory in use be freed.
    Mark,
}

/// The waves of an archive that are wanted.
#[derive(Clone, Copy)]
enum Waves {
    All,
    /// Those that a bank plays from one of its wave groups.
    UsedBy {
        bank: BankId,
        group: u16,
    },
}

/// A run of wave numbers, as bits. A bank is searched once for each run, which bounds the stack.
struct WaveSet {
    first: usize,
    bits: [u32; Self::LEN / 32],
}

impl WaveSet {
    const LEN: usize = 1024;

    fn insert(&mut self, wave: u16) {
        let bit = usize::from(wave).wrapping_sub(self.first);
        if let Some(word) = self.bits.get_mut(bit / 32) {
            *word |= 1 << (bit % 32);
        }
    }

    fn contains(&self, wave: usize) -> bool {
        let bit = wave.wrapping_sub(self.first);
        self.bits.get(bit / 32).is_some_and(|word| word >> (bit % 32) & 1 != 0)
    }
}

pub struct Walk<'w, 'a, R, P> {
    goal: Goal,
    storage: &'w mut Storage<'a, R>,
    heap: &'w mut Heap,
    shared: &'w Shared<P>,
}

impl<'w, 'a, R: Reader, P: Platform> Walk<'w, 'a, R, P> {
    pub fn new(
        goal: Goal,
        storage: &'w mut Storage<'a, R>,
        heap: &'w mut Heap,
        shared: &'w Shared<P>,
    ) -> Self {
        Self { goal, storage, heap, shared }
    }

    /// Visits those `parts` of an item, and of all that it plays with.
    pub fn item(&mut self, item: Item, parts: Parts) -> Result<(), Error> {
        let result = match item.kind {
            Kind::Sequence => self.sequence(item, parts),
            Kind::SequenceArchive => self.sequence_archive(item, parts),
            Kind::Bank => self.bank(BankId(item.number), parts),
            Kind::WaveArchive if parts.contains(Parts::WAVES) => self.waves(item, Waves::All),
            Kind::WaveArchive => Ok(()),
            _ => self.group(item.number),
        };
        self.excuse(result)
    }

    /// Finds a block, or when loading makes it and reads `extent` into it.
    pub fn block(&mut self, contents: Contents, extent: Extent) -> Result<Block, Error> {
        if let Some(block) = self.find(contents)? {
            return Ok(block);
        }
        let block = self.heap.allocate(contents, extent.len)?;
        if extent.len != 0
            && let Err(error) = self.storage.read(extent, 0, self.heap.bytes_mut(block))
        {
            self.heap.discard(block);
            return Err(error);
        }
        self.shared.share(self.heap.bytes(block))?;
        Ok(block)
    }

    /// Marks a block that is in memory. `None` means that it is to be loaded.
    fn find(&mut self, contents: Contents) -> Result<Option<Block>, Error> {
        let found = self.heap.find(contents);
        match found {
            Some(block) => self.heap.mark(block),
            None if self.goal == Goal::Mark => return Err(Error::NotLoaded),
            None => {}
        }
        Ok(found)
    }

    /// Lets marking go on after an error.
    fn excuse(&self, result: Result<(), Error>) -> Result<(), Error> {
        if self.goal == Goal::Mark { Ok(()) } else { result }
    }

    fn catalogue(&self) -> Result<Catalogue<'_>, Error> {
        Catalogue::new(self.storage, self.heap)
    }

    fn whole_file(&mut self, item: Item) -> Result<(), Error> {
        let file = self.catalogue()?.file(item)?;
        let result = self.block(Contents::File { file: file.number }, file.extent);
        self.excuse(result.map(drop))
    }

    fn group(&mut self, group: u16) -> Result<(), Error> {
        // The directory lies in the heap, so it is looked up again after each member.
        for index in 0.. {
            let members = self.catalogue()?.directory().group(group);
            let Some(member) = members.and_then(|mut members| members.nth(index)) else { break };
            self.item(Item { kind: member.kind, number: member.number }, member.parts)?;
        }
        Ok(())
    }

    fn sequence(&mut self, item: Item, parts: Parts) -> Result<(), Error> {
        if parts.contains(Parts::SEQUENCE) {
            self.whole_file(item)?;
        }
        let playback = self.catalogue()?.directory().sequence(item.number).ok_or(Error::BadData)?;
        self.item(BankId(playback.bank).into(), parts)
    }

    fn sequence_archive(&mut self, item: Item, parts: Parts) -> Result<(), Error> {
        if parts.contains(Parts::SEQUENCE_ARCHIVE) {
            self.whole_file(item)?;
        }
        if !parts.contains(Parts::BANK) {
            return Ok(());
        }
        let count = sequence::entry_count(self.catalogue()?.bytes(item)?).min(0xFFFF) as u16;
        let mut previous_bank = None;
        for index in 0..count {
            let entry = sequence::entry(self.catalogue()?.bytes(item)?, index);
            let Some(bank) = entry.map(|entry| BankId(entry.playback.bank)) else { continue };
            if previous_bank != Some(bank) {
                previous_bank = Some(bank);
                self.item(bank.into(), parts)?;
            }
        }
        Ok(())
    }

    fn bank(&mut self, bank: BankId, parts: Parts) -> Result<(), Error> {
        if parts.contains(Parts::BANK) {
            self.whole_file(bank.into())?;
        }
        if !parts.contains(Parts::WAVES) {
            return Ok(());
        }
        let archives = self.catalogue()?.directory().wave_archives(bank.0).ok_or(Error::BadData)?;
        for (group, archive) in (0..).zip(archives) {
            let Some(archive) = archive else { continue };
            // Without the bank there is no telling which waves it plays.
            let wanted = if parts.contains(Parts::BANK) {
                Waves::UsedBy { bank, group }
            } else {
                Waves::All
            };
            let result = self.waves(WaveArchiveId(archive).into(), wanted);
            self.excuse(result)?;
        }
        Ok(())
    }

    fn waves(&mut self, archive: Item, wanted: Waves) -> Result<(), Error> {
        if !self.catalogue()?.loads_one_by_one(archive) {
            return self.whole_file(archive);
        }
        let file = self.catalogue()?.file(archive)?;
        let table = self.wave_table(file)?;
        let count = table::count(self.heap.bytes(table)).unwrap_or(0) as usize;
        for first in (0..count).step_by(WaveSet::LEN) {
            let set = self.wave_set(first, wanted)?;
            for index in (first..count).take(WaveSet::LEN).filter(|&index| set.contains(index)) {
                let result = self.wave(file, table, index as u16);
                self.excuse(result)?;
            }
        }
        Ok(())
    }

    fn wave_set(&self, first: usize, wanted: Waves) -> Result<WaveSet, Error> {
        let Waves::UsedBy { bank, group } = wanted else {
            return Ok(WaveSet { first, bits: [u32::MAX; _] });
        };
        let mut set = WaveSet { first, bits: [0; _] };
        Bank(self.catalogue()?.bytes(bank.into())?).for_each_wave_tone(|tone| {
            if tone.group == group {
                set.insert(tone.wave);
            }
        });
        Ok(set)
    }

    /// The header of a wave archive, with a table that lists only the waves in memory.
    fn wave_table(&mut self, file: File) -> Result<Block, Error> {
        let contents = Contents::WaveTable { file: file.number };
        if let Some(block) = self.find(contents)? {
            return Ok(block);
        }
        let mut header = Aligned([0; table::ENTRIES_OFFSET]);
        self.storage.read(file.extent, 0, &mut header.0)?;
        declared_len(&header.0, b"SWAR").ok_or(Error::BadData)?;
        let count = table::count(&header.0).and_then(|count| u16::try_from(count).ok());
        let block = self.heap.allocate(contents, entry_offset(count.ok_or(Error::BadData)?))?;
        let bytes = self.heap.bytes_mut(block);
        bytes.fill(0);
        if let Some(start) = bytes.first_chunk_mut() {
            *start = header.0;
        }
        self.shared.share(bytes)?;
        Ok(block)
    }

    fn wave(&mut self, file: File, table: Block, index: u16) -> Result<(), Error> {
        let contents = Contents::Wave { file: file.number, index };
        if self.find(contents)?.is_some() {
            return Ok(());
        }
        let is_last = Some(u32::from(index) + 1) == table::count(self.heap.bytes(table));
        let extent = self.wave_extent(file.extent, index, is_last)?;
        let block = self.block(contents, extent)?;
        let address = self.shared.locate(self.heap.bytes(block))?.start;
        list_wave(self.heap.bytes_mut(table), index, address, self.shared);
        Ok(())
    }

    /// A wave runs up to the next, so that it comes with any tail.
    fn wave_extent(&mut self, file: Extent, index: u16, is_last: bool) -> Result<Extent, Error> {
        let mut offsets = [0, file.len];
        let listed = &mut offsets[..if is_last { 1 } else { 2 }];
        self.storage.read(file, entry_offset(index), bytemuck::cast_slice_mut(listed))?;
        let [start, next] = offsets;
        let end = if next > start { next.min(file.len) } else { file.len };
        Ok(Extent { offset: file.offset.wrapping_add(start), len: end.saturating_sub(start) })
    }
}

fn entry_offset(index: u16) -> u32 {
    table::ENTRIES_OFFSET as u32 + 4 * u32::from(index)
}

/// Tells the ARM7 where a wave of a table is; 0 is nowhere.
pub fn list_wave(table: &mut [u8], index: u16, address: u32, shared: &Shared<impl Platform>) {
    let words: &mut [u32] = bytemuck::try_cast_slice_mut(table).unwrap_or_default();
    if let Some(entry) = words.get_mut(entry_offset(index) as usize / 4) {
        // One store, because the ARM7 may be reading the table.
        *entry = address;
        shared.publish(entry);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wave_set_holds_only_its_own_run() {
        let mut set = WaveSet { first: WaveSet::LEN, bits: [0; _] };
        for wave in [0, 1023, 1024, 2047, 2048] {
            set.insert(wave);
        }
        let held: Vec<_> = (0..4096).filter(|&wave| set.contains(wave)).collect();
        assert_eq!(held, [1024, 2047]);
    }
}
