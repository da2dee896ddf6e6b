//! Joins the steps of the conversion, and notes what they could not keep.

use super::arrangement::arrange;
use super::course::share_of;
use super::layout::sequence_text;
use super::level::main_volume;
use super::note::Note;
use super::polyphony::{self, Loss};
use super::programs::Programs;
use crate::base::problem::Result;
use crate::import::tracker::module::{Module, Position};
use crate::import::tracker::play::{Performance, Section};
use septet::format::sequence::TRACKS;
use std::collections::{BTreeMap, BTreeSet};

/// The channels that the mixer takes once a filtered note sounds.
const MIXER_CHANNELS: usize = 2;

/// A section that has more notes at once than voices.
pub struct Crowding {
    pub voices_needed: usize,
    pub voices_given: usize,
    pub first_position: Position,
    pub loss: Loss,
}

#[derive(Default)]
pub struct Song {
    pub sequence: String,
    pub bank: String,
    pub waves: BTreeMap<String, Vec<u8>>,
    pub crowdings: Vec<Crowding>,
    /// Notes that are played by their outlines.
    pub overflow_notes: usize,
    /// Notes that are cut as the loop goes round.
    pub stranded_notes: usize,
    /// Samples whose notes change resonance as they sound.
    pub moving_resonances: BTreeSet<usize>,
    /// How much quieter than the module it is, so as not to clip.
    pub decibels_lowered: f32,
}

impl Song {
    /// A section's notes, no more at once than can sound.
    fn playable_notes(&mut self, module: &Module, section: &Section, voices: usize) -> Vec<Note> {
        let takes = section.takes.iter();
        let mut notes: Vec<_> = takes.flat_map(|take| Note::from_take(module, take)).collect();
        let moving = notes.iter().filter(|note| note.changes_resonance());
        self.moving_resonances.extend(moving.map(|note| note.wave.source.sample));

        let needs_mixer = voices <= TRACKS && notes.iter().any(|note| note.resonance.is_some());
        let voices_given = if needs_mixer { voices.min(TRACKS - MIXER_CHANNELS) } else { voices };
        let voices_needed = polyphony::most_at_once(&notes);
        if voices_needed > voices_given {
            let mut loss = polyphony::limit(&mut notes, voices_given, section.passes[0].clone());
            loss.notes = loss.notes.max(1);
            let first_position = section.frames[loss.first_frame].position;
            self.crowdings.push(Crowding { voices_needed, voices_given, first_position, loss });
        }
        notes
    }
}

/// Converts a performance for a game that gives it `voices`, one or more.
pub fn convert(module: &Module, performance: &Performance, voices: usize) -> Result<Song> {
    let mut song = Song::default();
    let mut all_notes = Vec::new();
    for section in &performance.sections {
        all_notes.push(song.playable_notes(module, section, voices));
    }
    let loudest =
        all_notes.iter().flatten().map(Note::peak_amplitude).reduce(f32::max).unwrap_or(1.0);

    let mut programs = Programs::new(module);
    let mut arrangements = Vec::new();
    for (section, notes) in performance.sections.iter().zip(all_notes) {
        // A song that fits the tracks needs no outlines, however many voices it may have.
        let fits = polyphony::most_at_once(&notes) <= TRACKS;
        let voices = if fits { voices.min(TRACKS) } else { voices };
        arrangements.push(arrange(module, section, notes, voices, loudest, &mut programs)?);
    }
    let amplitude =
        arrangements.iter().map(|section| section.safe_amplitude).fold(loudest, f32::min);
    let main_volume = main_volume(amplitude);

    song.decibels_lowered = 20.0 * (loudest / share_of(main_volume.into())).log10();
    song.overflow_notes = arrangements.iter().map(|section| section.overflow_notes).sum();
    song.stranded_notes = arrangements.iter().map(|section| section.stranded_notes).sum();
    song.sequence = sequence_text(&arrangements, main_volume);
    song.bank = programs.bank_text();
    song.waves = programs.wave_files()?;
    Ok(song)
}
