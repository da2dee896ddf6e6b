//! What a General MIDI song needs of a bank that is still to be made.

use super::clock::Clock;
use super::file::Song;
use super::markers::has_commands;
use super::performance::Performance;
use super::program::Conventions;
use crate::bank::MidiMap;
use crate::base::problem::Result;
use crate::sequence::usage::Usage;

pub struct Survey {
    /// `None` if commands written as text could make it play anything.
    pub notes: Option<Usage>,
    /// Each way in which it will not be played as written.
    pub omissions: Vec<&'static str>,
}

/// Looks through a MIDI file as if its bank had `map`. Warnings are left for its conversion.
pub fn survey(bytes: &[u8], map: &MidiMap) -> Result<Survey> {
    let song = Song::read(bytes, &|_| {})?;
    let performance = Performance::of(&song, &Clock::new(&song), Conventions::GeneralMidi(map))?;
    let mut notes = Usage::new();
    for note in performance.parts.iter().flat_map(|part| &part.notes) {
        notes.entry(note.program).or_default().insert((note.sounding_key, note.velocity));
    }
    Ok(Survey {
        notes: (!has_commands(&song)).then_some(notes),
        omissions: performance.omissions.iter().map(|(what, _)| what).collect(),
    })
}
