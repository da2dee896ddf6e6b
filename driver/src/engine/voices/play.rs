//! From a program and a key to a sounding voice.

use super::extended::ShapedNote;
use super::id::VoiceId;
use super::instruments::Instruments;
use super::note::Note;
use super::patch::Patch;
use super::pool::Voices;
use crate::engine::io::Io;
use crate::engine::math::Random;
use crate::format::extension::Extension;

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
    io: &impl Io,
) -> Option<VoiceId> {
    let bank = instruments.regions();
    if let Some(region) = instruments.extension()
        && let extension = Extension(io.memory(region))
        && let Some((instrument, zones)) = extension.instrument(note.origin.program)
    {
        let shaped = ShapedNote::find(note, region, extension, instrument, zones, random)?;
        let zone = shaped.zone;
        voices.end_rivals(note.owner, &shaped, io);
        patch.load(bank, zone.kind, &zone.tone, io);
        if shaped.shape.has_filter() {
            patch.ask_for_filter();
        }
        let id = voices.note_on(note, patch, io)?;
        // Only a tail needs the record's length.
        let record = (zone.tail_words != 0).then(|| bank.wave_record(&zone.tone, io)).flatten();
        voices.shape(id, &shaped, record.map_or(0, |record| record.len), random);
        return Some(id);
    }
    if !patch.holds(note.origin.key) {
        patch.look_up(bank, note.origin.program, note.origin.key, io);
    }
    voices.note_on(note, patch, io)
}
