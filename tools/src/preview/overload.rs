//! Finds the sequences that the driver could never keep up with, by running each in silence.

use super::recorder::Recorder;
use crate::sdat::catalogue::{Catalogue, effect_numbers};
use septet::engine::{BankRegions, Engine, Joined, Listener, SequenceSetup, Slot};
use septet::format::archive::Kind;
use septet::format::sequence::{self, ArchiveEntry};
use septet::{EventKind, Fault, Region, Ticks};
use std::cell::Cell;

/// How long a sequence that neither ends nor loops is listened to.
const PATIENCE: Ticks = Ticks::from_millis(10 * 60_000);
/// The driver gives a sequence a second to catch up, so one may loop first and be given up after.
const AFTER_LOOP: Ticks = Ticks::from_millis(2000);

/// A sequence that the driver ends with [`Fault::Overloaded`], even when it plays alone.
pub struct Overload {
    /// The name of the sequence or the effect, or else its number.
    pub name: String,
    /// When it is ended.
    pub time: Ticks,
}

#[derive(Default)]
struct Outcome {
    has_looped: Cell<bool>,
    is_overloaded: Cell<bool>,
    has_finished: Cell<bool>,
}

impl Listener for Outcome {
    fn event(&self, _: Slot, kind: EventKind) {
        match kind {
            EventKind::Looped => self.has_looped.set(true),
            EventKind::Error(Fault::Overloaded) => self.is_overloaded.set(true),
            EventKind::Finished => self.has_finished.set(true),
            _ => {}
        }
    }
}

/// An archive, laid whole at the start of main RAM so that no sound needs a copy of its bank.
struct Trial<'a> {
    catalogue: Catalogue<'a>,
    recorder: Recorder,
}

impl Trial<'_> {
    fn region(&self, kind: Kind, number: u16) -> Option<Region> {
        let extent = self.catalogue.directory().file(kind, number)?;
        Some(Region { start: Region::MAIN_RAM.start.checked_add(extent.offset)?, len: extent.len })
    }

    fn bank(&self, number: u16) -> Option<BankRegions> {
        let archives = self.catalogue.directory().wave_archives(number)?;
        let waves = archives.map(|archive| self.region(Kind::WaveArchive, archive?));
        let waves = waves.map(|region| region.unwrap_or(Region::EMPTY));
        Some(BankRegions { bank: self.region(Kind::Bank, number)?, waves })
    }

    /// When the commands at `entry` in a file are given up, if they are.
    fn run(&mut self, kind: Kind, number: u16, entry: ArchiveEntry) -> Option<Ticks> {
        let commands_offset = sequence::commands_offset(self.catalogue.file(kind, number).ok()?)?;
        let code = self.region(kind, number)?.skip(commands_offset)?;
        let player = self.catalogue.directory().player(entry.playback.player.into());
        let setup = SequenceSetup::new(entry.address, entry.playback, player, false);
        let bank = self.bank(entry.playback.bank)?;

        let outcome = Outcome::default();
        let slot = Slot::new(0);
        let mut engine = Box::new(Engine::new());
        engine.open(slot, &Joined(&self.recorder, &outcome));
        engine.start_sequence(slot, code, &bank, setup, &Joined(&self.recorder, &outcome));
        let mut now = Ticks(0);
        let mut end = PATIENCE;
        while now < end && !outcome.has_finished.get() {
            engine.write(&Joined(&self.recorder, &outcome));
            engine.advance(&Joined(&self.recorder, &outcome));
            self.recorder.run_for_a_tick();
            now.0 += 1;
            if outcome.has_looped.get() {
                end = end.min(Ticks(now.0 + AFTER_LOOP.0));
            }
        }
        outcome.is_overloaded.get().then_some(now)
    }
}

/// Tries every sequence and every effect of an archive.
pub fn find_overloads(sdat: &[u8]) -> Vec<Overload> {
    let Ok(catalogue) = Catalogue::new(sdat) else { return Vec::new() };
    let directory = catalogue.directory();
    let mut trial = Trial { catalogue, recorder: Recorder::new(sdat) };
    let mut overloads = Vec::new();
    for number in directory.numbers(Kind::Sequence) {
        if let Some(playback) = directory.sequence(number)
            && let Some(time) =
                trial.run(Kind::Sequence, number, ArchiveEntry { address: 0, playback })
        {
            let name = catalogue.name(Kind::Sequence, number).unwrap_or(number.to_string());
            overloads.push(Overload { name, time });
        }
    }
    for archive in directory.numbers(Kind::SequenceArchive) {
        let ssar = catalogue.file(Kind::SequenceArchive, archive).unwrap_or(&[]);
        for number in effect_numbers(ssar) {
            if let Some(entry) = sequence::entry(ssar, number)
                && let Some(time) = trial.run(Kind::SequenceArchive, archive, entry)
            {
                let name =
                    catalogue.entry_name(archive, number).unwrap_or(format!("{archive}:{number}"));
                overloads.push(Overload { name, time });
            }
        }
    }
    overloads
}
