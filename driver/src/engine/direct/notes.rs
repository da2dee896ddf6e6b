//! Single notes and waves.

use crate::engine::budget::Budget;
use crate::engine::io::{EventKind, Fault, Io, Slot};
use crate::engine::math::{Random, Set};
use crate::engine::voices::{
    self, BankRegions, GameMix, Instruments, Mix, Note, Owner, Patch, Voices, Wave,
};
use crate::format::bank::Tone;
use crate::units::{Key, Priority, Program, Velocity};

/// Which note to play.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NoteSetup {
    /// The instrument.
    pub program: Program,
    /// The key.
    pub key: Key,
    /// How hard it is struck.
    pub velocity: Velocity,
    /// Counts like a sequence's channel priority.
    pub priority: Priority,
}

/// A track's usual priority is added, so that equal numbers mean the same as for a sequence.
#[inline(always)]
fn voice_priority(priority: Priority) -> u16 {
    u16::from(priority.get()) + u16::from(Priority::NORMAL.get())
}

/// A note with no track.
#[inline(always)]
pub fn trackless_note(slot: Slot, priority: Priority) -> Note {
    Note::new(slot, voice_priority(priority))
}

#[inline(always)]
pub fn start_note(
    slot: Slot,
    bank: &BankRegions,
    setup: NoteSetup,
    voices: &mut Voices,
    random: &mut Random,
    budget: &mut Budget,
    io: &impl Io,
) {
    let mut note = trackless_note(slot, setup.priority);
    note.origin.program = setup.program;
    note.origin.key = setup.key;
    note.velocity = setup.velocity;
    let mut patch = Patch::SILENT;
    let instruments = Instruments::new(bank, io);
    // A command that has been taken cannot wait, and a full budget covers any note.
    budget.lend(|loan| _ = voices::play(voices, &note, &mut patch, &instruments, random, loan, io));
    if patch.voices().is_empty() {
        io.event(slot, EventKind::Error(Fault::MissingInstrument));
    }
}

#[inline(always)]
pub fn start_wave(slot: Slot, wave: Wave, priority: Priority, voices: &mut Voices, io: &impl Io) {
    let patch = Patch::of_wave(wave, Tone::CENTRE);
    if let Some(id) = voices.note_on(&trackless_note(slot, priority), &patch, io) {
        voices.mark_as_wave(id);
    }
}

/// Gives a sound's voices the game's mix.
#[inline(always)]
pub fn apply_mix(slot: Slot, game: GameMix, voices: &mut Voices) {
    let mix =
        Mix { fader: game.level.0, pitch: game.pitch.0, pan: game.pan.0.into(), ..Mix::NEUTRAL };
    voices.set_mix(Owner::sound(slot), &mix);
}

/// Changes the claim of a sound's voices to their channels.
#[inline(always)]
pub fn set_priority(slot: Slot, priority: Priority, voices: &mut Voices) {
    voices.set_priority(voices.voices_of(Owner::sound(slot)), voice_priority(priority));
}

/// Those of `slots` whose voice has run out or been stolen.
#[inline(always)]
pub fn silent_among(slots: Set<Slot>, voices: &Voices) -> Set<Slot> {
    let mut silent = Set::EMPTY;
    for slot in slots {
        silent.insert_if(voices.voices_of(Owner::sound(slot)).is_empty(), slot);
    }
    silent
}
