//! Single notes and waves.

use crate::engine::io::{EventKind, Fault, Hardware, Io, Slot};
use crate::engine::math::{Random, Set};
use crate::engine::voices::{
    self, BankRegions, GameMix, Instruments, Mix, Note, Owner, Patch, Voices, Wave,
};
use crate::format::bank::Tone;
use crate::units::{Key, Priority, Program, Region, Velocity};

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

/// A note with no track. It has a track's usual priority added, so that equal numbers mean the
/// same as for a sequence.
#[inline(always)]
pub fn trackless_note(slot: Slot, priority: Priority) -> Note {
    Note::new(slot, u16::from(priority.get()) + u16::from(Priority::NORMAL.get()))
}

#[inline(always)]
pub fn start_note(
    slot: Slot,
    bank: &BankRegions,
    setup: NoteSetup,
    voices: &mut Voices,
    random: &mut Random,
    io: &impl Io,
) {
    let mut note = trackless_note(slot, setup.priority);
    note.origin.program = setup.program;
    note.origin.key = setup.key;
    note.velocity = setup.velocity;
    let mut patch = Patch::SILENT;
    voices::play(voices, &note, &mut patch, &Instruments::new(bank, io), random, io);
}

/// Starts the wave that `record` opens with.
#[inline(always)]
pub fn start_wave(
    slot: Slot,
    record: Region,
    priority: Priority,
    voices: &mut Voices,
    io: &impl Io,
) {
    if let Some(wave) = Wave::read(record, io) {
        voices.note_on(&trackless_note(slot, priority), &Patch::of_wave(wave, Tone::CENTRE), io);
    } else {
        io.event(slot, EventKind::Error(Fault::MissingWave));
    }
}

/// Starts the channels of a sound's new voices without waiting for a tick.
#[inline(always)]
pub fn sound_now(slot: Slot, voices: &mut Voices, hardware: &impl Hardware) {
    let own = voices.voices_of(Owner::sound(slot));
    voices.update_now(own, hardware);
    voices.write_now(own, hardware);
}

/// Gives a sound's voices the game's mix.
///
/// A channel cannot be held, so one that `is_paused` is muted and slowed as far as it goes.
#[inline(always)]
pub fn apply_mix(slot: Slot, game: GameMix, is_paused: bool, voices: &mut Voices) {
    let mix = Mix {
        fader: if is_paused { i16::MIN } else { game.level.0 },
        pitch: if is_paused { i16::MIN } else { game.pitch.0 },
        pan: game.pan.0.into(),
        ..Mix::NEUTRAL
    };
    voices.set_mix(Owner::sound(slot), &mix);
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
