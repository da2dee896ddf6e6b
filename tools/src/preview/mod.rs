//! Plays an archive on the host with the console's own engine.

mod mixer;
mod render;
mod trace;

pub use mixer::Mixer;
pub use render::{Ending, NoteSpan, Rendering, SAMPLE_RATE, Settings, render};
pub use trace::trace;

pub(crate) use render::{loudness, peak};

use crate::base::problem::{Problem, Result};
use septet::engine::{BankRegions, Engine, Io, Level, NoteSetup, SequenceSetup, Slot};
use septet::format::archive::{Directory, Kind, Names, Playback};
use septet::format::sequence;
use septet::{Key, Pan, Pitch, Priority, Program, Region, Velocity, Volume};

/// What to play.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Subject {
    /// A sequence by name or number; or by name a stream or an entry of a sequence archive; or
    /// such an entry as `ARCHIVE:ENTRY`.
    Named(String),
    /// One note, held for a second.
    Note {
        /// The bank's name or number.
        bank: String,
        /// The instrument.
        program: Program,
        /// The key.
        key: Key,
    },
}

impl From<&str> for Subject {
    fn from(name: &str) -> Self {
        Self::Named(name.into())
    }
}

/// A subject that has been found, with its files laid out as in main RAM.
struct Cue {
    memory: Vec<u8>,
    bank: BankRegions,
    start: Start,
}

enum Start {
    Sequence { code: Region, setup: SequenceSetup, volume: u8 },
    Note(NoteSetup),
}

/// An archive's tables, for looking things up by name.
#[derive(Clone, Copy)]
pub(crate) struct Catalogue<'a> {
    pub bytes: &'a [u8],
    pub directory: Directory<'a>,
    names: Names<'a>,
}

impl<'a> Catalogue<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self> {
        let fault = if bytes.starts_with(b"SDAT") {
            "the archive is truncated or damaged"
        } else {
            "is not an SDAT archive"
        };
        Ok(Self { bytes, directory: Directory::of(bytes).ok_or(fault)?, names: Names::of(bytes) })
    }

    pub fn name(&self, kind: Kind, number: u16) -> Option<String> {
        self.names
            .name(kind, number)
            .map(|name| crate::text::one_line(&String::from_utf8_lossy(name)))
    }

    pub fn entry_name(&self, archive: u16, entry: u16) -> Option<String> {
        self.names
            .entry_name(archive, entry)
            .map(|name| crate::text::one_line(&String::from_utf8_lossy(name)))
    }

    pub fn file(&self, kind: Kind, number: u16) -> Result<&'a [u8]> {
        let file = self.directory.file(kind, number).and_then(|extent| extent.of(self.bytes));
        Ok(file.ok_or(format!(
            "the file of {} {number} is missing or truncated",
            crate::info::kind_name(kind)
        ))?)
    }

    fn by_name(&self, kind: Kind, name: &str) -> Option<u16> {
        self.directory
            .numbers(kind)
            .find(|&number| self.name(kind, number).as_deref() == Some(name))
    }

    pub fn find(&self, kind: Kind, name: &str) -> Result<u16> {
        let by_number =
            || name.parse().ok().filter(|&number| self.directory.record(kind, number).is_some());
        self.by_name(kind, name).or_else(by_number).ok_or_else(|| {
            let names: Vec<_> =
                self.directory.numbers(kind).filter_map(|number| self.name(kind, number)).collect();
            let problem = Problem::new(format!("has no {} `{name}`", crate::info::kind_name(kind)));
            problem.suggest(
                name,
                names.iter().map(String::as_str),
                "`septet info` lists what it has",
            )
        })
    }

    fn effect(&self, name: &str) -> Option<(&'a [u8], u32, Playback)> {
        let (wanted, entry) =
            name.split_once(':').map_or((None, name), |(archive, entry)| (Some(archive), entry));
        let wanted = wanted.map(|archive| self.find(Kind::SequenceArchive, archive).ok());
        self.directory
            .numbers(Kind::SequenceArchive)
            .filter(|&it| wanted.is_none_or(|wanted| wanted == Some(it)))
            .find_map(|archive| {
                let file = self.file(Kind::SequenceArchive, archive).ok()?;
                let named = (0..sequence::entry_count(file) as u16)
                    .find(|&it| self.entry_name(archive, it).as_deref() == Some(entry));
                let found = sequence::entry(file, named.or(wanted.and(entry.parse().ok()))?)?;
                Some((file, found.address, found.playback))
            })
    }
}

impl Cue {
    fn find(catalogue: Catalogue, subject: &Subject) -> Result<Self> {
        let mut memory = Vec::new();
        let mut place = |file: &[u8]| {
            memory.resize(memory.len().next_multiple_of(4), 0);
            let region = Region {
                start: Region::MAIN_RAM.start + memory.len() as u32,
                len: file.len() as u32,
            };
            memory.extend_from_slice(file);
            region
        };
        let (bank, start) = match subject {
            &Subject::Note { ref bank, program, key } => (
                catalogue.find(Kind::Bank, bank)?,
                Start::Note(NoteSetup {
                    program,
                    key,
                    velocity: Velocity::MAX,
                    priority: Priority::NORMAL,
                }),
            ),
            Subject::Named(name) => {
                let (file, entry, playback) = match catalogue.find(Kind::Sequence, name) {
                    Ok(number) => {
                        let playback = catalogue
                            .directory
                            .sequence(number)
                            .ok_or("the sequence's record is truncated")?;
                        (catalogue.file(Kind::Sequence, number)?, 0, playback)
                    }
                    Err(problem) => catalogue.effect(name).ok_or(problem)?,
                };
                let code = sequence::commands_offset(file)
                    .and_then(|offset| place(file).skip(offset))
                    .ok_or("the sequence is damaged")?;
                let setup = SequenceSetup::new(
                    entry,
                    playback,
                    catalogue.directory.player(playback.player.into()),
                    false,
                );
                (playback.bank, Start::Sequence { code, setup, volume: playback.volume })
            }
        };
        let mut regions =
            BankRegions { bank: place(catalogue.file(Kind::Bank, bank)?), ..BankRegions::EMPTY };
        for (region, archive) in regions
            .waves
            .iter_mut()
            .zip(catalogue.directory.wave_archives(bank).unwrap_or_default())
        {
            *region = archive
                .map(|it| catalogue.file(Kind::WaveArchive, it))
                .transpose()?
                .map_or(Region::EMPTY, &mut place);
        }
        Ok(Self { memory, bank: regions, start })
    }

    fn begin(&self, engine: &mut Engine, io: &impl Io) -> Slot {
        let slot =
            Slot::new(if matches!(self.start, Start::Note(_)) { Slot::SEQUENCES } else { 0 });
        engine.open(slot, io);
        match self.start {
            Start::Note(note) => engine.start_note(slot, &self.bank, note, io),
            Start::Sequence { code, setup, volume } => {
                engine.set_mix(slot, Level::of(Volume::new(volume)), Pan::CENTRE, Pitch(0));
                engine.start_sequence(slot, code, &self.bank, setup, io);
            }
        }
        slot
    }
}
