//! From a program and a key to a sounding voice.

use super::Io;
use super::arithmetic::Random;
use super::hardware::{Hardware, Samples, Waveform};
use super::listener::{EventKind, Fault, NoteOrigin};
use super::pitch::SQUARE_PERIOD;
use super::set::Set;
use super::tables::SQUARED_LEVEL;
use super::voice::Owner;
use super::voices::{Sound, Voices};
use crate::format::bank::{Bank, RELEASE_DISABLED, Tone, WAVE_GROUPS, kind};
use crate::format::extension::Extension;
use crate::format::table;
use crate::format::wave::WaveHeader;
use crate::{Channel, Channels, Region, Velocity};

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

    /// Where the bank's extension data is; empty if it has none.
    pub(super) fn extension(&self, hardware: &impl Hardware) -> Region {
        let Some(Extension(bytes)) = Extension::of(Bank(hardware.memory(self.bank))) else {
            return Region::EMPTY;
        };
        self.bank.skip(self.bank.len - bytes.len() as u32).unwrap_or(Region::EMPTY)
    }

    /// Memory that starts with the record of a sampled tone.
    #[inline(always)]
    pub fn wave_record(&self, tone: &Tone, hardware: &impl Hardware) -> Option<Region> {
        let archive = *self.waves.get(usize::from(tone.group))?;
        match table::entry(hardware.memory(archive), tone.wave)? {
            0 => None,
            // Waves that are loaded one by one are listed by address.
            address @ 0x0200_0000.. => Region::MAIN_RAM.skip(address - Region::MAIN_RAM.start),
            offset => archive.skip(offset),
        }
    }
}

/// The samples and the period of the wave that `record` starts with.
#[inline(always)]
pub fn read_wave(record: Region, hardware: &impl Hardware) -> Option<(Samples, u16)> {
    let (header, coding) = WaveHeader::playable(hardware.memory(record))?;
    let samples = Samples {
        address: record.start + WaveHeader::LEN as u32,
        body_words: header.body_words,
        lead_words: header.lead_words,
        coding,
        looped: header.looped != 0,
    };
    Some((samples, header.period))
}

/// A request for a note.
pub struct Note<'a> {
    pub origin: NoteOrigin,
    pub velocity: Velocity,
    pub priority: u32,
    pub channels: Set,
    pub owner: Owner,
    pub bank: &'a BankRegions,
    pub extension: Region,
    pub wheel: u8,
}

impl Voices {
    /// Starts a note and returns its channel, or `None` if it is silent.
    #[inline(always)]
    pub fn play(&mut self, note: &Note, random: &mut Random, io: &impl Io) -> Option<usize> {
        if note.extension.len != 0
            && let Some(instrument) =
                Extension(io.memory(note.extension)).instrument(note.origin.program)
        {
            return self.play_extended(note, instrument, random, io);
        }
        let bank = Bank(io.memory(note.bank.bank));
        let (kind, tone) = bank.tone(note.origin.program, note.origin.key)?;
        self.play_tone(note, kind, tone, io)
    }

    #[inline(never)]
    pub fn play_tone(&mut self, note: &Note, kind: u8, tone: &Tone, io: &impl Io) -> Option<usize> {
        let capable = match kind {
            kind::WAVE => Channels::ALL,
            kind::SQUARE => Channels::SQUARE,
            kind::NOISE => Channels::NOISE,
            _ => return None,
        };
        let channel =
            self.claim(note.origin, note.channels & Set(capable.0.into()), note.priority, io)?;
        let (waveform, base_period) = match kind {
            kind::WAVE => {
                let wave = note.bank.wave_record(tone, io).and_then(|record| read_wave(record, io));
                let Some((samples, period)) = wave else {
                    io.event(note.origin.slot, EventKind::Error(Fault::MissingWave));
                    return None;
                };
                (Waveform::Samples(samples), period)
            }
            kind::SQUARE => (Waveform::Square { duty: tone.wave as u8 & 7 }, SQUARE_PERIOD),
            _ => (Waveform::Noise, SQUARE_PERIOD),
        };
        let key = note.origin.key.get();
        let sound = Sound {
            waveform,
            base_period,
            adsr: tone.adsr,
            level: SQUARED_LEVEL[usize::from(note.velocity.get())],
            pitch: 64 * (i16::from(key) - i16::from(tone.original_key)),
            pan: tone.pan,
            key,
        };
        self.begin(channel, &sound, note.origin.slot, note.owner, note.priority);
        if tone.adsr.release == RELEASE_DISABLED {
            self.voice(channel).envelope.adsr.release = 0;
            self.sets.ignores_note_off |= Set::of(channel);
            self.sets.endless |= Set::of(channel) - self.sets.one_shot;
        }
        io.note_started(note.origin, Channel::new(channel), tone);
        Some(channel)
    }

    /// Finds a channel for a note and frees it.
    #[inline(always)]
    pub fn claim(
        &mut self,
        origin: NoteOrigin,
        usable: Set,
        priority: u32,
        io: &impl Io,
    ) -> Option<usize> {
        let Some(channel) = self.choose(usable, priority) else {
            io.note_dropped(origin);
            return None;
        };
        if self.sets.active.has(channel) {
            io.note_stolen(origin, Channel::new(channel), !self.sets.released.has(channel));
            self.cut(Set::of(channel));
        }
        Some(channel)
    }
}
