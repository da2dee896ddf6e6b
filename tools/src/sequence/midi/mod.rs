//! From a Standard MIDI File to an SSEQ.

mod channel;
mod clock;
pub mod file;
mod layout;
mod markers;
mod subroutines;

use super::instruction::Instruction;
use super::write_sseq;
use crate::bank::Bank;
use crate::base::problem::{Problem, Result};
use crate::base::{Job, limits};
use channel::{Channel, Note};
use clock::Clock;
use file::{Kind, Song};
use septet::format::sequence::{TRACKS, op};
use std::collections::BTreeSet;
use std::path::Path;

/// A command, and the step at which it runs.
type Timed = (u32, Instruction);

pub struct Converted {
    pub sseq: Vec<u8>,
    /// The text of each marker that became a cue, with the cue's number.
    pub cues: Vec<(String, u8)>,
}

/// With `bank`, notes that it cannot play are warned of.
pub fn convert(job: &Job, path: &Path, bank: Option<&Bank>) -> Result<Converted> {
    let bytes = job.read_at_most(path, limits::MIDI_BYTES)?;
    let warn = |problem: Problem| job.warn(problem.in_file(path));
    let song = Song::read(&bytes, &warn).map_err(|problem| problem.in_file(path))?;
    let clock = Clock::new(&song);
    let markers = markers::read(job, path, &song, &clock);

    let mut channels: [Channel; TRACKS] =
        std::array::from_fn(|number| Channel::new(number as u8, bank));
    for event in &song.events {
        if let Kind::Channel(number, message) = event.kind {
            channels[usize::from(number)].take(clock.step(event.tick), message);
        }
    }
    let last_struck = channels
        .iter()
        .flat_map(|channel| &channel.notes)
        .map(|note| note.step + 1)
        .max()
        .unwrap_or(0);
    let end = clock.step(song.end).max(last_struck);
    let notes: Vec<_> = channels.iter_mut().flat_map(|channel| channel.finish(end)).collect();
    if notes.is_empty() {
        warn("has no notes".into());
    }
    check_bank(&notes, bank, &clock, &warn);
    check_polyphony(&notes, &clock, &warn);

    let looped = markers.looped(end, &warn);
    let tempos = clock.tempo_changes(looped.as_ref().map(|looped| looped.steps.start), end);
    let mut tracks: Vec<_> = channels.into_iter().map(Channel::into_commands).collect();
    for (track, command) in &markers.commands {
        let in_use = (0..TRACKS).filter(|&number| {
            track.map_or(number == 0 || !tracks[number].is_empty(), |it| it == number)
        });
        in_use.collect::<Vec<_>>().into_iter().for_each(|number| tracks[number].push(*command));
    }
    tracks[0].extend(tempos);
    // Text commands follow the step's controllers and come before its notes.
    tracks
        .iter_mut()
        .for_each(|track| track.sort_by_key(|&(step, command)| (step, command.code < op::WAIT)));
    let commands =
        layout::lay_out(&tracks, looped.as_ref(), end).map_err(|problem| problem.in_file(path))?;
    Ok(Converted { sseq: write_sseq(&commands), cues: markers.cues })
}

fn check_bank(notes: &[Note], bank: Option<&Bank>, clock: &Clock, warn: &dyn Fn(Problem)) {
    let (Some(bank), mut told) = (bank, BTreeSet::new()) else { return };
    let mut notes: Vec<_> = notes.iter().collect();
    notes.sort_by_key(|note| note.step);
    for note in notes {
        let key = match bank.programs.get(&note.program) {
            Some(program) if program.plays(note.sounding_key, note.velocity) => continue,
            found => found.map(|_| note.sounding_key),
        };
        if told.insert((note.program, key)) {
            let lack = key.map_or("which the bank lacks".into(), |key| {
                format!("which lacks key {key} ({})", crate::text::key_name(key))
            });
            let (place, channel) = (clock.bar_and_beat(note.step), note.channel + 1);
            warn(
                format!(
                    "{place}: MIDI channel {channel} plays program {}, {lack}, so it is silent",
                    note.program
                )
                .into(),
            );
        }
    }
}

fn check_polyphony(notes: &[Note], clock: &Clock, warn: &dyn Fn(Problem)) {
    const PLACES_SHOWN: usize = 4;
    let mut changes: Vec<_> =
        notes.iter().flat_map(|note| [(note.step, 1), (note.step + note.length, -1)]).collect();
    changes.sort_unstable();
    let (mut held, mut most, mut places) = (0, 0, Vec::new());
    for (step, change) in changes {
        held += change;
        most = most.max(held);
        if held == 17 && change == 1 {
            places.push(step);
        }
    }
    places.dedup();
    if !places.is_empty() {
        let shown: Vec<_> =
            places.iter().take(PLACES_SHOWN).map(|&step| clock.bar_and_beat(step)).collect();
        let others = places
            .len()
            .checked_sub(PLACES_SHOWN + 1)
            .map_or(String::new(), |more| format!(" and {} more places", more + 1));
        let message = format!(
            "{}{others}: the song needs more than 16 channels, {most} at most, so notes are cut",
            shown.join("; ")
        );
        warn(
            Problem::new(message)
                .help("thin it out there; `septet render --plot` shows which notes give way"),
        );
    }
}
