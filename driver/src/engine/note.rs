//! From a program and a key to a sounding voice.

use super::Io;
use super::arithmetic::Random;
use super::envelope::Envelope;
use super::hardware::{Hardware, Samples, Waveform};
use super::listener::{EventKind, Fault, NoteOrigin, Slot};
use super::pitch::SQUARE_PERIOD;
use super::set::Set;
use super::voice::{Mix, Owner};
use super::voices::Voices;
use crate::format::bank::{Adsr, Bank, RELEASE_DISABLED, Tone, WAVE_GROUPS, kind};
use crate::format::extension::Extension;
use crate::format::table;
use crate::format::wave::WaveHeader;
use crate::hint::rarely;
use crate::{Channel, Channels, Key, Program, Region, Velocity};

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

/// A tone, looked up and checked. Each track keeps its latest, which spares most notes that work.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Patch {
    pub envelope: Envelope,
    pub waveform: Waveform,
    pub base_period: u16,
    pub period_mask: u16,
    pub tone: Tone,
    /// The channels that can play it; none if it is silent.
    channels: Channels,
    /// The lowest and highest key for which it holds.
    pub keys: [u8; 2],
    is_missing: bool,
    /// It runs out, or ignores note-off.
    pub is_unusual: bool,
}

impl Patch {
    pub const NO_KEYS: [u8; 2] = [1, 0];
    pub const SILENT: Self = Self {
        envelope: Envelope::GATE,
        waveform: Waveform::Noise,
        base_period: SQUARE_PERIOD,
        period_mask: !0,
        tone: Tone {
            wave: 0,
            group: 0,
            original_key: Key::MIDDLE_C.get(),
            adsr: Adsr::GATE,
            pan: 64,
        },
        channels: Channels::NONE,
        keys: Self::NO_KEYS,
        is_missing: false,
        is_unusual: false,
    };

    /// Samples that play as they are at middle C.
    pub fn of_samples((samples, base_period): (Samples, u16)) -> Self {
        Self {
            waveform: Waveform::Samples(samples),
            base_period,
            channels: Channels::ALL,
            is_unusual: !samples.looped,
            ..Self::SILENT
        }
    }

    #[inline(always)]
    pub fn runs_out(&self) -> bool {
        matches!(self.waveform, Waveform::Samples(samples) if !samples.looped)
    }

    #[inline(always)]
    pub fn holds(&self, key: Key) -> bool {
        self.keys[0] <= key.get() && key.get() <= self.keys[1]
    }

    #[inline(never)]
    pub fn look_up(
        &mut self,
        bank: &BankRegions,
        program: Program,
        key: Key,
        hardware: &impl Hardware,
    ) {
        (self.channels, self.keys) = (Channels::NONE, Self::NO_KEYS);
        if let Some((kind, tone, keys)) =
            Bank(hardware.memory(bank.bank)).tone_and_keys(program, key)
        {
            self.prepare(bank, kind, tone, hardware);
            self.keys = keys;
        }
    }

    #[inline(never)]
    pub fn prepare(&mut self, bank: &BankRegions, kind: u8, tone: &Tone, hardware: &impl Hardware) {
        (self.tone, self.base_period, self.period_mask, self.is_missing) =
            (*tone, SQUARE_PERIOD, !0, false);
        // `DISABLE` leaves the slowest release for whatever does end the note.
        let release = if tone.adsr.release == RELEASE_DISABLED { 0 } else { tone.adsr.release };
        self.envelope = Envelope::new(Adsr { release, ..tone.adsr });
        self.channels = match kind {
            kind::WAVE => {
                match bank
                    .wave_record(tone, hardware)
                    .and_then(|record| read_wave(record, hardware))
                {
                    Some((samples, period)) => {
                        (self.waveform, self.base_period) = (Waveform::Samples(samples), period)
                    }
                    None => self.is_missing = true,
                }
                Channels::ALL
            }
            kind::SQUARE => {
                (self.waveform, self.period_mask) =
                    (Waveform::Square { duty: tone.wave as u8 & 7 }, !3);
                Channels::SQUARE
            }
            kind::NOISE => {
                self.waveform = Waveform::Noise;
                Channels::NOISE
            }
            _ => Channels::NONE,
        };
        self.is_unusual = self.runs_out() || tone.adsr.release == RELEASE_DISABLED;
    }
}

/// A request for a note. Each track keeps its latest, since little changes from one to the next.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Note {
    pub mix: Mix,
    pub priority: u32,
    pub channels: Set,
    /// The step of its sequence at which its length is up.
    pub end: u32,
    /// In steps. With none, or fewer, it sounds until it is released.
    pub length: i32,
    pub origin: NoteOrigin,
    pub velocity: Velocity,
    pub owner: Owner,
}

impl Note {
    /// Middle C of the first program, on any channel, for the sound in `slot`.
    pub const fn new(slot: Slot, priority: u32) -> Self {
        Self {
            mix: Mix::NEUTRAL,
            priority,
            channels: Set(Channels::ALL.0 as u32),
            end: 0,
            length: 0,
            origin: NoteOrigin { slot, track: 0, program: Program(0), key: Key::MIDDLE_C },
            velocity: Velocity::MAX,
            owner: Owner::sound(slot),
        }
    }
}

impl Voices {
    /// Starts a note of any kind of instrument, and returns its channel unless it is silent.
    ///
    /// `patch` is left holding a plain instrument's tone.
    #[inline(always)]
    pub fn play(
        &mut self,
        note: &Note,
        (bank, extension): (&BankRegions, Region),
        patch: &mut Patch,
        random: &mut Random,
        io: &impl Io,
    ) -> Option<usize> {
        if extension.len != 0
            && let Some(instrument) =
                Extension(io.memory(extension)).instrument(note.origin.program)
        {
            return self.play_extended(note, (bank, extension), instrument, patch, random, io);
        }
        if !patch.holds(note.origin.key) {
            patch.look_up(bank, note.origin.program, note.origin.key, io);
        }
        self.play_patch(note, patch, io)
    }

    /// Starts a note whose tone has been looked up, and returns its channel unless it is silent.
    #[inline(never)]
    pub fn play_patch(&mut self, note: &Note, patch: &Patch, io: &impl Io) -> Option<usize> {
        let Some(channel) =
            self.choose(note.channels & Set(patch.channels.0.into()), note.priority)
        else {
            rarely();
            if patch.channels != Channels::NONE {
                io.note_dropped(note.origin);
            }
            return None;
        };
        if self.sets.active.has(channel) {
            let was_held = !(self.sets.released | self.sets.expired).has(channel);
            io.note_stolen(note.origin, Channel::new(channel), was_held);
        }
        if patch.is_missing {
            rarely();
            self.cut(Set::of(channel));
            io.event(note.origin.slot, EventKind::Error(Fault::MissingWave));
            return None;
        }
        self.begin(channel, patch, note);
        io.note_started(note.origin, Channel::new(channel), &patch.tone);
        Some(channel)
    }
}
