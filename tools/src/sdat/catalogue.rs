//! Lists what an archive holds, and finds its items by name or number.

use crate::base::problem::{Problem, Result};
use crate::text::one_line;
use septet::format::archive::{Directory, Kind, Names, Playback};
use septet::format::sequence;

/// What messages call an item of this kind.
pub fn kind_name(kind: Kind) -> &'static str {
    match kind {
        Kind::Sequence => "sequence",
        Kind::SequenceArchive => "sequence archive",
        Kind::Bank => "bank",
        Kind::WaveArchive => "wave archive",
        Kind::Player => "player",
        Kind::Group => "group",
        Kind::StreamPlayer => "stream player",
        Kind::Stream => "stream",
    }
}

/// The numbers that the entries of an SSAR can have, gaps included.
pub fn effect_numbers(ssar: &[u8]) -> std::ops::Range<u16> {
    0..u16::try_from(sequence::entry_count(ssar)).unwrap_or(u16::MAX)
}

/// A sequence, or an entry of a sequence archive.
#[derive(Clone, Copy)]
pub struct Playable<'a> {
    /// The SSEQ or SSAR.
    pub file: &'a [u8],
    /// The address of the first command.
    pub entry: u32,
    pub playback: Playback,
}

/// An archive's tables.
#[derive(Clone, Copy)]
pub struct Catalogue<'a> {
    bytes: &'a [u8],
    directory: Directory<'a>,
    names: Names<'a>,
}

impl<'a> Catalogue<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self> {
        match Directory::of(bytes) {
            Some(directory) => Ok(Self { bytes, directory, names: Names::of(bytes) }),
            None if bytes.starts_with(b"SDAT") => Err("the archive is truncated or damaged".into()),
            None => Err("is not an SDAT archive".into()),
        }
    }

    pub fn directory(&self) -> Directory<'a> {
        self.directory
    }

    /// An item's name, made safe to print.
    pub fn name(&self, kind: Kind, number: u16) -> Option<String> {
        self.names.name(kind, number).map(printable)
    }

    /// The name of an entry of a sequence archive, made safe to print.
    pub fn entry_name(&self, archive: u16, entry: u16) -> Option<String> {
        self.names.entry_name(archive, entry).map(printable)
    }

    pub fn file(&self, kind: Kind, number: u16) -> Result<&'a [u8]> {
        let extent = self.directory.file(kind, number);
        extent.and_then(|extent| extent.of(self.bytes)).ok_or_else(|| {
            format!("the file of {} {number} is missing or truncated", kind_name(kind)).into()
        })
    }

    /// The number of the item with exactly this name.
    pub fn by_name(&self, kind: Kind, name: &str) -> Option<u16> {
        let mut numbers = self.directory.numbers(kind);
        numbers.find(|&number| self.name(kind, number).as_deref() == Some(name))
    }

    /// The number of an item, given its name or its number. The error suggests a close name.
    pub fn find(&self, kind: Kind, name: &str) -> Result<u16> {
        if let Some(number) = self.by_name(kind, name) {
            return Ok(number);
        }
        if let Ok(number) = name.parse()
            && self.directory.record(kind, number).is_some()
        {
            return Ok(number);
        }
        let numbers = self.directory.numbers(kind);
        let known: Vec<_> = numbers.filter_map(|number| self.name(kind, number)).collect();
        let problem = Problem::new(format!("has no {} `{name}`", kind_name(kind)));
        let known = known.iter().map(String::as_str);
        Err(problem.suggest(name, known, "`septet info` lists what it has"))
    }

    /// [`Self::find`], or with no name the first item of the kind.
    pub fn named_or_first(&self, kind: Kind, name: Option<&str>) -> Result<u16> {
        let none = || format!("holds no {}", kind_name(kind)).into();
        match name {
            Some(name) => self.find(kind, name),
            None => self.directory.numbers(kind).next().ok_or_else(none),
        }
    }

    /// A sequence by name or number, or an effect by name or as `ARCHIVE:ENTRY`.
    pub fn playable(&self, name: &str) -> Result<Playable<'a>> {
        let number = match self.find(Kind::Sequence, name) {
            Ok(number) => number,
            Err(problem) => return self.effect(name).ok_or(problem),
        };
        let playback =
            self.directory.sequence(number).ok_or("the sequence's record is truncated")?;
        Ok(Playable { file: self.file(Kind::Sequence, number)?, entry: 0, playback })
    }

    fn effect(&self, name: &str) -> Option<Playable<'a>> {
        let Some((archive, entry)) = name.split_once(':') else {
            let mut archives = self.directory.numbers(Kind::SequenceArchive);
            return archives
                .find_map(|archive| self.effect_at(archive, self.entry_by_name(archive, name)?));
        };
        let archive = self.find(Kind::SequenceArchive, archive).ok()?;
        let entry = self.entry_by_name(archive, entry).or(entry.parse().ok())?;
        self.effect_at(archive, entry)
    }

    fn entry_by_name(&self, archive: u16, name: &str) -> Option<u16> {
        let file = self.file(Kind::SequenceArchive, archive).ok()?;
        effect_numbers(file).find(|&entry| self.entry_name(archive, entry).as_deref() == Some(name))
    }

    fn effect_at(&self, archive: u16, entry: u16) -> Option<Playable<'a>> {
        let file = self.file(Kind::SequenceArchive, archive).ok()?;
        let found = sequence::entry(file, entry)?;
        Some(Playable { file, entry: found.address, playback: found.playback })
    }
}

fn printable(name: &[u8]) -> String {
    one_line(&String::from_utf8_lossy(name))
}
