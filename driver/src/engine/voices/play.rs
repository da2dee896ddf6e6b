//! From a program and a key to a sounding voice.

use super::extended::ShapedNote;
use super::id::VoiceId;
use super::instruments::{BankRegions, Instruments};
use super::note::Note;
use super::patch::Patch;
use super::pool::Voices;
use crate::engine::budget::{Budget, OutOfTime, cost};
use crate::engine::io::{Hardware, Io};
use crate::engine::math::Random;
use crate::format::extension::{Extension, MAX_ZONES, Zone};

/// Starts a note of any kind of instrument, and returns its voice unless it is silent.
///
/// `patch` is the caller's latest, and is left holding this note's tone.
#[inline(never)]
pub fn play(
    voices: &mut Voices,
    note: &Note,
    patch: &mut Patch,
    instruments: &Instruments,
    random: &mut Random,
    budget: &mut Budget,
    io: &impl Io,
) -> Result<Option<VoiceId>, OutOfTime> {
    let bank = instruments.regions();
    if let Some(region) = instruments.extension()
        && let extension = Extension(io.memory(region))
        && let Some((instrument, zones)) = extension.instrument(note.origin.program)
    {
        let zones = affordable(zones, budget)?;
        let Some(shaped) = ShapedNote::find(note, region, extension, instrument, zones, random)
        else {
            return Ok(None);
        };
        budget.spend(cost::SHAPED_NOTE);
        let zone = shaped.zone;
        voices.end_rivals(note.owner, &shaped, budget, io);
        patch.load(bank, zone.kind, &zone.tone, io);
        if shaped.shape.has_filter() {
            patch.ask_for_filter();
        }
        let Some(id) = voices.note_on(note, patch, io) else { return Ok(None) };
        voices.shape(id, &shaped, budget);
        if shaped.has_extras() {
            budget.spend(cost::ARTICULATION);
            add_extras(voices, id, shaped, bank, random, io);
        }
        return Ok(Some(id));
    }
    if !patch.holds(note.origin.key) {
        patch.look_up(bank, note.origin.program, note.origin.key, io);
    }
    Ok(voices.note_on(note, patch, io))
}

/// The zones to search, once the search has been paid for. A long one may not overdraw the budget.
#[inline(always)]
fn affordable<'a>(zones: &'a [Zone], budget: &mut Budget) -> Result<&'a [Zone], OutOfTime> {
    const FEW: usize = 64;
    let zones = zones.get(..MAX_ZONES).unwrap_or(zones);
    let cycles = zones.len() as i32 * cost::ZONE;
    if zones.len() > FEW && !budget.covers(cycles) {
        return Err(OutOfTime);
    }
    budget.spend(cycles);
    Ok(zones)
}

#[cold]
#[inline(never)]
#[cfg_attr(septet_thumb, instruction_set(arm::t32))]
fn add_extras(
    voices: &mut Voices,
    id: VoiceId,
    note: ShapedNote,
    bank: &BankRegions,
    random: &mut Random,
    hardware: &impl Hardware,
) {
    let record = bank.wave_record(&note.zone.tone, hardware);
    voices.add_extras(id, &note, record.map_or(0, |record| record.len), random);
}
