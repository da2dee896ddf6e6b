//! Finds a subject in an archive and lays its files out, as a game's loader would.

use super::subject::Subject;
use crate::base::problem::Result;
use crate::sdat::catalogue::Catalogue;
use septet::engine::{BankRegions, Engine, Io, Level, NoteSetup, SequenceSetup, Slot};
use septet::format::archive::Kind;
use septet::format::sequence;
use septet::{Pan, Pitch, Priority, Region, Velocity, Volume};

/// The part of `ram` that `region` names, cut short at its end. `ram` starts where main RAM does.
pub fn bytes_at(ram: &[u8], region: Region) -> &[u8] {
    let offset = region.start.wrapping_sub(Region::MAIN_RAM.start) as usize;
    let onward = ram.get(offset..).unwrap_or(&[]);
    onward.get(..region.len as usize).unwrap_or(onward)
}

/// The contents of main RAM, filled from its start.
#[derive(Default)]
struct Ram(Vec<u8>);

impl Ram {
    /// Appends `bytes` on a word boundary.
    fn place(&mut self, bytes: &[u8]) -> Region {
        let offset = self.0.len().next_multiple_of(4);
        self.0.resize(offset, 0);
        self.0.extend_from_slice(bytes);
        Region { start: Region::MAIN_RAM.start + offset as u32, len: bytes.len() as u32 }
    }

    fn place_bank(&mut self, catalogue: Catalogue, number: u16) -> Result<BankRegions> {
        let bank = self.place(catalogue.file(Kind::Bank, number)?);
        let mut regions = BankRegions { bank, ..BankRegions::EMPTY };
        let archives = catalogue.directory().wave_archives(number).unwrap_or_default();
        for (region, archive) in regions.waves.iter_mut().zip(archives) {
            if let Some(archive) = archive {
                *region = self.place(catalogue.file(Kind::WaveArchive, archive)?);
            }
        }
        Ok(regions)
    }
}

enum Start {
    Sequence { code: Region, setup: SequenceSetup, volume: Volume },
    Note(NoteSetup),
}

/// A sequence or a note with all that it needs in memory.
pub struct LoadedSound {
    ram: Ram,
    bank: BankRegions,
    start: Start,
}

impl LoadedSound {
    pub fn load(catalogue: Catalogue, subject: &Subject) -> Result<Self> {
        let mut ram = Ram::default();
        match *subject {
            Subject::Note { ref bank, program, key } => {
                let bank = ram.place_bank(catalogue, catalogue.find(Kind::Bank, bank)?)?;
                let note =
                    NoteSetup { program, key, velocity: Velocity::MAX, priority: Priority::NORMAL };
                Ok(Self { ram, bank, start: Start::Note(note) })
            }
            Subject::Named(ref name) => {
                let playable = catalogue.playable(name)?;
                let playback = playable.playback;
                let file = ram.place(playable.file);
                let code = sequence::commands_offset(playable.file)
                    .and_then(|offset| file.skip(offset))
                    .ok_or("the sequence is damaged")?;
                let player = catalogue.directory().player(playback.player.into());
                let setup = SequenceSetup::new(playable.entry, playback, player, false);
                let bank = ram.place_bank(catalogue, playback.bank)?;
                let start = Start::Sequence { code, setup, volume: Volume::new(playback.volume) };
                Ok(Self { ram, bank, start })
            }
        }
    }

    /// What main RAM holds, from its start.
    pub fn memory(&self) -> &[u8] {
        &self.ram.0
    }

    /// Adds zeroed memory after the files.
    pub fn allocate(&mut self, bytes: usize) -> Region {
        self.ram.place(&vec![0; bytes])
    }

    pub fn is_note(&self) -> bool {
        matches!(self.start, Start::Note(_))
    }

    /// Starts it in the first slot of its kind.
    pub fn start(&self, engine: &mut Engine, io: &impl Io) -> Slot {
        let slot = Slot::new(if self.is_note() { Slot::SEQUENCES } else { 0 });
        engine.open(slot, io);
        match self.start {
            Start::Note(note) => engine.start_note(slot, &self.bank, note, io),
            Start::Sequence { code, setup, volume } => {
                engine.set_mix(slot, Level::of(volume), Pan::CENTRE, Pitch(0));
                engine.start_sequence(slot, code, &self.bank, setup, io);
            }
        }
        slot
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn files_start_on_words_and_read_back() {
        let mut ram = Ram::default();
        let first = ram.place(b"abcde");
        let second = ram.place(b"fg");
        assert_eq!(second.start - first.start, 8);
        assert_eq!(bytes_at(&ram.0, second), b"fg");
        assert_eq!(bytes_at(&ram.0, Region { len: 99, ..second }), b"fg");
        assert_eq!(bytes_at(&ram.0, Region { start: 0, len: 4 }), b"");
    }
}
