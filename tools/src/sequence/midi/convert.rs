//! Takes a MIDI file through each stage of its conversion.

use super::channel::Channel;
use super::checks;
use super::clock::Clock;
use super::file::{Kind, Song};
use super::layout::{lay_out, tracks_in_use};
use super::markers::{Insertion, Markers, Tracks};
use super::timed::Timed;
use crate::bank::Bank;
use crate::base::problem::{Problem, Result};
use crate::base::{Job, limits};
use crate::sequence::instruction::is_note;
use crate::sequence::link::write_sseq;
use septet::format::sequence::TRACKS;
use std::path::Path;

/// A MIDI file as a sequence.
pub struct Converted {
    pub sseq: Vec<u8>,
    /// The text of each marker that became a cue, with the cue's number.
    pub cues: Vec<(String, u8)>,
}

/// Converts the file at `path`. With `bank`, notes that it cannot play are warned of.
pub fn convert(job: &Job, path: &Path, bank: Option<&Bank>) -> Result<Converted> {
    let bytes = job.read_at_most(path, limits::MIDI_BYTES)?;
    let warn = |problem: Problem| job.warn(problem.in_file(path));
    let song = Song::read(&bytes, &warn).map_err(|problem| problem.in_file(path))?;
    let clock = Clock::new(&song);
    let markers = Markers::read(job, path, &song, &clock);

    let mut channels: [Channel; TRACKS] =
        std::array::from_fn(|number| Channel::new(number as u8, bank));
    for event in &song.events {
        if let Kind::Channel(number, message) = event.kind {
            channels[usize::from(number)].take(clock.step(event.tick), message);
        }
    }
    let end = channels.iter().map(Channel::earliest_end).fold(clock.step(song.end), u32::max);
    let mut tracks = Vec::new();
    let mut notes = Vec::new();
    for channel in channels {
        let part = channel.finish(end);
        tracks.push(part.commands);
        notes.extend(part.notes);
    }

    if notes.is_empty() {
        warn("has no notes".into());
    }
    let silent = bank.map_or(Vec::new(), |bank| checks::silent_notes(&notes, bank, &clock));
    for problem in silent.into_iter().chain(checks::crowding(&notes, &clock)) {
        warn(problem);
    }

    let looped = markers.looped(end, &warn);
    for insertion in &markers.insertions {
        insert(&mut tracks, insertion);
    }
    let loop_start = looped.as_ref().map(|looped| looped.steps.start);
    tracks[0].extend(clock.tempo_changes(loop_start, end));
    for track in &mut tracks {
        // Text commands follow the step's controllers and come before its notes.
        track.sort_by_key(|timed| (timed.step, is_note(timed.command.code)));
    }
    let commands =
        lay_out(&tracks, looped.as_ref(), end).map_err(|problem| problem.in_file(path))?;
    Ok(Converted { sseq: write_sseq(&commands), cues: markers.cues })
}

fn insert(tracks: &mut [Vec<Timed>], insertion: &Insertion) {
    let numbers = match insertion.tracks {
        Tracks::One(number) => vec![number],
        Tracks::All => tracks_in_use(tracks),
    };
    for number in numbers {
        tracks[number].push(insertion.timed);
    }
}
