//! Puts one section's notes on tracks.

use super::allocation::allocate;
use super::command::Command;
use super::course::Course;
use super::level::Mix;
use super::note::Note;
use super::overflow::Outline;
use super::polyphony::take_overflow;
use super::programs::Programs;
use super::track::Track;
use crate::base::problem::{Problem, Result};
use crate::import::tracker::limits;
use crate::import::tracker::module::Module;
use crate::import::tracker::play::Section;
use septet::format::sequence::TRACKS;

pub struct Arrangement {
    /// For each track, the commands of each pass. Track 0 is the conductor.
    pub tracks: Vec<Vec<Vec<Command>>>,
    /// The frames at which the first pass enters an order.
    pub order_frames: Vec<usize>,
    /// The notes of the first pass that play on the conductor's track by their outlines.
    pub overflow_notes: usize,
    /// Notes that end where the last pass does, though they would ring on.
    pub stranded_notes: usize,
    /// The greatest amplitude that full velocity may have.
    pub safe_amplitude: f32,
}

/// At most `voices` of `notes` may sound at once. `loudest` is the amplitude of full velocity.
pub fn arrange(
    module: &Module,
    section: &Section,
    mut notes: Vec<Note>,
    voices: usize,
    loudest: f32,
    programs: &mut Programs,
) -> Result<Arrangement> {
    let Section { frames, passes, .. } = section;
    let last_pass = &passes[passes.len() - 1];
    let end = last_pass.end;
    let track_count = if voices > TRACKS { TRACKS - 1 } else { voices };
    let mut overflow = take_overflow(&mut notes, track_count, Outline::cost);
    overflow.retain(|note| note.first_frame < end);

    let mut tracks: Vec<_> = (0..TRACKS).map(|_| Track::default()).collect();
    let mut mix = Mix::new(module, end);
    tracks[0].conduct(frames, passes);
    for (note, place) in notes.iter().zip(allocate(&notes, passes, track_count)) {
        let course = Course::of(note, loudest);
        mix.add(note, &course);
        tracks[(place + 1) % TRACKS].add_note(note, &course, programs.for_track(note)?);
    }
    for note in &overflow {
        let course = Course::of(note, loudest);
        mix.add(note, &course);
        tracks[0].add_overflow_note(note, course.onset, programs.for_overflow(note, frames)?);
    }
    if tracks.iter().map(Track::event_count).sum::<usize>() > limits::COMMANDS {
        let message = format!("needs over the limit of {} Mi commands", limits::COMMANDS >> 20);
        return Err(Problem::new(message).help("shorten the song"));
    }

    tracks.retain(|track| !track.is_empty());
    let enters_order =
        |&frame: &usize| frames[frame].position.order != frames[frame - 1].position.order;
    Ok(Arrangement {
        stranded_notes: tracks.iter().filter(|track| track.cuts_a_note_short(last_pass)).count(),
        tracks: tracks.into_iter().map(|track| track.into_passes(passes)).collect(),
        order_frames: (1..passes[0].end).filter(enters_order).collect(),
        overflow_notes: overflow.iter().filter(|note| note.first_frame < passes[0].end).count(),
        safe_amplitude: mix.safe_amplitude(loudest),
    })
}
