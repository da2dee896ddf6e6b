//! Finds a bank's instruments and waves in memory.

use crate::engine::io::{Hardware, Samples};
use crate::format::bank::{Bank, Tone, WAVE_GROUPS};
use crate::format::extension::Extension;
use crate::format::table;
use crate::format::wave::WaveHeader;
use crate::units::Region;

/// Where a bank and its wave archives are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BankRegions {
    /// The SBNK, with any extension data after it.
    pub bank: Region,
    /// The SWAR for each wave group.
    pub waves: [Region; WAVE_GROUPS],
}

impl BankRegions {
    /// No bank.
    pub const EMPTY: Self = Self { bank: Region::EMPTY, waves: [Region::EMPTY; WAVE_GROUPS] };

    /// Memory that starts with the record of a sampled tone.
    #[inline(always)]
    pub fn wave_record(&self, tone: &Tone, hardware: &impl Hardware) -> Option<Region> {
        const MAIN_RAM_START: u32 = Region::MAIN_RAM.start;
        let archive = *self.waves.get(usize::from(tone.group))?;
        match table::entry(hardware.memory(archive), tone.wave)? {
            0 => None,
            // Waves that are loaded one by one are listed by address.
            address @ MAIN_RAM_START.. => Region::MAIN_RAM.skip(address - MAIN_RAM_START),
            offset => archive.skip(offset),
        }
    }
}

/// A bank, ready for notes to be looked up in it.
#[derive(Clone, Copy)]
pub struct Instruments {
    regions: BankRegions,
    /// The bytes at the end of the bank that are extension data.
    extension_len: u32,
}

impl Instruments {
    pub const NONE: Self = Self { regions: BankRegions::EMPTY, extension_len: 0 };

    #[inline(always)]
    pub fn new(regions: &BankRegions, hardware: &impl Hardware) -> Self {
        let bank = Bank(hardware.memory(regions.bank));
        let extension = if cfg!(feature = "extended") { Extension::of(bank) } else { None };
        let extension_len = extension.map_or(0, |extension| extension.0.len() as u32);
        Self { regions: *regions, extension_len }
    }

    #[inline(always)]
    pub fn regions(&self) -> &BankRegions {
        &self.regions
    }

    /// Where the extension data is, if the bank has any.
    #[inline(always)]
    pub fn extension(&self) -> Option<Region> {
        let bank = self.regions.bank;
        bank.skip(bank.len.wrapping_sub(self.extension_len)).filter(|_| self.has_extension())
    }

    #[inline(always)]
    pub fn has_extension(&self) -> bool {
        cfg!(feature = "extended") && self.extension_len != 0
    }
}

/// Samples, and the period at which they sound as recorded.
#[derive(Clone, Copy)]
pub struct Wave {
    pub samples: Samples,
    pub period: u16,
}

impl Wave {
    /// The wave that `record` starts with, if it is whole and a channel can play it.
    #[inline(always)]
    pub fn read(record: Region, hardware: &impl Hardware) -> Option<Self> {
        let (header, coding) = WaveHeader::playable(hardware.memory(record))?;
        let samples = Samples {
            address: record.start + WaveHeader::LEN as u32,
            body_words: header.body_words,
            lead_words: header.lead_words,
            coding,
            looped: header.looped != 0,
        };
        Some(Self { samples, period: header.period })
    }
}
