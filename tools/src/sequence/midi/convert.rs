//! Takes a MIDI file through each stage of its conversion.

use super::clock::Clock;
use super::file::Song;
use super::layout::lay_out;
use super::markers::Markers;
use super::performance::Performance;
use super::program::Conventions;
use super::{checks, layers, loop_state, tracks};
use crate::bank::Bank;
use crate::base::Job;
use crate::base::problem::{Problem, Result};
use crate::sequence::link::write_sseq;
use std::path::Path;

/// A MIDI file as a sequence.
pub struct Converted {
    pub sseq: Vec<u8>,
    /// The text of each marker that became a cue, with the cue's number.
    pub cues: Vec<(String, u8)>,
}

/// Converts the file at `path`. With `bank`, notes that it cannot play are warned of.
pub fn convert(job: &Job, path: &Path, bank: Option<&Bank>) -> Result<Converted> {
    convert_file(job, path, bank).map_err(|problem| problem.in_file(path))
}

fn convert_file(job: &Job, path: &Path, bank: Option<&Bank>) -> Result<Converted> {
    let warn = |problem: Problem| job.warn(problem.in_file(path));
    let song = Song::read(&job.read(path)?, &warn)?;
    let conventions = Conventions::of(bank);
    let mut clock = Clock::new(&song);
    if conventions.is_general_midi() {
        clock.keep_real_time();
    }
    let markers = Markers::read(job, path, &song, &clock);
    let mut performance = Performance::of(&song, &clock, conventions)?;
    fit_to_the_console(job, path, &mut performance, bank, &clock);

    let end = performance.end;
    let looped = markers.looped(end, &warn);
    let loop_times = looped.as_ref().map(|looped| &looped.times);
    let mut own = tracks::assign(&performance.parts);
    let mut added = tracks::deal(&own, &markers.insertions);
    if let Some(times) = loop_times {
        loop_state::restate(&mut own, &added, times);
    }
    added[0].extend(clock.tempo_changes(loop_times, end.step));
    let merged = own.into_iter().zip(added).map(|(own, added)| tracks::merge(own, added));
    let commands = lay_out(&merged.collect::<Vec<_>>(), looped.as_ref(), end)?;
    Ok(Converted { sseq: write_sseq(&commands), cues: markers.cues })
}

/// Settles which parts and layers play, and says what will not be heard.
fn fit_to_the_console(
    job: &Job,
    path: &Path,
    performance: &mut Performance,
    bank: Option<&Bank>,
    clock: &Clock,
) {
    let Performance { parts, omissions, end } = performance;
    let mut warnings = Vec::new();
    if parts.iter().all(|part| part.notes.is_empty()) {
        warnings.push("has no notes".into());
    }
    let excess = tracks::take_excess(parts);
    warnings.extend(checks::parts_left_out(&excess));
    let mut notes = Vec::from_iter(checks::omissions(omissions, clock));
    if let Some(bank) = bank {
        warnings.extend(checks::silent_notes(parts, bank, clock));
        if let Some(layers::Refused { count, first }) = layers::add(parts, bank, job.voices(), *end)
        {
            let place = clock.bar_and_beat(first.step);
            let message = "without their second layer, for lack of voices";
            notes.push(format!("{count} of its notes play {message} (first at {place})").into());
        }
    }
    warnings.extend(checks::crowding(parts, job.voices(), clock));
    for warning in warnings {
        job.warn(warning.in_file(path));
    }
    for note in notes {
        job.note(note.in_file(path));
    }
}
